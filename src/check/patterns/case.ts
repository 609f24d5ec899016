import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, unwrapped } from "../../frontend/ruby/parts.js";
import { BOT, literal, NIL, union, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { runSubjectCall } from "../calls/lambdas.js";
import { promisedOperand, reportNeverAmong } from "../expressions/comparisons.js";
import { assumeMatch } from "../regexps/matches.js";
import type { Checker, FlowEdge } from "../checker.js";
import { spreadElement } from "../expressions/destructuring.js";
import type { Flow } from "../flow/flow.js";
import { narrow } from "../flow/narrowing.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { reportUnmatchedMember } from "./enum-members.js";
import { reportMissingCases } from "./exhaustiveness.js";
import {
  allCases,
  anyOf,
  caseTest,
  sealedCases,
  type Filter,
  filterType,
  keep,
  NO_TEST,
  type Test,
} from "../relations/filters.js";
import { isListedInstance } from "../relations/sealed.js";
import { anyInstance } from "../relations/shape.js";
import { isSubtype } from "../relations/subtype.js";
import { withoutImplicitNil } from "../relations/widen.js";
import { patternTest } from "./ranges.js";
import { softNil } from "../leniency/soft-nil.js";

export function checkCase(checker: Checker, node: ruby.CaseNode): Type {
  const { environment } = checker;
  const { predicate } = node;
  const subject = predicate ? checker.typeOf(predicate) : UNTYPED;
  reportUnmatchedMember(checker, node, subject);
  const operand = promisedOperand(checker, { type: subject, node: predicate });
  let remaining = subject;
  let likely = predicate && !node.elseClause ? likelyValues(checker, predicate, subject) : subject;
  const edges: FlowEdge[] = [];
  for (const clause of node.conditions) {
    if (!(clause instanceof ruby.WhenNode)) continue;
    const entries = clause.conditions.map((condition): Flow => {
      if (!predicate) {
        const { truthy, falsy } = checker.test(condition);
        checker.flow = falsy;
        return truthy;
      }
      const test = whenTest(checker, condition, remaining);
      const entry = checker.flow.copy();
      checker.seen.set(predicate, remaining);
      narrow(checker, entry, predicate, test.passed);
      narrow(checker, checker.flow, predicate, test.failed);
      remaining = filterType(environment, remaining, test.failed);
      if (!node.elseClause) likely = filterType(environment, likely, test.failed);
      if (clause.conditions.length === 1) assumeMatch(checker, entry, checker.typeSeen(condition));
      reportNeverAmong(checker, operand, clause.conditions, condition);
      return entry;
    });
    const onward = checker.flow;
    edges.push(checker.follow(checker.merge(entries), clause.statements));
    checker.flow = onward;
  }
  if (node.elseClause) return checker.meet([...edges, checker.follow(checker.flow, node.elseClause)]);
  const members = alternatives(environment, subject).filter(({ kind }) => kind !== "nil");
  const isClosed = members.every(
    (member) => member.kind === "enumMember" || (checker.file.language === "gloss" && sealedCases(environment, member)),
  );
  const left = isClosed && predicate ? allCases(environment, remaining) : [];
  // A class's listed instances need not all be handled, unless the code asserts that no value is left.
  const missing = left.filter((member) => member.kind !== "nil" && !isListedInstance(member));
  reportMissingCases(checker, node, missing);
  const onlyImplicitNilRemains = remaining !== subject && remaining.kind === "nil" && remaining.implicit;
  // Once reported, the gap should not also show up as a stray nil.
  const isReported = missing.length > 0 && checker.isAtLeast("default");
  // The clauses may well cover all that an untyped subject can be.
  const mayBeCovered =
    onlyImplicitNilRemains || (predicate !== null && (hasUntyped(subject) || likely.kind === "bot" || spansAll(node)));
  if (remaining !== subject) checker.unhandled.set(node, remaining);
  const fallthrough = isReported ? BOT : mayBeCovered ? softNil("likely-covered") : NIL;
  return checker.meet([...edges, { flow: checker.flow, type: fallthrough }]);
}

/** A `case` over more remainders than this has an `else`. */
const MAX_MODULUS = 16;

/** What the subject can be in this program, where its type allows more. */
function likelyValues(checker: Checker, predicate: ruby.Node, subject: Type): Type {
  const { environment } = checker;
  const call = unwrapped(predicate);
  const [operand] = call instanceof ruby.CallNode ? argumentNodes(call) : [];
  const modulus =
    call instanceof ruby.CallNode && call.name === "%" && operand instanceof ruby.IntegerNode ? operand.value : 0;
  const counted =
    modulus > 0 && modulus <= MAX_MODULUS ? Array.from({ length: modulus }, (_, index) => index) : undefined;
  const numbers = call instanceof ruby.CallNode && call.name === "<=>" ? [-1, 0, 1] : counted;
  return filterType(environment, subject, (member) => {
    if (member.kind !== "instance") return member;
    if (member.name === "Integer" && numbers) return union(numbers.map((value) => literal({ base: "Integer", value })));
    const heirs = environment.module(member.name)?.abstract ? environment.descendants(member.name) : [];
    const concrete = heirs.filter(({ name }) => !environment.module(name)?.abstract);
    return concrete.length > 0 ? union(concrete.map(({ name }) => anyInstance(environment, name))) : member;
  });
}

/** Ranges that are open at both ends are meant to leave no gap between. */
function spansAll({ conditions }: ruby.CaseNode): boolean {
  const tests = conditions.flatMap((clause) =>
    clause instanceof ruby.WhenNode ? clause.conditions.map(unwrapped) : [],
  );
  const ranges = tests.filter((test) => test instanceof ruby.RangeNode);
  return ranges.some(({ left }) => !left) && ranges.some(({ right }) => !right);
}

/** Keeps of each member what a test has `left` of the type that it was `given`. */
function partIn({ environment }: Checker, given: Type, left: Type): Filter {
  return (member) =>
    isSubtype(environment, member, left) || !isSubtype(environment, member, given)
      ? member
      : filterType(environment, left, (part) => (isSubtype(environment, part, member) ? part : BOT));
}

function whenTest(checker: Checker, condition: ruby.Node, subject: Type): Test {
  const { environment } = checker;
  if (
    condition instanceof ruby.LambdaNode &&
    checker.file.annotations.subjectCalls.has(condition.location.startOffset)
  ) {
    const given = checker.isAtLeast("strict") ? subject : withoutImplicitNil(subject);
    const verdict = runSubjectCall(checker, condition, given);
    const [passed, failed] = [verdict?.passed[0], verdict?.failed[0]];
    return passed && failed
      ? { passed: partIn(checker, given, passed), failed: partIn(checker, given, failed) }
      : NO_TEST;
  }
  if (!(condition instanceof ruby.SplatNode)) {
    checker.typeOf(condition);
    return patternTest(checker, condition);
  }
  const list = checker.typeOf(condition.expression);
  if (list.kind === "tuple") return anyOf(list.elements.map((element) => caseTest(environment, element)));
  return { passed: caseTest(environment, spreadElement(checker, list)).passed, failed: keep };
}
