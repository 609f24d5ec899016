import type { Idiom, Idioms } from "../../index/idioms/idiom.js";
import { mixIn } from "../../index/idioms/mixins.js";

/** Tapioca's `.rbi` files show patches to these, which would make them look like macros that may define anything. */
const DEFINES_NOTHING: Idiom = { receiver: "module", rewrite: () => undefined };

export const SORBET_IDIOMS: Idioms = {
  type_member: DEFINES_NOTHING,
  type_template: DEFINES_NOTHING,
  "has_attached_class!": DEFINES_NOTHING,
  // Whatever includes the module is extended with the arguments.
  mixes_in_class_methods: {
    receiver: "module",
    rewrite: (call) => {
      const body = call.collector.hookBody(call.table.body, "included", call.context);
      for (const node of call.args) mixIn({ ...call, table: { body, side: "singleton" } }, "include", node);
    },
  },
};
