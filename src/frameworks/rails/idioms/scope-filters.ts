import * as ruby from "../../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../../frontend/ruby/parts.js";
import type { Literal } from "../../../index/literal.js";
import { readLiteral } from "../../../index/read-literal.js";
import { presentInQuery, WIDENS_QUERY } from "../query-filters.js";

/** The columns and associations that no record of a scope is without, if its body is one query. */
export function presentInScope(file: ParsedFile, body: ruby.StatementsNode | undefined): string[] {
  const isPresent = ({ kind, span }: Literal): boolean =>
    /^(symbol|string|integer|boolean)$/.test(kind) ||
    (kind === "computed" && file.text.slice(span.start, span.end).includes(".."));
  const names: string[] = [];
  let step: ruby.Node | null | undefined = body?.body.length === 1 ? body.body[0] : undefined;
  for (; step instanceof ruby.CallNode && !WIDENS_QUERY.test(step.name); step = step.receiver) {
    const args = argumentNodes(step).map((each) => readLiteral(file, each));
    names.push(...presentInQuery(step.name, args, isPresent));
  }
  return names.filter((name) => /^\w+$/.test(name));
}
