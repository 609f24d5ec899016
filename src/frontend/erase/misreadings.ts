import { literalRanges } from "../ruby/literals.js";
import { ArgumentsNode, ConstantWriteNode, InNode, type Node, StatementsNode, WhenNode } from "../ruby/nodes.js";
import { childrenOf, endOf, walk } from "../ruby/walk.js";
import { countAtMost } from "../../source/sorted.js";
import type { Span } from "../../source/span.js";
import { type Edit, EditedText } from "./edits.js";
import type { Reading } from "./reading.js";

const HEREDOC = /<<[-~]?[^\s=]/g;

/** Bounded, to spare the matcher's stack. */
const NUMBERS = /(?<=,)(?:\s*-?\d+,){100,1000}/g;

/** The text with long lists of numbers blanked. Generated parsers hold megabytes of them, and no annotation can be among them. */
export function withoutTables(text: string): string {
  return text.replace(NUMBERS, (numbers) => numbers.replace(/[^\r\n]/g, " "));
}

export function firstErrorOffset(reading: Reading): number | undefined {
  const [error] = reading.errors;
  return error && reading.spanOf(error.location).start;
}

/** The edits that removed text from what Prism knows to be a literal. */
export function editsInLiterals(reading: Reading): Edit[] {
  const { edits, text } = reading.erasure;
  if (edits.length === 0) return [];
  // A heredoc's body lies outside the nodes that hold it, so the search goes by its opening.
  const heredocs = Array.from(text.matchAll(HEREDOC), ({ index }) => index);
  const places = [...edits.map(({ span }) => span.start), ...heredocs].map((offset) => reading.byteOffsetOf(offset));
  const literals = literalRanges(
    reading.program,
    places.sort((a, b) => a - b),
  );
  const starts = literals.map(({ startOffset }) => startOffset);
  return edits.filter(({ span }) => {
    const at = reading.byteOffsetOf(span.start);
    const literal = literals[countAtMost(starts, at) - 1];
    return span.end > span.start && literal !== undefined && at <= endOf(literal);
  });
}

/**
 * The text with the plain Ruby before Prism's first error reduced to what tree-sitter cannot misread: an expression becomes `0`,
 * and what a literal holds becomes underscores. Every offset stays the same.
 */
export function simplifiedView(reading: Reading): string {
  const { erasure } = reading;
  const limit = firstErrorOffset(reading) ?? Infinity;
  const edits: Edit[] = literalRanges(reading.program)
    .map((range) => reading.spanOf(range))
    .filter(({ start }) => start <= limit)
    .map((span) => ({ span, text: erasure.slice(span).replace(/[^\r\n]/g, "_") }));
  const kept = offsetsToKeep(reading);
  const isPlain = ({ start, end }: Span): boolean =>
    end <= limit && end - start > 1 && countAtMost(kept, start - 1) === countAtMost(kept, end);
  const replaced = new Set<Node>();
  walk(reading.program, (node) => {
    if (replaced.has(node)) return false;
    for (const expression of expressionsOf(node)) {
      const span = reading.spanOf(expression.location);
      // An enum counts its constants.
      if (!isPlain(span) || expression instanceof ConstantWriteNode) continue;
      replaced.add(expression);
      edits.push({ span, text: " 0".padEnd(span.end - span.start) });
    }
    return true;
  });
  return new EditedText(erasure.text, edits).text;
}

/** Where Gloss's forms are, and what reaches beyond its expression: a heredoc, or an anonymous block passed on. */
function offsetsToKeep(reading: Reading): number[] {
  const { erasure } = reading;
  const misplaced = new Set(editsInLiterals(reading));
  const reaching = Array.from(erasure.text.matchAll(/<<[-~]?["'`\w]|&\s*\)/g), ({ index }) => index);
  return [...erasure.edits.filter((edit) => !misplaced.has(edit)).map(({ span }) => span.start), ...reaching].sort(
    (a, b) => a - b,
  );
}

function expressionsOf(node: Node): readonly Node[] {
  if (node instanceof StatementsNode || node instanceof ArgumentsNode) return childrenOf(node);
  if (node instanceof WhenNode) return node.conditions;
  if (node instanceof InNode) return [node.pattern];
  if ("predicate" in node) return node.predicate ? [node.predicate] : [];
  return "equalLoc" in node || "operatorLoc" in node ? valueOf(node) : [];
}

function valueOf(node: Node): Node[] {
  const value = "value" in node ? node.value : undefined;
  return childrenOf(node).filter((child) => child === value);
}
