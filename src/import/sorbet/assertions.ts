import { alternatives, hasUntyped } from "../../check/relations/alternatives.js";
import { isSubtype, overlaps } from "../../check/relations/subtype.js";
import { isDeclaringWrite } from "../../frameworks/sorbet/assertions.js";
import { callOnT } from "../../frameworks/sorbet/vocabulary.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { endOf, walk } from "../../frontend/ruby/walk.js";
import { option } from "../../index/literal-nodes.js";
import type { TypeSyntax } from "../../signatures/ast.js";
import { insertion, type TextEdit } from "../../source/edits.js";
import { indentationAt, lineStartAt, nextLineAt } from "../../source/lines.js";
import type { Type } from "../../types/type.js";
import { checkedTypeOf, type Importing, type Move } from "../move.js";
import { acceptsEverything, testedPart } from "./run-time-test.js";
import { commentsIn, scopeAround, spanOf, spelled } from "./text.js";

/** What goes before and after a value in place of the call around it, with and without Gloss's types. */
interface Wrapping {
  readonly depth: number;
  readonly closing: string;
}

/** `T.let`, `T.cast`, `T.must`, `T.unsafe`, `T.absurd` and `T.bind`. */
export function assertionMove(importing: Importing, call: ruby.CallNode): Move | undefined {
  const [value] = argumentNodes(call);
  if (!value || value instanceof ruby.SplatNode || value instanceof ruby.KeywordHashNode || call.block)
    return undefined;
  const { assertions, variables } = importing.file.annotations;
  const write = importing.parentOf(call);
  const declared = callOnT(call) === "let" && isDeclaringWrite(write) && variables.get(write.location.startOffset);
  if (declared) return declarationMove(importing, call, value, write, declared);
  const type = assertions.get(endOf(call.location))?.type;
  switch (callOnT(call)) {
    case "must":
      return unwrap(importing, call, value, { depth: 1, closing: ")!" });
    case "unsafe":
      return unwrap(importing, call, value, { depth: 1, closing: " : untyped)" });
    case "absurd":
      return unwrap(importing, call, value, { depth: 1, closing: " : bot)!" });
    case "let":
    case "cast":
    case "assert_type!":
      return (
        type && unwrap(importing, call, value, viaUntyped(importing, value, type, assertion(importing, call, type)))
      );
    case "bind":
      return bindMove(importing, call);
    default:
      return undefined;
  }
}

function viaUntyped(importing: Importing, value: ruby.Node, type: TypeSyntax, { depth, closing }: Wrapping): Wrapping {
  return canNeverBe(importing, value, checkedTypeOf(importing, value), type)
    ? { depth: depth + 1, closing: ` : untyped)${closing}` }
    : { depth, closing };
}

/** Sorbet casts between any two types. Gloss does so only by way of `untyped`. */
export function canNeverBe(importing: Importing, value: ruby.Node, given: Type | undefined, type: TypeSyntax): boolean {
  const { environment } = importing;
  const wanted = environment.resolveType(type, scopeAround(importing, value));
  return given !== undefined && !overlaps(environment, given, wanted) && !overlaps(environment, wanted, given);
}

function wasChecked(importing: Importing, call: ruby.CallNode, type: TypeSyntax): boolean {
  if (option(argumentNodes(call), "checked") instanceof ruby.FalseNode) return false;
  return !acceptsEverything(importing.environment, type, scopeAround(importing, call));
}

function assertion(importing: Importing, call: ruby.CallNode, type: TypeSyntax): Wrapping {
  const whole = spelled(importing, call, type);
  if (!wasChecked(importing, call, type)) return { depth: 1, closing: ` : ${whole})` };
  const tested = testedPart(importing, type, scopeAround(importing, call));
  if (tested === type) return { depth: 1, closing: ` : ${whole})!` };
  return { depth: 2, closing: ` : ${spelled(importing, call, tested)})! : ${whole})` };
}

/** `@x = T.let(value, T)` becomes `@x : T = value`. The test at run time stays unless the checker proves it needless. */
function declarationMove(
  importing: Importing,
  call: ruby.CallNode,
  value: ruby.Node,
  write: ruby.Node,
  type: TypeSyntax,
): Move | undefined {
  const { environment, file } = importing;
  const scope = scopeAround(importing, call);
  const tested = testedPart(importing, type, scope);
  const given = checkedTypeOf(importing, value);
  const wanted = environment.resolveType(tested, scope);
  const isProven =
    given !== undefined &&
    !hasUntyped(given) &&
    (given.kind === "nil" || !hasUntyped(wanted)) &&
    isSubtype(environment, given, wanted);
  // In `@x ||= T.let(value, T.nilable(T))` the nil is that of the variable, before it is set.
  const mayBeNil = given && alternatives(environment, given).some((each) => each.kind === "nil" && !each.implicit);
  const isMemo = write instanceof ruby.InstanceVariableOrWriteNode || write instanceof ruby.ClassVariableOrWriteNode;
  const present = isMemo && type.kind === "optional" && !mayBeNil ? type.type : undefined;
  const test = ` : ${spelled(importing, call, tested)})!`;
  const checked: Wrapping = present
    ? { depth: 2, closing: `${test} : ${spelled(importing, call, present)})` }
    : { depth: 1, closing: test };
  const wrapping = isProven || !wasChecked(importing, call, type) ? { depth: 0, closing: "" } : checked;
  const name =
    write instanceof ruby.ConstantPathWriteNode ? write.target.location : "nameLoc" in write ? write.nameLoc : null;
  const move = unwrap(importing, call, value, wrapping);
  if (!move || !name) return undefined;
  return { ...move, edits: [insertion(file.spanOf(name).end, ` : ${spelled(importing, call, type)}`), ...move.edits] };
}

/** Gloss has no syntax for the type of `self`, but reads it from a comment. */
function bindMove(importing: Importing, call: ruby.CallNode): Move | undefined {
  const { text, annotations } = importing.file;
  const type = annotations.locals.find(({ at }) => at === call.location.startOffset)?.type;
  const body = importing.parentOf(call);
  const span = spanOf(importing, call);
  const isAlone =
    text.slice(lineStartAt(text, span.start), nextLineAt(text, span.end)).trim() === text.slice(span.start, span.end);
  if (!type || !isAlone || !(body instanceof ruby.StatementsNode) || body.body.at(-1) === call) return undefined;
  const rewrites = [{ span, text: `# @type self: ${spelled(importing, call, type)}` }];
  return { origin: "sorbet", edits: [], rewrites };
}

function unwrap(
  importing: Importing,
  call: ruby.CallNode,
  value: ruby.Node,
  { depth, closing }: Wrapping,
): Move | undefined {
  const { text } = importing.file;
  const [whole, inner] = [spanOf(importing, call), spanOf(importing, value)];
  const [before, after] = [
    { start: whole.start, end: inner.start },
    { start: inner.end, end: whole.end },
  ];
  const isBroken = text.slice(after.start, after.end).includes("\n");
  const holdsComment = commentsIn(importing, before).length + commentsIn(importing, after).length > 0;
  // The lines of a heredoc lie between its opening and the rest of the call.
  if (holdsComment || (isBroken && /<<[-~]?["'`]?\w/.test(text.slice(lineStartAt(text, inner.end), inner.end))))
    return undefined;
  return {
    origin: "sorbet",
    rewrites: [{ span: before, text: "(".repeat(depth) }],
    edits: [{ span: after, text: closing }],
    withoutTypes: [{ span: after, text: ")".repeat(depth) }],
    layout: outdent(importing, call, value),
  };
}

/** A value that stood on lines of its own moves left with them, unless that would change a string. */
function outdent(importing: Importing, call: ruby.Node, value: ruby.Node): TextEdit[] {
  const { text } = importing.file;
  const { start, end } = spanOf(importing, value);
  const extra = indentationAt(text, start).length - indentationAt(text, spanOf(importing, call).start).length;
  let holdsText = /<<[-~]?["'`]?\w/.test(text.slice(start, end));
  walk(value, (node) => {
    const isText = "unescaped" in node || "parts" in node;
    holdsText ||= isText && node.location.slice().includes("\n");
  });
  const edits: TextEdit[] = [];
  for (let line = nextLineAt(text, start); extra > 0 && !holdsText && line < end; line = nextLineAt(text, line)) {
    if (text.slice(line, line + extra) === " ".repeat(extra))
      edits.push({ span: { start: line, end: line + extra }, text: "" });
  }
  return edits;
}
