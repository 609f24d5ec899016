// SQL that is written in a query: its columns, and the values that it is given.

import { flattened, type Literal, optionsOf, textOf } from "../../../index/literal.js";
import type { CallSite } from "../../framework.js";
import { own } from "../models/facts.js";
import { RECORD } from "../models/model.js";
import { SQL_NAMES_FACT } from "../models/sql-names.js";
import { modelFacts, subjectOf, tablesOf } from "./receiver.js";

const QUOTED = /'[^']*'|"[^"]*"|`[^`]*`/g;

/** A name, perhaps with its table, where only a column can stand: before a comparison or a direction, or alone. */
const COLUMN =
  /(?<![\w.:@%])(?:([a-z_]\w*)\.)?([a-z_]\w*)(?=\s*(?:[<>=,]|!=|$)|\s+(?:IS|IN|NOT|I?LIKE|BETWEEN|ASC|DESC|is|in|i?like|asc|desc)\b)/g;

/** For the strings among the first `count` arguments. SQL may name what Gloss cannot see, so only a plain slip counts. */
export function checkSqlColumns(call: CallSite, count = Infinity): void {
  for (const literal of flattened(call.args.slice(0, count))) {
    if (literal.kind !== "string") continue;
    const sql = literal.value.replace(QUOTED, (text) => "'".repeat(text.length));
    // Escapes and heredocs put the text elsewhere than its offsets say.
    const isVerbatim = call.sourceOf(literal) === literal.value;
    for (const { 0: whole, 1: table, 2: name = "", index } of sql.matchAll(COLUMN)) {
      const end = literal.span.start + index + whole.length;
      const suspect = suspectOwner(call, table, name);
      if (!suspect) continue;
      const span = isVerbatim ? { start: end - name.length, end } : literal.span;
      const spelling = { name, candidates: suspect.columns };
      call.reportSlip(span, "unlikely-attribute", `${suspect.label} has no column \`${name}\``, spelling);
    }
  }
}

/** The table or model that lacks a column of this name. Nothing if the name may mean something else. */
function suspectOwner(
  call: CallSite,
  table: string | undefined,
  name: string,
): { label: string; columns: readonly string[] } | undefined {
  const tables = tablesOf(call);
  const model = subjectOf(call)?.name;
  const columns = table === undefined ? Object.keys(modelFacts(call, model)?.columns ?? {}) : own(tables, table);
  if (!columns || columns.includes(name)) return undefined;
  if ((call.fact(RECORD, SQL_NAMES_FACT) as string[] | undefined)?.includes(name)) return undefined;
  if (table !== undefined) return { label: `the table \`${table}\``, columns };
  const isKnown = Object.hasOwn(tables, name) || Object.values(tables).some((each) => each.includes(name));
  return isKnown ? undefined : { label: `\`${model}\``, columns };
}

/** Rails replaces each `:name` in the text, even between quotes, but not PostgreSQL's `::type`. */
function checkNamedBinds(call: CallSite, sql: Literal, values: Literal): void {
  const keys = optionsOf([values]).map(({ key }) => textOf(key));
  const names = [...(textOf(sql) ?? "").matchAll(/(?<![:\\]):([a-zA-Z]\w*)/g)].map(([, name]) => name);
  const missing = keys.includes(undefined) ? undefined : names.find((name) => !keys.includes(name));
  if (missing !== undefined) call.report(values.span, "keyword", `the SQL needs a value for \`:${missing}\``);
}

/** Rails counts every `?` in the text, even between quotes. */
export function checkBinds(call: CallSite): void {
  const [sql, ...values] = call.args;
  if (sql?.kind !== "string" || values.length === 0) return;
  if (values[0]?.kind === "hash") return checkNamedBinds(call, sql, values[0]);
  if (values.some(({ kind }) => kind === "splat" || kind === "hash")) return;
  const wanted = sql.value.split("?").length - 1;
  // One value may be a hash, for names such as `:title`.
  if (wanted === 0 || wanted === values.length || /:\w/.test(sql.value)) return;
  call.report(sql.span, "argument-count", `this SQL has ${wanted} \`?\`, but is given ${values.length}`);
}
