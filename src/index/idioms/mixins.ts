import * as ruby from "../../frontend/ruby/nodes.js";
import type { Span } from "../../source/span.js";
import type { Mixin } from "../file-summary.js";
import { type Context, methodEntry } from "../collector.js";
import { referenceTo, spread } from "../literal-nodes.js";
import { moduleMadeBy } from "../modules.js";
import { baseSyntax, methodSyntax } from "../syntax.js";
import type { Idiom, IdiomCall, Idioms } from "./idiom.js";

function declareSingletonInstance({ collector, context, table, node }: IdiomCall, span: Span): void {
  const singleton = { body: table.body, side: "singleton" } as const;
  const entry = methodEntry({ name: "instance", span, offset: node.location.startOffset }, singleton, context);
  collector.addMethod(table, { kind: "generated", ...entry, overloads: [methodSyntax([], baseSyntax("instance"))] });
}

/** The `def`s of `Module.new do ... end`, if it holds nothing else. */
function definitionsInAnonymous(node: ruby.Node): ruby.DefNode[] | undefined {
  if (!(node instanceof ruby.CallNode) || moduleMadeBy(node) !== "module") return undefined;
  const body = node.block instanceof ruby.BlockNode ? node.block.body : null;
  const statements = body instanceof ruby.StatementsNode ? body.body : [];
  const definitions = statements.filter((each): each is ruby.DefNode => each instanceof ruby.DefNode && !each.receiver);
  const sections = statements.filter(
    (each) => each instanceof ruby.CallNode && each.isVariableCall() && each.name === "private",
  );
  return body && definitions.length + sections.length === statements.length ? definitions : undefined;
}

/** A module without a name cannot be an ancestor, so its methods count as the class's own, for any arguments. */
function declareByName({ collector, context, table }: IdiomCall, { name, nameLoc, location }: ruby.DefNode): void {
  const given = { name, span: collector.file.spanOf(nameLoc), offset: location.startOffset };
  const entry = { ...methodEntry(given, table, context), conditional: true, visibility: "public" } as const;
  collector.addMethod(table, { kind: "generated", ...entry, overloads: [] });
}

/** Mixes in one of the call's arguments. */
export function mixIn(call: IdiomCall, how: Mixin["how"], node: ruby.Node): void {
  const { collector, context, table } = call;
  const definitions = definitionsInAnonymous(node);
  if (definitions) return definitions.forEach((each) => declareByName(call, each));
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
