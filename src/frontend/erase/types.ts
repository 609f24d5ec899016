import { FOREIGN_FORMS } from "../../diagnostics/foreign-forms.js";
import type { TypeParameterSyntax, TypeSyntax } from "../../signatures/ast.js";
import { type Parsed, type ParseOptions, parseType, parseTypeParameters } from "../../signatures/parse.js";
import { lineEndAt } from "../../source/lines.js";
import { matchAt } from "../../source/match-at.js";
import type { Span } from "../../source/span.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { misspelling } from "./problem.js";
import { correctType, foreignOperator } from "./type-mistakes.js";

export type Parse<T> = (text: string, options: ParseOptions) => Parsed<T>;

const LINE_END = /[ \t]*(?:#|\r?\n|$)/y;
const RBS_METHOD_TYPE = /(?<=\bdef [^\s(]+ ?): *\([^\n]*->/y;
const GOES_ON = /[[{(,][ \t]*(?:#.*)?$/;
const EQUALS = /[ \t]*=/y;
const MISPLACED: ReadonlyMap<string, string> = new Map([
  ["type_guard", "A guard stands in place of a method's return type: `def text?(value : top) : value is String`"],
  ["keywords_type", "`**Record` is the type of a method's `**` parameter: `def fetch(**limits : **Limits)`"],
]);

export function tryParse<T>(erasure: Erasure, span: Span, parse: Parse<T>): Parsed<T> {
  const spanOf = (start: number, end: number): Span =>
    erasure.origin.toSource({ start: span.start + start, end: span.start + end });
  return parse(erasure.slice(span), { gloss: true, spanOf });
}

/** Hands a span to the RBS parser, and reports what that cannot read. */
export function readSyntax<T>(erasure: Erasure, span: Span, parse: Parse<T>): T | undefined {
  const parsed = tryParse(erasure, span, parse);
  const operator = foreignOperator(erasure.text, span, parsed.ok);
  if (operator) {
    erasure.report(span, FOREIGN_FORMS[operator]);
    return undefined;
  }
  if (parsed.ok) return parsed.value;
  const correction = correctType(erasure.slice(span), (text) => parse(text, { gloss: true }).ok);
  if (correction) {
    erasure.problems.push(misspelling(span, correction.message, correction.corrected));
    return undefined;
  }
  // This time the error's span is left in the erasure's own text.
  const again = parse(erasure.text, { ...span, gloss: true });
  erasure.problems.push(again.ok ? parsed.error : again.error);
  return undefined;
}

/** Removes ` : Type` and reads the type with `parse`. `expected` names a form that is allowed only here. */
export function eraseAnnotationWith<T>(
  erasure: Erasure,
  annotation: SyntaxNode,
  parse: Parse<T>,
  expected?: string,
): T | undefined {
  const { text } = erasure;
  const form = formOf(annotation);
  const colon = annotation.startIndex;
  const span = { start: erasure.blanksAfter(colon + 1), end: annotation.endIndex };
  if (span.end <= span.start || matchAt(LINE_END, text, span.start)) {
    // What the grammar took for the type is the next line's code.
    erasure.remove(annotation, colon + 1);
    erasure.report({ start: colon, end: colon + 1 }, "Expected a type after `:`, on the same line");
    return undefined;
  }
  erasure.remove(annotation);
  // A keyword's default follows its label directly: `retries: : Integer = 3` is `retries: 3`.
  if (erasure.text[erasure.blanksBefore(annotation.startIndex) - 1] === ":") {
    const equals = matchAt(EQUALS, erasure.text, annotation.endIndex)?.[0] ?? "";
    if (equals) erasure.replace({ start: annotation.endIndex, end: annotation.endIndex + equals.length }, "");
  }
  const firstLine = { start: span.start, end: lineEndAt(text, span.start) };
  if (
    span.end > firstLine.end &&
    !GOES_ON.test(erasure.slice(firstLine)) &&
    isUnbalanced(erasure.slice(firstLine)) &&
    !tryParse(erasure, span, parse).ok
  ) {
    erasure.problems.push({
      span: firstLine,
      message: "This type has a bracket or quote that is not closed",
      isRunaway: true,
    });
    return undefined;
  }
  if (matchAt(RBS_METHOD_TYPE, text, colon)) {
    const message = "Write the parameters as in Ruby, each with its type: `def name(count : Integer) : String`";
    erasure.report({ start: colon, end: span.end }, message);
    return undefined;
  }
  const gap = { start: erasure.blanksBefore(colon), end: span.start };
  if (gap.end === colon + 1 || (gap.start === colon && !followsVariableSigil(text, colon))) {
    const message = `An annotation's colon has a space on each side: write \` : ${erasure.slice(span).split("\n", 1)[0]}\``;
    erasure.problems.push(misspelling(gap, message, " : "));
  }
  const misplaced = form === expected ? undefined : MISPLACED.get(form);
  if (misplaced === undefined) return readSyntax(erasure, span, parse);
  erasure.report(span, misplaced);
  return undefined;
}

/** The kind of node that follows an annotation's colon. */
export function formOf(annotation: SyntaxNode): string {
  return annotation.firstNamedChild?.type ?? "";
}

function isUnbalanced(line: string): boolean {
  const count = (pattern: RegExp): number => line.match(pattern)?.length ?? 0;
  return count(/[[{(]/g) > count(/[\]})]/g) || count(/"/g) % 2 === 1;
}

/** `@name: String` is the way RBS writes it, and is accepted. */
function followsVariableSigil(text: string, colon: number): boolean {
  return matchAt(/(?<=@[\w\u0080-\uffff]+):/y, text, colon) !== null;
}

export function eraseAnnotation(erasure: Erasure, annotation: SyntaxNode): TypeSyntax | undefined {
  return eraseAnnotationWith(erasure, annotation, parseType);
}

export function eraseTypeParameters(erasure: Erasure, list: SyntaxNode | undefined): TypeParameterSyntax[] {
  if (!list) return [];
  erasure.remove(list);
  return readSyntax(erasure, spanOfNode(list), parseTypeParameters) ?? [];
}
