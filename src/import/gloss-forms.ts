import type { NamedBody } from "../export/program.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { endOf } from "../frontend/ruby/walk.js";
import { qualify } from "../resolve/names.js";
import type { GuardSyntax, Member, MethodTypeSyntax, ModuleDeclaration } from "../signatures/ast.js";
import { annotated, annotationText } from "../signatures/gloss-annotations.js";
import { guardsIn } from "../signatures/guard.js";
import { printTypeSyntax } from "../signatures/print.js";
import { insertion, type TextEdit } from "../source/edits.js";
import { type Importing, moduleEntries, type Move } from "./move.js";

// `%a{gloss:...}` annotations, as export and `gloss eject` write them, become the forms that they stand for.

const OF_MEMBERS = /^gloss:(?:type|protected|abstract|frozen|private)\b/;
const OF_MODULES = /^gloss:(?:abstract|sealed|enum|exported|open|private)\b/;
/** The body that `abstract def` builds to. */
const NOT_IMPLEMENTED = /^raise\(NotImplementedError, "#\{self(?:\.class)?\} must implement [#.][^"]+"\)$/;

/** Whether the source can say, or says already, all that an item's own annotations do. */
export function hasOnlyGlossForms({ annotations = [] }: { readonly annotations?: readonly string[] }): boolean {
  return annotations.every((text) => OF_MEMBERS.test(text));
}

/** The guard that an overload's return type can be written as. */
export function writtenGuard({ annotations, guards }: MethodTypeSyntax): GuardSyntax | undefined {
  const [only, second] = guards ?? guardsIn(annotations).filter(({ inferred }) => !inferred);
  const isPlain = only && !only.negated && typeof only.claim !== "string" && /^\w+$/.test(only.subject);
  return isPlain && !second && (only.when === "always" || only.when === "returns") ? only : undefined;
}

/** An inferred guard is inferred again from the body, so it need not be kept. */
export function isExpressibleOverload(overload: MethodTypeSyntax): boolean {
  const kept = overload.annotations.filter((text) => !annotationText(text, "guard")?.startsWith("inferred "));
  return kept.length === (writtenGuard(overload) ? 1 : 0);
}

export function printGuard({ when, subject, claim }: GuardSyntax): string {
  return `${when === "returns" ? "asserts " : ""}${subject} is ${typeof claim === "string" ? claim : printTypeSyntax(claim)}`;
}

/** Nothing if the method is abstract but has a body that `abstract def` would not give back. */
export function abstractEdits({ file }: Importing, node: nodes.DefNode, member: Member): TextEdit[] | undefined {
  if (annotated(member, "abstract") === undefined) return [];
  if (!node.equalLoc || !node.body || !NOT_IMPLEMENTED.test(node.body.location.slice())) return undefined;
  const start = endOf(node.rparenLoc ?? node.nameLoc);
  const body = file.spanOf({ startOffset: start, length: endOf(node.location) - start });
  return [insertion(file.spanOf(node.defKeywordLoc).start, "abstract "), { span: body, text: "" }];
}

/** The edits that make a class abstract or sealed, or a module an enum. Nothing if an annotation would be lost. */
export function modifierEdits(
  { file }: Importing,
  { body }: NamedBody,
  statement: nodes.ClassNode | nodes.ModuleNode | undefined,
  item: ModuleDeclaration,
): TextEdit[] | undefined {
  if (!(item.annotations ?? []).every((text) => OF_MODULES.test(text))) return undefined;
  const [members, sealed, abstract] = (["enum", "sealed", "abstract"] as const).map((word) => annotated(item, word));
  if ((members ?? sealed ?? abstract) === undefined) return [];
  if (!statement) return undefined;
  const keyword = file.spanOf(
    statement instanceof nodes.ClassNode ? statement.classKeywordLoc : statement.moduleKeywordLoc,
  );
  if (members === undefined) return [insertion(keyword.start, sealed === undefined ? "abstract " : "sealed ")];
  const names = members.split(/\s+/);
  const isEnum = body.constants.every(({ name, aliasOf }) => names.includes(name) || names.includes(aliasOf ?? ""));
  return isEnum && statement instanceof nodes.ModuleNode ? [{ span: keyword, text: "enum" }] : undefined;
}

/** An enum declares its own type and those of its members, so their signatures go with the header's. */
export function enumMoves(importing: Importing, { owner, body }: NamedBody): Move[] {
  return ["t", ...body.constants.map(({ name }) => name)].flatMap((name) =>
    moduleEntries(importing, qualify(owner, name)).map((entry): Move => ({
      origin: "signature",
      takes: { item: entry.declaration, entry },
      edits: [],
    })),
  );
}
