import * as ruby from "../../../frontend/ruby/nodes.js";
import { type Context, methodEntry } from "../../../index/collector.js";
import type { Idiom, IdiomCall, Idioms } from "../../../index/idioms/idiom.js";
import { mixIn } from "../../../index/idioms/mixins.js";
import { constantPath, spread } from "../../../index/literal-nodes.js";

const CONCERN_METHODS = ["included", "prepended", "class_methods"];

function isConcern(node: ruby.Node): boolean {
  return /(^|::)Concern$/.test(constantPath(node) ?? "");
}

/** Whatever includes a concern is extended with its `ClassMethods`. */
export function declareConcern({ collector, context, node }: IdiomCall, body: number, at: ruby.Node): void {
  const span = collector.file.spanOf(at.location);
  const table = { body, side: "singleton" } as const;
  const target = { path: "ClassMethods", args: [], span };
  const hook = collector.body(collector.hookBody(body, "included", context));
  hook.mixins.push({ how: "include", side: "singleton", target, optional: true });
  for (const name of CONCERN_METHODS) {
    const entry = methodEntry({ name, span, offset: node.location.startOffset }, table, context);
    collector.addMethod(table, { kind: "generated", ...entry, overloads: [] });
  }
}

/** A block that a concern runs as the body of another module. */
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

/** `ActiveSupport::Concern`. */
export const CONCERN_IDIOMS: Idioms = {
  extend: {
    receiver: "object",
    applies: (args) => spread(args).some(isConcern),
    rewrite: (call) => {
      for (const node of spread(call.args).reverse()) {
        if (isConcern(node) && call.table.side === "singleton") declareConcern(call, call.table.body, node);
        else mixIn(call, "include", node);
      }
    },
  },
  included: includedBlock,
  prepended: includedBlock,
  class_methods: concernBlock(({ collector, context }) =>
    collector.sharedBody({ kind: "module", path: "ClassMethods", lexical: false }, context.lexicalBody),
  ),
};
