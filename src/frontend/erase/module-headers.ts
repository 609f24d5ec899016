import { parseType } from "../../signatures/parse.js";
import { matchAt } from "../../source/match-at.js";
import type { ModuleAnnotation } from "../ruby/annotations.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { partsOf, spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { misspelling } from "./problem.js";
import { readSyntax } from "./types.js";

// What Gloss adds to the first line of a class or module.

const MODIFIERS = /(?:(?:abstract|sealed)[ \t]+)+(?=(class[ \t]*<<|class|module))/y;
const DEFINES_SEALED =
  /\b(?:def[ \t]+(?:\w+\.)?|(?:alias|alias_method|define_(?:singleton_)?method)[ \t(]+[:"']?)sealed(?![\w?!=])/g;

/** The annotation of the class or module that a modifier stands before. */
function modified(erasure: Erasure, keyword: SyntaxNode): { module: ModuleAnnotation; isClass: boolean } | undefined {
  const [modifiers = "", head] = matchAt(MODIFIERS, erasure.text, keyword.startIndex) ?? [];
  if (head === "class" || head === "module")
    return { module: erasure.moduleAt(keyword.startIndex + modifiers.length), isClass: head === "class" };
  erasure.report(spanOfNode(keyword), `\`class << self\` cannot be ${erasure.textOf(keyword)}`);
  return undefined;
}

export function eraseAbstractClass(erasure: Erasure, keyword: SyntaxNode): void {
  const target = modified(erasure, keyword);
  if (target) target.module.abstract = true;
}

export function eraseSealed(erasure: Erasure, keyword: SyntaxNode): void {
  erasure.usesKeywords = true;
  erasure.removeKeyword(keyword);
  const target = modified(erasure, keyword);
  if (!target) return;
  target.module.sealed = true;
  target.module.abstract ||= target.isClass;
}

/** Whether the text defines a method named `sealed`, by `def`, `alias`, `alias_method` or `define_method`. */
export function definesSealed(erasure: Erasure, root: SyntaxNode): boolean {
  erasure.surveys.add(surveySealed);
  // The same words in a comment or a string are no token of their own.
  return Array.from(erasure.text.matchAll(DEFINES_SEALED)).some(({ index }) =>
    ["def", "alias", "identifier"].includes(root.descendantForIndex(index, index + 1)?.type ?? ""),
  );
}

/** Only the whole tree tells whether such words are code, so with them any change counts. */
function surveySealed(text: string): string {
  return text.search(DEFINES_SEALED) < 0 ? "" : text;
}

/** The ` : Named, Sized` of `class Cat < Pet : Named, Sized`. */
export function eraseConformance(erasure: Erasure, node: SyntaxNode): void {
  erasure.remove(node);
  const gap = { start: erasure.blanksBefore(node.startIndex), end: erasure.blanksAfter(node.startIndex + 1) };
  if (gap.start === node.startIndex)
    erasure.problems.push(misspelling(gap, "The colon before a class's interfaces has a space on each side", " : "));
  const parts = partsOf(node);
  if (parts[0]?.startPosition.row !== node.startPosition.row)
    return erasure.report(gap, "Expected an interface after `:`, on the same line");
  const interfaces = parts.flatMap((part) => readSyntax(erasure, spanOfNode(part), parseType) ?? []);
  const owner = node.parent;
  if (owner?.type === "class" || owner?.type === "module") erasure.moduleAt(owner.startIndex).interfaces = interfaces;
}
