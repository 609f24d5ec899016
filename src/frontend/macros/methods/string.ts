import { checkSize, MacroError } from "../limits.js";
import { RangeValue, SymbolValue, toText, type Value } from "../value.js";
import type { Arguments, Methods } from "./arguments.js";
import { elementsOf, indexInto } from "./sequence.js";

const SPACE = " \t\n\v\f\r\0";

function stripStart(text: string): string {
  let start = 0;
  while (start < text.length && SPACE.includes(text.charAt(start))) start++;
  return text.slice(start);
}

function stripEnd(text: string): string {
  let end = text.length;
  while (end > 0 && SPACE.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}

function deleteSuffix(text: string, suffix: string): string {
  return text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
}

function padding(text: string, args: Arguments): string {
  const width = Math.max(0, Number(args.integer()) - [...text].length);
  const filler = [...(args.hasMore ? args.string() : " ")];
  checkSize(width);
  if (filler.length === 0) throw new MacroError("Padding cannot be empty");
  return Array.from({ length: width }, (_, index) => filler[index % filler.length]).join("");
}

function replace(text: string, args: Arguments, everywhere: boolean): string {
  const pattern = args.string();
  const replacement = args.string();
  if (replacement.includes("\\")) throw new MacroError("A replacement cannot hold a backslash in a macro");
  if (!everywhere) return text.replace(pattern, () => replacement);
  const parts = pattern === "" ? ["", ...text, ""] : text.split(pattern);
  checkSize((parts.length - 1) * replacement.length);
  return parts.join(replacement);
}

function split(text: string, args: Arguments): Value {
  const separator = args.hasMore ? args.string() : " ";
  if (separator === "") return [...text];
  const parts = separator === " " ? stripStart(text).split(/[ \t-\r]+/) : text.split(separator);
  return parts.slice(0, parts.findLastIndex((part) => part !== "") + 1);
}

/** The characters that an argument of `tr` or `delete` lists, with ranges such as `a-z` spelled out. */
function characterList(list: string): string[] {
  if (/^\^.|\\/s.test(list)) throw new MacroError("A character list cannot hold `^` or a backslash in a macro");
  return [...list.matchAll(/(.)-(.)|./gsu)].flatMap(([whole, from, to]) => {
    if (from === undefined || to === undefined) return [whole];
    if (from > to) throw new MacroError(`\`${whole}\` is not a range of characters`);
    return elementsOf(new RangeValue(from, to, false)).map(toText);
  });
}

function translate(text: string, from: string, to: string): string {
  const targets = characterList(to);
  const table = new Map(characterList(from).map((source, index) => [source, targets[index] ?? targets.at(-1) ?? ""]));
  return [...text].map((character) => table.get(character) ?? character).join("");
}

/** Letter by letter, since Ruby has no special form for a sigma at the end of a word. */
function downcase(text: string): string {
  return Array.from(text, (letter) => letter.toLowerCase()).join("");
}

/** Letters such as `ß`, `ǆ` and those of Georgian start a word in a form that is not their upper case. */
function titlecase(letter: string): string {
  const upper = letter.toUpperCase();
  if ([...upper].length === 1 && !/[\u01c4-\u01cc\u01f1-\u01f3\p{Script=Georgian}]/u.test(letter)) return upper;
  throw new MacroError(`A macro cannot capitalize \`${letter}\``);
}

/** A Symbol has these too, and gives back a Symbol. */
export const CASE_METHODS = {
  upcase: (text: string): string => text.toUpperCase(),
  downcase,
  capitalize: (text: string): string => downcase(text).replace(/^./su, titlecase),
};

/** A Symbol has these too, with the same results. */
export const TEXT_METHODS: Methods<string> = {
  size: (text) => BigInt([...text].length),
  length: (text) => BigInt([...text].length),
  "empty?": (text) => text === "",
  "start_with?": (text, args) => args.strings().some((prefix) => text.startsWith(prefix)),
  "end_with?": (text, args) => args.strings().some((suffix) => text.endsWith(suffix)),
  "[]": (text, args) => indexInto([...text], args, (characters) => characters.join("")),
  to_sym: (text) => new SymbolValue(text),
};

export const STRING_METHODS: Methods<string> = {
  ...CASE_METHODS,
  ...TEXT_METHODS,
  "+": (text, args) => text + args.string(),
  "*": (text, args) => {
    const times = args.count();
    checkSize(Math.max(text.length, 1) * times);
    return text.repeat(times);
  },
  "include?": (text, args) => text.includes(args.string()),
  reverse: (text) => [...text].reverse().join(""),
  strip: (text) => stripStart(stripEnd(text)),
  lstrip: stripStart,
  rstrip: stripEnd,
  chop: (text) => text.replace(/(?:\r\n|.)$/su, ""),
  chomp: (text, args) => {
    const suffix = args.hasMore ? args.string() : "\n";
    if (suffix === "") throw new MacroError("`chomp` needs a suffix that is not empty in a macro");
    return suffix === "\n" ? text.replace(/(?:\r\n|[\r\n])$/, "") : deleteSuffix(text, suffix);
  },
  delete_prefix: (text, args) => {
    const prefix = args.string();
    return text.startsWith(prefix) ? text.slice(prefix.length) : text;
  },
  delete_suffix: (text, args) => deleteSuffix(text, args.string()),
  sub: (text, args) => replace(text, args, false),
  gsub: (text, args) => replace(text, args, true),
  tr: (text, args) => translate(text, args.string(), args.string()),
  delete: (text, args) => translate(text, args.string(), ""),
  ljust: (text, args) => text + padding(text, args),
  rjust: (text, args) => padding(text, args) + text,
  split,
  chars: (text) => [...text],
  ord: (text) => {
    const code = text.codePointAt(0);
    if (code === undefined) throw new MacroError("An empty string has no `ord`");
    return BigInt(code);
  },
  to_i: (text) =>
    BigInt(/^[ \t-\r]*([-+]?)(?:0d(?=\d))?(\d+(?:_\d+)*)/i.exec(text)?.slice(1).join("").replaceAll("_", "") ?? 0),
};
