import * as ruby from "../../../frontend/ruby/nodes.js";
import { methodEntry } from "../../../index/collector.js";
import type { Idiom, Idioms } from "../../../index/idioms/idiom.js";
import { constantPath } from "../../../index/literal-nodes.js";

/** The methods of `Module.new { ... }`, if its block holds nothing else. */
function methodsOf([module, other]: readonly ruby.Node[]): ruby.DefNode[] | undefined {
  const isNew = module instanceof ruby.CallNode && module.name === "new" && constantPath(module.receiver) === "Module";
  const body = isNew && !other && module.block instanceof ruby.BlockNode ? module.block.body : undefined;
  if (!(body instanceof ruby.StatementsNode)) return undefined;
  const methods = body.body.filter((each) => each instanceof ruby.DefNode).filter(({ receiver }) => !receiver);
  return methods.length === body.body.length ? methods : undefined;
}

/** Initializers patch Rails with `Base.prepend(Module.new { ... })`. As an unknown mixin, it would open every subclass. */
const patch: Idiom = {
  receiver: "module",
  applies: (args) => methodsOf(args) !== undefined,
  rewrite: ({ collector, context, table, args }) => {
    for (const { name, nameLoc } of methodsOf(args) ?? []) {
      const given = { name, span: collector.file.spanOf(nameLoc), offset: nameLoc.startOffset };
      const entry = { ...methodEntry(given, table, context), conditional: true, visibility: "public" } as const;
      collector.addMethod(table, { kind: "generated", ...entry, overloads: [] });
    }
    collector.open(table.body, "variables");
  },
};

export const PATCH_IDIOMS: Idioms = { prepend: patch };
