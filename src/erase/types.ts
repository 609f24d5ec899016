import type { TypeParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { type Parsed, type ParseOptions, parseType, parseTypeParameters } from "../signatures/parse.js";
import type { Span } from "../source/span.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { matchAt, spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { misspelling } from "./problem.js";

type Parse<T> = (text: string, options: ParseOptions) => Parsed<T>;

const LINE_END = /[ \t]*(?:#|\r?\n|$)/y;
const EQUALS = /[ \t]*=/y;
const WRONG_BRACKET = /(?<!\bsingleton)(?<=\w)[<(]/;

export function tryParse<T>(erasure: Erasure, span: Span, parse: Parse<T>): Parsed<T> {
  const spanOf = (start: number, end: number): Span =>
    erasure.origin.toSource({ start: span.start + start, end: span.start + end });
  return parse(erasure.slice(span), { gloss: true, spanOf });
}

/** Hands a span to the RBS parser, and reports what that cannot read. */
export function readSyntax<T>(erasure: Erasure, span: Span, parse: Parse<T>): T | undefined {
  const parsed = tryParse(erasure, span, parse);
  if (parsed.ok) return parsed.value;
  const written = erasure.slice(span);
  const corrected = withSquareBrackets(written);
  if (WRONG_BRACKET.test(written) && parse(corrected, { gloss: true }).ok) {
    erasure.problems.push(misspelling(span, `Type arguments go in square brackets: write \`${corrected}\``, corrected));
    return undefined;
  }
  // This time the error's span is left in the erasure's own text.
  const again = parse(erasure.text, { ...span, gloss: true });
  erasure.problems.push(again.ok ? parsed.error : again.error);
  return undefined;
}

/** `Hash<Symbol, Array(String)>` becomes `Hash[Symbol, Array[String]]`. */
function withSquareBrackets(type: string): string {
  const open: boolean[] = [];
  return type.replace(/->|=>|singleton\(|\w?[<(]|[>)]/g, (token) => {
    if (token === "->" || token === "=>") return token;
    if (token === ">" || token === ")") return open.pop() ? "]" : token;
    open.push(token.length === 2);
    return token.length === 2 ? `${token.charAt(0)}[` : token;
  });
}

/** Removes ` : Type` and reads the type with `parse`. */
export function eraseAnnotationWith<T>(erasure: Erasure, annotation: SyntaxNode, parse: Parse<T>): T | undefined {
  erasure.remove(annotation);
  // A keyword's default follows its label directly: `retries: : Integer = 3` is `retries: 3`.
  if (erasure.text[erasure.blanksBefore(annotation.startIndex) - 1] === ":") {
    const equals = matchAt(EQUALS, erasure.text, annotation.endIndex)?.[0] ?? "";
    if (equals) erasure.replace({ start: annotation.endIndex, end: annotation.endIndex + equals.length }, "");
  }
  const { text } = erasure;
  const colon = annotation.startIndex;
  const span = { start: erasure.blanksAfter(colon + 1), end: annotation.endIndex };
  if (span.end <= span.start || matchAt(LINE_END, text, span.start)) {
    erasure.report({ start: colon, end: colon + 1 }, "Expected a type after `:`, on the same line");
    return undefined;
  }
  const gap = { start: erasure.blanksBefore(colon), end: span.start };
  if (gap.end === colon + 1 || (gap.start === colon && !followsVariableSigil(text, colon))) {
    const message = `An annotation's colon has a space on each side: write \` : ${erasure.slice(span).split("\n", 1)[0]}\``;
    erasure.problems.push(misspelling(gap, message, " : "));
  }
  return readSyntax(erasure, span, parse);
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
