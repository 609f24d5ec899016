import {
  BeginNode,
  BlockNode,
  CallNode,
  CaseMatchNode,
  CaseNode,
  ClassNode,
  DefNode,
  ForNode,
  IfNode,
  LambdaNode,
  ModuleNode,
  type Node,
  SingletonClassNode,
  UnlessNode,
  UntilNode,
  WhileNode,
} from "../../ruby/nodes.js";
import type { ByteRange } from "../../ruby/parsed-file.js";
import { endOf, walk } from "../../ruby/walk.js";
import { Lines } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { INTERFACE_HOLDS } from "../declarations.js";
import { emptySpan } from "../edits.js";
import { NO_BODY } from "../methods.js";
import type { Reading } from "../reading.js";
import { withoutDot } from "./dangling-dots.js";
import { indentOf, type Repair } from "./repair.js";

// Ruby notices a missing or extra `end` only at the end of the file. Indentation shows where it belongs.

/** Code that is indented unusually gives false leads, each of which costs a parse. */
const MAX_LEADS = 3;
const CONTINUES_CONSTRUCT = /^\s*(?:#|$|[)\]]|(?:else|elsif|when|in|rescue|ensure)\b)/;
const BODILESS_DEF = /^\s*(?:\w+ )*(?:abstract|overload) def /;
const INTERFACE = /^([ \t]*)interface [A-Z].*\r?\n((?:\1[ \t].*\r?\n|\s*\n)*)/gm;

interface Construct {
  readonly opening: Span;
  /** Empty if it is missing. */
  readonly closing: Span;
}

export function* unbalancedEnds(reading: Reading): Generator<Repair> {
  const { text } = reading.erasure;
  const lines = new Lines(text);
  const isShort = reading.errors.some(({ message }) => message.includes("`end`"));
  const isOver = reading.errors.some(({ message }) => message.includes("'end'"));
  const constructs: Construct[] = [];
  const danglingDots: Span[] = [];
  walk(reading.program, (node) => {
    const [opening, written] = keywordsOf(node);
    // Prism gives some missing `end`s no place. A modifier has none either, but does not start its node.
    const isOpen = opening?.startOffset === node.location.startOffset;
    const closing = written ?? (isOpen ? { startOffset: endOf(node.location), length: 0 } : undefined);
    if (opening && closing) constructs.push({ opening: reading.spanOf(opening), closing: reading.spanOf(closing) });
    if (
      node instanceof CallNode &&
      node.callOperatorLoc &&
      node.messageLoc &&
      /^(end|def|if|unless|case|while)$/.test(node.name)
    ) {
      const dot = reading.spanOf(node.callOperatorLoc);
      if (lines.lineOf(dot.start) < lines.lineOf(reading.spanOf(node.messageLoc).start)) danglingDots.push(dot);
    }
  });
  for (const span of danglingDots.slice(0, MAX_LEADS)) yield withoutDot(text, span);
  const indentAt = ({ start }: Span): number => indentOf(lines.textOf(lines.lineOf(start)));
  const startsLine = (span: Span): boolean => lines.positionOf(span.start).column === indentAt(span);
  const closed = constructs
    .filter(({ closing }) => closing.end > closing.start)
    .sort((a, b) => a.closing.start - b.closing.start);
  const offsetBy = (sign: number): Construct[] =>
    closed.filter(
      ({ opening, closing }) => startsLine(closing) && Math.sign(indentAt(closing) - indentAt(opening)) === sign,
    );
  if (isShort) {
    // A mistake in the first line, as in `def 1st = 1`, also leaves a construct open.
    const [error] = reading.errors;
    const brokenLine =
      error && !/end-of-input|`end`/.test(error.message) ? lines.lineOf(reading.spanOf(error.location).start) : -1;
    const open = constructs
      .filter(({ opening, closing }) => closing.end === closing.start && lines.lineOf(opening.start) !== brokenLine)
      .reverse();
    for (const { opening } of [...offsetBy(-1).slice(0, MAX_LEADS), ...open.slice(0, 1)])
      yield addEnd(text, lines, opening);
  }
  if (isOver) {
    yield* bodiesInInterfaces(text);
    for (const { closing } of offsetBy(1).slice(0, MAX_LEADS)) yield removeEnd(lines, closing);
    const extra = reading.errors.find(({ message }) => message.startsWith("unexpected 'end', ignoring"));
    if (extra && extra === reading.errors[0]) yield removeEnd(lines, reading.spanOf(extra.location));
  }
}

function keywordsOf(node: Node): readonly [opening?: ByteRange | null, closing?: ByteRange | null] {
  if (node instanceof DefNode) return node.equalLoc ? [] : [node.defKeywordLoc, node.endKeywordLoc];
  if (node instanceof ClassNode || node instanceof SingletonClassNode)
    return [node.classKeywordLoc, node.endKeywordLoc];
  if (node instanceof ModuleNode) return [node.moduleKeywordLoc, node.endKeywordLoc];
  if (node instanceof IfNode) return node.ifKeywordLoc?.slice() === "if" ? [node.ifKeywordLoc, node.endKeywordLoc] : [];
  if (node instanceof UnlessNode) return [node.unlessKeywordLoc, node.endKeywordLoc];
  if (node instanceof CaseNode || node instanceof CaseMatchNode) return [node.caseKeywordLoc, node.endKeywordLoc];
  if (node instanceof BeginNode) return [node.beginKeywordLoc, node.endKeywordLoc];
  if (node instanceof ForNode) return [node.forKeywordLoc, node.endKeywordLoc];
  if (node instanceof WhileNode) return [node.whileKeywordLoc, node.endKeywordLoc];
  if (node instanceof UntilNode) return [node.untilKeywordLoc, node.endKeywordLoc];
  const isBlock = node instanceof BlockNode || node instanceof LambdaNode;
  return isBlock && node.openingLoc.slice() === "do" ? [node.openingLoc, node.closingLoc] : [];
}

function addEnd(text: string, lines: Lines, opening: Span): Repair {
  let last = lines.lineOf(opening.start);
  const indent = indentOf(lines.textOf(last));
  for (let line = last + 1; line < lines.count; line++) {
    const written = lines.textOf(line);
    if (indentOf(written) > indent) last = line;
    else if (!CONTINUES_CONSTRUCT.test(written)) break;
    else if (indentOf(written) === indent && !written.trimStart().startsWith("#")) last = line;
  }
  const edits = [
    {
      span: emptySpan(lines.endOf(last)),
      text: `${/\r?\n/.exec(text)?.[0] ?? "\n"}${lines.textOf(lines.lineOf(opening.start)).slice(0, indent)}end`,
    },
  ];
  const message = `This \`${text.slice(opening.start, opening.end)}\` has no \`end\``;
  return { problem: { span: opening, message, fix: { title: "Add `end`", edits } }, edits };
}

function removeEnd(lines: Lines, span: Span): Repair {
  const { line, column } = lines.positionOf(span.start);
  let opener = line - 1;
  while (opener > 0 && (indentOf(lines.textOf(opener)) > column || CONTINUES_CONSTRUCT.test(lines.textOf(opener))))
    opener--;
  const message = BODILESS_DEF.test(lines.textOf(opener)) ? NO_BODY : "This `end` closes nothing";
  return { problem: { span, message }, edits: [{ span, text: "" }] };
}

function* bodiesInInterfaces(text: string): Generator<Repair> {
  for (const { 0: whole, 2: body = "", index } of text.matchAll(INTERFACE)) {
    const span = { start: index + whole.length - body.length, end: index + whole.length };
    const end = body.search(/(?<=(?:^|;)[ \t]*)end\b/m);
    if (end === -1) continue;
    yield {
      problem: { span: { start: span.start + end, end: span.start + end + "end".length }, message: INTERFACE_HOLDS },
      edits: [{ span, text: "" }],
    };
    return;
  }
}
