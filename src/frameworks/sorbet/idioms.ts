import type { Idioms } from "../../index/idioms/idiom.js";
import { mixIn } from "../../index/idioms/mixins.js";

export const SORBET_IDIOMS: Idioms = {
  // Whatever includes the module is extended with the arguments.
  mixes_in_class_methods: {
    receiver: "module",
    rewrite: (call) => {
      const body = call.collector.hookBody(call.table.body, "included", call.context);
      for (const node of call.args) mixIn({ ...call, table: { body, side: "singleton" } }, "include", node);
    },
  },
};
