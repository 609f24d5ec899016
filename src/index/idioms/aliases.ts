import * as ruby from "../../frontend/ruby/nodes.js";
import { literalName } from "../../frontend/ruby/parts.js";
import { type Collector, type Context, methodEntry, type Table } from "../collector.js";
import { givenName, spread } from "../literal-nodes.js";
import type { Idiom, Idioms } from "./idiom.js";

type MaybeNode = ruby.Node | undefined;

function alias(collector: Collector, name: MaybeNode, old: MaybeNode, table: Table, context: Context): void {
  const given = givenName(collector, name);
  const original = literalName(old);
  if (!given) return collector.open(table.body, table.side);
  const entry = { ...methodEntry(given, table, context), doc: collector.docAbove(given.span) };
  collector.addMethod(
    table,
    original === undefined
      ? { kind: "generated", ...entry, overloads: [] }
      : { kind: "alias", ...entry, original, originalSide: table.side },
  );
}

function takeAway(
  collector: Collector,
  kind: "undef" | "remove",
  names: readonly ruby.Node[],
  table: Table,
  context: Context,
): void {
  for (const node of spread(names)) {
    const given = givenName(collector, node);
    if (!given) continue;
    // A class that removes a helper once its body has used it had that method until then.
    const wasUsed = table.side === "singleton" && collector.body(table.body).calledNames.includes(given.name);
    if (!wasUsed) collector.addMethod(table, { kind, ...methodEntry(given, table, context) });
  }
}

/** The `alias` and `undef` keywords. */
export function collectAliasKeyword(
  collector: Collector,
  node: ruby.AliasMethodNode | ruby.AliasGlobalVariableNode | ruby.UndefNode,
  context: Context,
): void {
  const table: Table = context.role === "method" ? { body: context.table.body, side: "instance" } : context.table;
  if (node instanceof ruby.AliasGlobalVariableNode) {
    if (!(node.newName instanceof ruby.GlobalVariableReadNode)) return;
    const span = collector.file.spanOf(node.newName.location);
    collector.globals.push({ name: node.newName.name, span, side: "instance" });
  } else if (context.role === "foreign") return;
  else if (node instanceof ruby.UndefNode) takeAway(collector, "undef", node.names, table, context);
  else alias(collector, node.newName, node.oldName, table, context);
}

function removal(kind: "undef" | "remove"): Idiom {
  return {
    receiver: "module",
    rewrite: ({ collector, args, table, context }) => takeAway(collector, kind, args, table, context),
  };
}

export const ALIAS_IDIOMS: Idioms = {
  alias_method: {
    receiver: "module",
    rewrite: ({ collector, args, table, context }) => alias(collector, args[0], args[1], table, context),
  },
  undef_method: removal("undef"),
  remove_method: removal("remove"),
};
