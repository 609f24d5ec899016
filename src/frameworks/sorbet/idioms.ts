import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { recordBodyCall } from "../../index/body-calls.js";
import type { Idiom, Idioms } from "../../index/idioms/idiom.js";
import { mixIn } from "../../index/idioms/mixins.js";
import { cached } from "../../source/maps.js";
import { rulesFromSigil } from "./sigil.js";

/** Tapioca's `.rbi` files show patches to these, which would make them look like macros that may define anything. */
const DEFINES_NOTHING: Idiom = { receiver: "module", rewrite: () => undefined };

/** The note on a body that has a `sig`, in a file whose calls Sorbet checks. */
export const CHECKED_NOTE = "sorbet/checked";

const checkedFiles = new WeakMap<ParsedFile, boolean>();

function isCheckedBySorbet(file: ParsedFile): boolean {
  return cached(checkedFiles, file, () => /^(default|strict)$/.test(rulesFromSigil(file.text)?.strictness ?? ""));
}

export const SORBET_IDIOMS: Idioms = {
  sig: {
    receiver: "module",
    applies: (_, node, { role }) => role === "module" && !node.receiver,
    rewrite: (call) => {
      recordBodyCall(call);
      if (isCheckedBySorbet(call.collector.file)) call.collector.addNote(call.table.body, CHECKED_NOTE, []);
    },
  },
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
