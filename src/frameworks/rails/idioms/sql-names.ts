// SQL gives names that no table has, as in `select("count(*) AS total")`. Any later query may use them.

import * as ruby from "../../../frontend/ruby/nodes.js";
import { literalName } from "../../../frontend/ruby/parts.js";
import { walk } from "../../../frontend/ruby/walk.js";
import { TOP_BODY } from "../../../index/collector.js";
import type { Idiom, Idioms } from "../../../index/idioms/idiom.js";

/** The note that lists them, on the top level of each file. */
export const SQL_NAMES_NOTE = "rails/sql-names";

const TAKES_SQL = "select reselect pluck pick from joins find_by_sql sql sanitize_sql sanitize_sql_array as squish";

/** `AS` may be left out after a bracket. */
const ALIAS = /\bAS\s+["`]?([a-z_]\w*)|\)\s+([a-z_]\w*)\s*(?:,|$)/gi;

function namesIn(call: ruby.CallNode): string[] {
  if (call.name === "as") return [literalName(call.arguments_?.arguments_[0]) ?? []].flat();
  const holder = call.name === "squish" ? call.receiver : call.arguments_;
  const names: string[] = [];
  if (!holder) return names;
  walk(holder, (node) => {
    if (node instanceof ruby.StringNode)
      for (const [, name, bare] of node.unescaped.value.matchAll(ALIAS)) names.push(name ?? bare ?? "");
    // `select(books: { title: :heading })`
    else if (node instanceof ruby.AssocNode && node.value instanceof ruby.SymbolNode && call.name.endsWith("select"))
      names.push(node.value.unescaped.value);
  });
  return names;
}

const givesNames: Idiom = {
  receiver: "any",
  // A class body's own calls are macros, whatever they are called.
  applies: (_, node, { role }) => (role !== "module" || Boolean(node.receiver)) && namesIn(node).length > 0,
  rewrite: ({ collector, node }) => collector.addNote(TOP_BODY, SQL_NAMES_NOTE, namesIn(node)),
};

export const SQL_IDIOMS: Idioms = Object.fromEntries(TAKES_SQL.split(" ").map((name) => [name, givesNames]));
