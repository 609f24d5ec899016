import type { LiteralValue } from "./ast.js";
import type { Cursor } from "./cursor.js";

const INTEGER = /[-+]?\d[\d_]*/y;
const QUOTED = /:?(?:"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*')/y;
const SYMBOL =
  /:(?:(?:@@?)?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*(?:[!?]|=(?!>))?|\$(?:\w+|-\w|[~*$?!@\\/;,.=:<>"&'`+])|\[\]=?|<=>|===?|=~|![=~]?|<[<=]?|>[>=]?|[-+]@?|\*\*?|[|&/%~`^])/y;
const BOOLEAN = /(?:true|false)(?![\w\u0080-\uffff])/y;
const ANNOTATION = /%a(?:\{[^}]*\}|\([^)]*\)|\[[^\]]*\]|\|[^|]*\||<[^>]*>)/y;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{1,2})|([0-7]{1,3})|([^]))/g;
const ESCAPED: Readonly<Record<string, string>> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  s: " ",
  t: "\t",
  v: "\v",
};

function unquote(quoted: string): string {
  const body = quoted.slice(1, -1);
  if (quoted.startsWith("'")) return body.replace(/\\(['\\])/g, "$1");
  return body.replace(ESCAPE, (_all, unicode?: string, hex?: string, octal?: string, other: string = ""): string => {
    const digits = unicode ?? hex;
    if (digits !== undefined) return String.fromCharCode(parseInt(digits, 16));
    return octal === undefined ? (ESCAPED[other] ?? other) : String.fromCharCode(parseInt(octal, 8));
  });
}

export function readLiteral(cursor: Cursor): LiteralValue | undefined {
  const quoted = cursor.take(QUOTED);
  if (quoted !== undefined) {
    return quoted.startsWith(":")
      ? { base: "Symbol", value: unquote(quoted.slice(1)) }
      : { base: "String", value: unquote(quoted) };
  }
  if (cursor.at('"') || cursor.at("'")) cursor.fail("This string has no closing quote");
  const symbol = cursor.take(SYMBOL);
  if (symbol !== undefined) return { base: "Symbol", value: symbol.slice(1) };
  const integer = cursor.take(INTEGER);
  if (integer !== undefined) return { base: "Integer", value: Number(integer.replaceAll("_", "")) };
  const boolean = cursor.take(BOOLEAN);
  if (boolean === undefined) return undefined;
  return boolean === "true" ? { base: "TrueClass", value: true } : { base: "FalseClass", value: false };
}

/** The text inside each `%a{...}` here. */
export function readAnnotations(cursor: Cursor): string[] {
  const annotations: string[] = [];
  while (cursor.at("%a")) {
    const annotation = cursor.take(ANNOTATION) ?? cursor.fail("This annotation has no closing delimiter");
    annotations.push(annotation.slice(3, -1).trim());
  }
  return annotations;
}
