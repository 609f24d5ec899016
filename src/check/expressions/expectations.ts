import type { Declared } from "../../resolve/environment.js";
import type { Code } from "../../diagnostics/codes.js";
import type { Note } from "../../diagnostics/diagnostic.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { NIL } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import { printLiteral } from "../../types/print.js";
import type { RecordType, Type } from "../../types/type.js";
import type { Checker, FlowEdge } from "../checker.js";
import { declaredHere } from "../messages.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { asStrict } from "../relations/contents.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { publicOverloads } from "../relations/overloads.js";
import { isSubtype, unmetMethod } from "../relations/subtype.js";
import { hasExplicitNil } from "../relations/widen.js";
import { branchesOf } from "../syntax.js";
import { isAsserted } from "./is-asserted.js";
import { reportUnassignedValue } from "./unset-variables.js";

/** A written type that a value must have. */
export interface Expectation {
  readonly type: Type;
  readonly code: Code;
  /** The start of the message, which the type completes: "`size` must return". */
  readonly lead: string;
  readonly notes: readonly Note[];
}

/** What an annotation asks of the values of a variable. `source` is given if the annotation stands elsewhere. */
export function declaredAs(name: string, type: Type, source?: Declared): Expectation {
  const label = `\`${name}\``;
  const notes = source ? declaredHere(label, source) : [];
  return { type, code: "assignment-type", lead: `${label} is declared as`, notes };
}

/** Tells the lambdas in an expression what they are wanted as, which types their parameters. */
export function hint(checker: Checker, node: ruby.Node | null | undefined, wanted: Type): void {
  if (!node || wanted.kind === "untyped") return;
  const members = alternatives(checker.environment, wanted);
  if (node instanceof ruby.CallNode && checker.file.annotations.typeCalls.has(node)) {
    hint(checker, node.arguments_?.arguments_[0], wanted);
  } else if (
    node instanceof ruby.LambdaNode ||
    (node instanceof ruby.CallNode && node.block instanceof ruby.BlockNode)
  ) {
    const [proc, other] = members.filter((member) => member.kind === "proc");
    if (proc && !other) checker.hints.set(node, proc);
  } else if (node instanceof ruby.CallNode && node.name === "freeze") {
    hint(checker, node.receiver, wanted);
  } else if (node instanceof ruby.ArrayNode || node instanceof ruby.HashNode) {
    const contents = members.find((member) => member.kind === "instance")?.args.at(-1);
    for (const element of contents ? node.elements : []) {
      hint(checker, element instanceof ruby.AssocNode ? element.value : element, contents ?? wanted);
    }
  } else for (const branch of branchesOf(node) ?? []) hint(checker, branch, wanted);
}

/** Checks the value of an expression that has been walked, and reports on the very branch that is wrong. */
export function expectValue(checker: Checker, node: ruby.Node, expectation: Expectation): void {
  const type = checker.typeSeen(node);
  if (checker.isReporting && type.kind === "untyped") {
    const last = node instanceof ruby.StatementsNode ? node.body.at(-1) : node;
    if (last) reportUnassignedValue(checker, last, expectation.type);
  }
  if (!checker.isReporting || (type.kind !== "union" && fits(checker, type, expectation.type))) return;
  const branches = isAsserted(checker, node) ? undefined : branchesOf(node);
  if (!branches) return expectType(checker, node.location, type, expectation);
  const written = branches.filter((branch) => branch !== null);
  for (const branch of written) expectValue(checker, branch, expectation);
  const fallsThrough =
    written.length < branches.length &&
    hasExplicitNil(type) &&
    !written.some((branch) => hasExplicitNil(checker.typeSeen(branch)));
  if (fallsThrough && !isSubtype(checker.environment, NIL, expectation.type)) {
    const gap = checker.unhandled.get(node);
    const message = `${expectation.lead} ${checker.show(expectation.type)}, but this is \`nil\` when no branch gives a value${gap ? `, as for ${checker.show(gap, true)}` : ""}`;
    checker.report(keywordOf(node), expectation.code, message, expectation);
  }
}

function keywordOf(node: ruby.Node): ByteRange {
  if (node instanceof ruby.IfNode) return node.ifKeywordLoc ?? node.location;
  if (node instanceof ruby.UnlessNode) return node.unlessKeywordLoc;
  return node instanceof ruby.CaseNode || node instanceof ruby.CaseMatchNode ? node.caseKeywordLoc : node.location;
}

/** Checks each live way out of a method or lambda. `otherwise` is blamed for one that has no expression. */
export function expectEdges(
  checker: Checker,
  edges: readonly FlowEdge[],
  otherwise: ByteRange,
  expectation: Expectation,
): void {
  for (const { flow, type, node, jump } of edges) {
    if (flow.reach !== "live") continue;
    if (node) expectValue(checker, node, expectation);
    else expectType(checker, jump?.location ?? otherwise, type, expectation);
  }
}

function fits({ environment }: Checker, type: Type, wanted: Type): boolean {
  return type.kind !== "nil" && isSubtype(environment, asStrict(type), wanted);
}

export function expectType(checker: Checker, range: ByteRange, type: Type, expectation: Expectation): void {
  if (!checker.isReporting) return;
  const { environment } = checker;
  if (!isSubtype(environment, type, expectation.type)) {
    const message = mismatchMessage(checker, expectation.lead, expectation.type, type);
    checker.report(range, expectation.code, message, expectation);
  } else if (checker.isAtLeast("strict") && !isSubtype(environment, asStrict(type), expectation.type)) {
    checker.report(
      range,
      "possibly-nil",
      mismatchMessage(checker, expectation.lead, expectation.type, type),
      expectation,
    );
  }
}

export function mismatchMessage(checker: Checker, lead: string, wanted: Type, found: Type): string {
  const members = alternatives(checker.environment, wanted);
  const wantsLiteral = members.some(({ kind }) => kind === "literal" || kind === "enumMember");
  return `${lead} ${checker.show(wanted)}, but this is ${checker.show(found, wantsLiteral)}${reason(checker, wanted, found)}`;
}

/** Advice for the commonest mismatches. */
function adviceFor(wanted: string, shown: string, found: Type): string | undefined {
  if (wanted === "`bool`" && /^`(bool|Integer|MatchData)\?`$/.test(shown)) return "add `!!`, or declare it `boolish`";
  if (wanted === "`IO`" && shown === "`StringIO`") return "declare it `IO | StringIO`";
  if (wanted !== "`Float`" || !shown.startsWith("`Integer")) return undefined;
  return found.kind === "literal"
    ? `write \`${printLiteral(found.literal)}.0\``
    : "call `to_f`, or declare it `Numeric`";
}

function reason(checker: Checker, wanted: Type, found: Type): string {
  const { environment } = checker;
  const advice = adviceFor(checker.show(wanted), checker.show(found), found);
  if (advice) return `; ${advice}`;
  const present = filterType(environment, found, IS_NIL.failed);
  if (present !== found && present.kind !== "bot" && !hasUntyped(found) && isSubtype(environment, present, wanted)) {
    return ", which may be nil";
  }
  const members = alternatives(environment, wanted).filter(({ kind }) => kind !== "nil");
  const [only] = members.length === 1 ? members : [];
  if (only?.kind === "interface" && present.kind !== "union" && present.kind !== "bot") {
    const name = unmetMethod(environment, present, only);
    if (name === undefined) return "";
    const exists = findMember(environment, present, name) ?? publicOverloads(environment, present, name)[0];
    return exists ? `, whose \`${name}\` does not fit` : `, which has no \`${name}\``;
  }
  if (only?.kind === "record" && present.kind === "record") return recordReason(checker, only, present);
  if (present.kind !== "literal") return "";
  const choices = members.flatMap((member) => (member.kind === "literal" ? [printLiteral(member.literal)] : []));
  return didYouMean(printLiteral(present.literal), choices);
}

function recordReason(checker: Checker, wanted: RecordType, found: RecordType): string {
  const fieldIn = (record: RecordType, key: string): Type | undefined =>
    record.fields.find((field) => literalKey(field.key) === key)?.type;
  const extra = found.fields.find(({ key }) => !fieldIn(wanted, literalKey(key)));
  if (extra && found.fresh) {
    const keys = wanted.fields.map(({ key }) => printLiteral(key));
    return `, with the unknown key \`${printLiteral(extra.key)}\`${didYouMean(printLiteral(extra.key), keys)}`;
  }
  for (const { key, type, optional } of wanted.fields) {
    const given = fieldIn(found, literalKey(key));
    if (!given && !optional) return `, which lacks the key \`${printLiteral(key)}\``;
    if (given && !isSubtype(checker.environment, given, type)) {
      return `, whose \`${printLiteral(key)}\` is ${checker.show(given)}`;
    }
  }
  return "";
}
