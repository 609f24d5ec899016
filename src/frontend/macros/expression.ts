import type { Location, Node, ProgramNode } from "../ruby/nodes.js";
import type { ParseResult } from "../ruby/prism.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";
import { limitError, MacroError, MAX_NESTING } from "./limits.js";

export type RubyParser = (text: string) => ParseResult;

/** The Ruby inside one tag. */
export interface Expression {
  readonly node: Node;
  /** Where one of its nodes stands in the template. */
  spanOf(location: Location): Span;
}

export function nestingError(span?: Span): MacroError {
  return limitError("This macro expression is nested too deeply", MAX_NESTING, span);
}

/** Parses `text[span]` followed by `suffix`. Ruby reads `n -1` by whether `n` is a local, so they are declared first. */
export function parseExpression(
  parseRuby: RubyParser,
  text: string,
  span: Span,
  locals: readonly string[],
  suffix: string,
): Expression | MacroError {
  const prefix = `${locals.map((name) => `${name} = `).join("")}nil\n`;
  const source = prefix + text.slice(span.start, span.end) + suffix;
  const offsetOf = (byte: number): number =>
    Math.min(span.end, span.start + new ByteOffsets(source).toUnits(byte) - prefix.length);
  let parsed: ParseResult;
  try {
    parsed = parseRuby(source);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return nestingError(span);
  }
  const { errors } = parsed;
  const [, node, extra] = (parsed.value as ProgramNode).statements.body;
  if (errors[0]) return new MacroError(`This macro expression is not valid Ruby: ${errors[0].message}`, span);
  if (!node || extra) return new MacroError("Expected one expression here", span);
  return {
    node,
    spanOf: ({ startOffset, length }) => ({ start: offsetOf(startOffset), end: offsetOf(startOffset + length) }),
  };
}
