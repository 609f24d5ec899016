import type { TypeSyntax } from "../../signatures/ast.js";
import { parseType } from "../../signatures/parse.js";
import { cached } from "../../source/maps.js";
import type { MethodHeader } from "../syntax/method-header.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { misspelling } from "./problem.js";
import { tryParse } from "./types.js";

/** Keywords with such names are meant to hold a class. */
const HOLDS_A_CLASS = /[ck]lass|^(?:mod|module|parent|base)$/;
/** `Light::Red` may be an enum's member and `LIMIT` a number, so only a plain name in camel case counts. */
const CLASS_NAME = /^(?:[A-Z]\w*[a-z]\w*|IO)$/;
const DEFINES_VALUE = /^[ \t]*([A-Z]\w*)[ \t]*(?:= (?!(?:Struct|Data|Class)\.)|: |$)/gm;

/** In `def f(a: String) : Integer`, Ruby reads a keyword whose default is a class, but a type was surely meant. */
export function reportClassDefaults(erasure: Erasure, { parameters, returnType }: MethodHeader): void {
  const isAnnotated = returnType !== undefined || parameters.some(({ annotation }) => annotation);
  for (const { isKeyword, annotation, value, sigil, name, nameSpan } of parameters) {
    if (!isKeyword || annotation || !value || !(isAnnotated || sigil) || HOLDS_A_CLASS.test(name)) continue;
    const parsed = tryParse(erasure, spanOfNode(value), parseType);
    if (!parsed.ok || !namesClasses(erasure, parsed.value)) continue;
    const [label, type] = [sigil + name, erasure.textOf(value)];
    const message =
      `\`${label}: ${type}\` is a keyword whose default is the class itself. Write \`${label} : ${type}\` for a ` +
      `parameter of that type, \`${label}: : ${type}\` for a keyword, or \`${label}: : Class = ${type}\` if you mean the class`;
    erasure.problems.push(misspelling({ start: nameSpan.start, end: value.endIndex }, message, `${label} : ${type}`));
  }
}

function namesClasses(erasure: Erasure, type: TypeSyntax): boolean {
  const isPart = (part: TypeSyntax): boolean => part.kind === "base" || namesClasses(erasure, part);
  if (type.kind === "optional") return namesClasses(erasure, type.type);
  if (type.kind === "union") return type.members.every(isPart);
  if (type.kind !== "named" || !CLASS_NAME.test(type.name) || !type.args.every(isPart)) return false;
  // The file's own constant or enum member of that name is a value.
  return !valueNamesOf(erasure).has(type.name);
}

const valueNames = new WeakMap<Erasure, ReadonlySet<string>>();

function valueNamesOf(erasure: Erasure): ReadonlySet<string> {
  return cached(valueNames, erasure, () => new Set(valueNamesIn(erasure.text)));
}

export function valueNamesIn(text: string): string[] {
  return Array.from(text.matchAll(DEFINES_VALUE), ([, name = ""]) => name);
}
