// Reads the tables of a dump from PostgreSQL, MySQL or SQLite. Every other statement is passed over, whatever it holds,
// which no parser of a single dialect could do.

import type { InputFile } from "../../framework.js";
import { type Column, decimalType, type Table } from "./table.js";

interface Token {
  readonly text: string;
  /** In upper case, and empty if the token is quoted. */
  readonly word: string;
  readonly start: number;
}

const SKIPPED = /--.*|\/\*[^]*?(?:\*\/|$)|(\$\w*\$)/;
const STRING = /'(?:[^'\\]+(?![^'\\])|''|\\(?=')(?='\s*(?:[,;)]|::))|\\[^])*'/;
const TOKEN = new RegExp(`${SKIPPED.source}|(${STRING.source}|"[^"]*"|\`[^\`]*\`|[\\p{L}\\p{N}_$]+|\\S)`, "gu");

const CONSTRAINTS = new Set("CONSTRAINT PRIMARY FOREIGN UNIQUE CHECK EXCLUDE LIKE".split(" "));
/** MySQL starts an index with these, and quotes its columns. PostgreSQL leaves a column named `key` unquoted. */
const INDEXES = new Set(["KEY", "INDEX", "FULLTEXT", "SPATIAL"]);

const TYPES: readonly (readonly [RegExp, string])[] = [
  [/^(BOOL|BOOLEAN|TINYINT\(1\))$/, "boolean"],
  [/^((TINY|SMALL|MEDIUM|BIG)?(INT|SERIAL)|INTEGER|INT[248])(\(|$)/, "integer"],
  [/^(CHARACTER|N?(VAR)?CHAR|(TINY|MEDIUM|LONG|CI)?TEXT|UUID|BYTEA|(VAR)?BINARY|\w*BLOB|ENUM)(\(|$)/, "string"],
  [/^(DOUBLE|FLOAT[48]?|REAL)(\(|$)/, "float"],
  [/^(TIMESTAMP(TZ)?|DATETIME|TIME)(\(|$)/, "datetime"],
  [/^DATE$/, "date"],
  [/^(INET|CIDR)$/, "inet"],
];

function statementsIn(text: string): Token[][] {
  const statements: Token[][] = [[]];
  const lastTags = new Map(Array.from(text.matchAll(/(?=(\$\w*\$))/g), ({ 1: tag, index }) => [tag, index]));
  const tokens = new RegExp(TOKEN);
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const { 1: tag, 2: token, index } = match;
    // A body between two tags such as `$body$` is skipped. A tag that never comes again quotes nothing.
    if (tag !== undefined && (lastTags.get(tag) ?? 0) >= tokens.lastIndex)
      tokens.lastIndex = text.indexOf(tag, tokens.lastIndex) + tag.length;
    else if (token === ";") statements.push([]);
    else if (token !== undefined) {
      const isQuoted = /^["`']./s.test(token);
      const [inner, word, start] = isQuoted ? [token.slice(1, -1), "", index + 1] : [token, token.toUpperCase(), index];
      statements.at(-1)?.push({ text: inner, word, start });
    }
  }
  return statements;
}

/** The comma-separated parts inside the parenthesis at `open`, and the index after it. */
function listAt(tokens: readonly Token[], open: number): { items: Token[][]; end: number } {
  const items: Token[][] = [[]];
  let depth = 0;
  for (const [offset, token] of tokens.slice(open + 1).entries()) {
    if (token.word === "(") depth++;
    else if (token.word === ")" && depth-- === 0) return { items, end: open + offset + 2 };
    if (token.word === "," && depth === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return { items: [], end: tokens.length };
}

function indexOf(tokens: readonly Token[], ...words: string[]): number {
  let depth = 0;
  return tokens.findIndex((token, at) => {
    const matches = depth === 0 && words.every((word, next) => tokens[at + next]?.word === word);
    depth += token.word === "(" ? 1 : token.word === ")" ? -1 : 0;
    return matches;
  });
}

/** A name that may have a schema before it, and the index after it. */
function nameAt(tokens: readonly Token[], at: number): { name: string; token: Token | undefined; end: number } {
  const isQualified = tokens[at + 1]?.word === ".";
  const token = tokens[isQualified ? at + 2 : at];
  const schema = isQualified && tokens[at]?.text !== "public" ? `${tokens[at]?.text}.` : "";
  return { name: schema + (token?.text ?? ""), token, end: at + (isQualified ? 3 : 1) };
}

function primaryKeyIn(tokens: readonly Token[]): string[] | undefined {
  const at = indexOf(tokens, "PRIMARY", "KEY", "(");
  return at === -1 ? undefined : listAt(tokens, at + 2).items.flatMap(([first]) => first?.text ?? []);
}

function typeOf(tokens: readonly Token[], enums: ReadonlySet<string>): string {
  const { name, end } = nameAt(tokens, 1);
  if (enums.has(name)) return "string";
  const sizes = tokens[end]?.word === "(" ? listAt(tokens, end).items.map(([size]) => size?.text) : [];
  const written = name.toUpperCase() + (sizes.length > 0 ? `(${sizes.join()})` : "");
  const [precision, scale] = sizes.map(Number);
  if (/^(NUMERIC|DECIMAL)\b/.test(written)) return decimalType(precision, scale);
  return TYPES.find(([pattern]) => pattern.test(written))?.[1] ?? "unknown";
}

export function readStructureSql({ path: file, text }: InputFile): Table[] {
  const tables = new Map<string, Table>();
  const enums = new Set<string>();
  const placeOf = ({ start, text }: Token): Column["place"] => ({ file, span: { start, end: start + text.length } });
  const addItem = (table: Table, item: readonly Token[]): void => {
    const [first, second, third] = item;
    if (!first) return;
    const isIndex = INDEXES.has(first.word) && (second?.word === "KEY" || (second?.word === "" && third?.word === "("));
    if (isIndex || CONSTRAINTS.has(first.word)) {
      table.primaryKey = primaryKeyIn(item) ?? table.primaryKey;
      return;
    }
    const isKey = indexOf(item, "PRIMARY", "KEY") !== -1;
    if (isKey) table.primaryKey = [first.text];
    const constraints = item.findIndex(({ word }) => word === "DEFAULT" || word === "GENERATED" || word === "CHECK");
    table.columns.push({
      name: first.text,
      type: typeOf(item, enums),
      isArray: item.slice(0, constraints === -1 ? undefined : constraints).some(({ word }) => word === "["),
      isNullable: !isKey && indexOf(item, "NOT", "NULL") === -1,
      hasDefault: item[constraints]?.word === "DEFAULT" && item[constraints + 1]?.word !== "NULL",
      place: placeOf(first),
    });
  };
  for (const tokens of statementsIn(text)) {
    const verb = tokens[0]?.word;
    if (verb === "CREATE" && tokens[1]?.word === "TYPE" && indexOf(tokens, "AS", "ENUM") !== -1) {
      enums.add(nameAt(tokens, 2).name);
    }
    const keyword = tokens.slice(0, 3).findIndex(({ word }) => word === "TABLE");
    if (keyword === -1) continue;
    const at = tokens.findIndex(({ word }, index) => index > keyword && !/^(IF|NOT|EXISTS|ONLY)$/.test(word));
    const { name, token, end } = nameAt(tokens, at);
    const known = tables.get(name);
    if (verb === "ALTER" && known) known.primaryKey = primaryKeyIn(tokens) ?? known.primaryKey;
    if (verb !== "CREATE" || !token || tokens[end]?.word !== "(") continue;
    const list = listAt(tokens, end);
    if (list.items.length === 0) continue;
    const inherits = tokens[list.end]?.word === "INHERITS" ? listAt(tokens, list.end + 1).items : [];
    const inherited = inherits.flatMap((parent) => tables.get(nameAt(parent, 0).name)?.columns ?? []);
    const columns = [...new Map(inherited.map((column) => [column.name, column])).values()];
    const table: Table = { name, columns, primaryKey: [], place: placeOf(token) };
    for (const item of list.items) addItem(table, item);
    tables.set(name, table);
  }
  return [...tables.values()];
}
