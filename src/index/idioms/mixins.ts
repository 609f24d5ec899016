import * as ruby from "../../frontend/ruby/nodes.js";
import type { Span } from "../../source/span.js";
import type { Mixin } from "../file-summary.js";
import { type Context, methodEntry } from "../collector.js";
import { referenceTo, spread } from "../literal-nodes.js";
import { baseSyntax, methodSyntax } from "../syntax.js";
import type { Idiom, IdiomCall, Idioms } from "./idiom.js";

function declareSingletonInstance({ collector, context, table, node }: IdiomCall, span: Span): void {
  const singleton = { body: table.body, side: "singleton" } as const;
  const entry = methodEntry({ name: "instance", span, offset: node.location.startOffset }, singleton, context);
  collector.addMethod(table, { kind: "generated", ...entry, overloads: [methodSyntax([], baseSyntax("instance"))] });
}

/** Mixes in one of the call's arguments. */
export function mixIn(call: IdiomCall, how: Mixin["how"], node: ruby.Node): void {
  const { collector, context, table } = call;
  const { mixins } = collector.body(table.body);
  const { side } = table;
  const target = referenceTo(collector, node);
  const isOwnModule = context.role === "module" || context.table.side === "singleton";
  if (node instanceof ruby.SelfNode && isOwnModule) mixins.push({ how, side, target: context.table.body });
  else mixins.push({ how, side, target, inMethod: context.role === "method" });
  if (target?.path.match(/^(::)?Singleton$/) && side === "instance") declareSingletonInstance(call, target.span);
}

function mixin(receiver: Idiom["receiver"], how: Mixin["how"]): Idiom {
  return {
    receiver,
    rewrite: (call) => {
      // `include A, B` includes B first.
      for (const node of spread(call.args).reverse()) mixIn(call, how, node);
    },
  };
}

export const MIXIN_IDIOMS: Idioms = {
  include: mixin("module", "include"),
  prepend: mixin("module", "prepend"),
  extend: mixin("object", "include"),
  refine: {
    receiver: "module",
    // Where a refinement is active is not tracked: its methods add to the class everywhere.
    rewrite: ({ collector, context, node, args }): Context | undefined => {
      if (!(node.block instanceof ruby.BlockNode) || !args[0]) return undefined;
      const path = referenceTo(collector, args[0])?.path;
      const body = collector.sharedBody(path ? { kind: "reference", path } : { kind: "unknown" }, context.lexicalBody);
      return collector.enterModule(node.block.location, { body, side: "instance" }, { ...context, conditional: true });
    },
  },
};
