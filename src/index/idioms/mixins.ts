import * as ruby from "../../frontend/ruby/nodes.js";
import type { Span } from "../../source/span.js";
import type { Mixin } from "../file-summary.js";
import { type Context, methodEntry } from "../collector.js";
import { referenceTo, spread } from "../literals.js";
import { baseSyntax, methodSyntax } from "../syntax.js";
import type { Idiom, IdiomCall, Idioms } from "./idiom.js";

const CONCERN = /(^|::)Concern$/;
const CONCERN_METHODS = ["included", "prepended", "class_methods"];

function declareConcern({ collector, context, table, node }: IdiomCall, span: Span): void {
  const target = { path: "ClassMethods", args: [], span };
  const hook = collector.body(collector.hookBody(table.body, "included", context));
  hook.mixins.push({ how: "include", side: "singleton", target, optional: true });
  for (const name of CONCERN_METHODS) {
    const entry = methodEntry({ name, span, offset: node.location.startOffset }, table, context);
    collector.addMethod(table, { kind: "generated", ...entry, overloads: [] });
  }
}

function declareSingletonInstance({ collector, context, table, node }: IdiomCall, span: Span): void {
  const singleton = { body: table.body, side: "singleton" } as const;
  const entry = methodEntry({ name: "instance", span, offset: node.location.startOffset }, singleton, context);
  collector.addMethod(table, { kind: "generated", ...entry, overloads: [methodSyntax([], baseSyntax("instance"))] });
}

function mixin(receiver: Idiom["receiver"], how: Mixin["how"]): Idiom {
  return {
    receiver,
    rewrite: (call) => {
      const { collector, context, table } = call;
      // `include A, B` includes B first.
      for (const node of spread(call.args).reverse()) {
        const target = referenceTo(collector, node);
        const isOwnModule = context.role === "module" || context.table.side === "singleton";
        if (target?.path.match(CONCERN) && table.side === "singleton") declareConcern(call, target.span);
        else if (node instanceof ruby.SelfNode && isOwnModule) {
          collector.body(table.body).mixins.push({ how, side: table.side, target: context.table.body });
        } else
          collector
            .body(table.body)
            .mixins.push({ how, side: table.side, target, inMethod: context.role === "method" });
        if (target?.path.match(/^(::)?Singleton$/) && table.side === "instance") {
          declareSingletonInstance(call, target.span);
        }
      }
    },
  };
}

/** A block that `ActiveSupport::Concern` runs as the body of another module. */
function concernBlock(bodyFor: (call: IdiomCall) => number): Idiom {
  return {
    receiver: "module",
    rewrite: (call): Context | undefined => {
      const { collector, context, node } = call;
      if (context.role !== "module" || !(node.block instanceof ruby.BlockNode)) return undefined;
      return collector.enterModule(node.block.location, { body: bodyFor(call), side: "instance" }, context);
    },
  };
}

const includedBlock = concernBlock(({ collector, table, context }) =>
  collector.hookBody(table.body, "included", context),
);

export const MIXIN_IDIOMS: Idioms = {
  include: mixin("module", "include"),
  prepend: mixin("module", "prepend"),
  extend: mixin("object", "include"),
  included: includedBlock,
  prepended: includedBlock,
  class_methods: concernBlock(({ collector, context }) =>
    collector.sharedBody({ kind: "module", path: "ClassMethods", lexical: false }, context.lexicalBody),
  ),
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
