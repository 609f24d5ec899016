import * as ruby from "../ruby/nodes.js";
import { BOT, IMPLICIT_NIL, NIL, UNTYPED } from "../types/construct.js";
import type { Type } from "../types/type.js";
import { runLambda } from "./calls/lambdas.js";
import type { Checker, Way } from "./checker.js";
import { spreadElement } from "./destructuring.js";
import type { Flow } from "./flow/flow.js";
import { narrow } from "./flow/references.js";
import { reportMissingCases } from "./patterns/exhaustiveness.js";
import { anyOf, caseTest, filterType, keep, NO_TEST, type Test } from "./relations/filters.js";
import { alternatives, hasUntyped } from "./relations/shape.js";
import { withoutImplicitNil } from "./relations/widen.js";

/** Follows `elsif` with a loop, since generated code has very long chains. */
export function checkIf(checker: Checker, node: ruby.IfNode): Type {
  const ways: Way[] = [];
  let rest: ruby.Node | null = node;
  for (; rest instanceof ruby.IfNode; rest = rest.subsequent) {
    const { truthy, falsy } = checker.test(rest.predicate);
    ways.push(checker.follow(truthy, rest.statements));
    checker.flow = falsy;
  }
  return checker.meet([...ways, checker.follow(checker.flow, rest)]);
}

export function checkUnless(checker: Checker, node: ruby.UnlessNode): Type {
  const { truthy, falsy } = checker.test(node.predicate);
  return checker.meet([checker.follow(falsy, node.statements), checker.follow(truthy, node.elseClause)]);
}

export function checkCase(checker: Checker, node: ruby.CaseNode): Type {
  const { environment } = checker;
  const { predicate } = node;
  const subject = predicate ? checker.typeOf(predicate) : UNTYPED;
  let remaining = subject;
  const ways: Way[] = [];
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
      return entry;
    });
    const onward = checker.flow;
    ways.push(checker.follow(checker.merge(entries), clause.statements));
    checker.flow = onward;
  }
  if (node.elseClause) return checker.meet([...ways, checker.follow(checker.flow, node.elseClause)]);
  const missing = alternatives(environment, remaining).filter(({ kind }) => kind === "enumMember");
  const isOverEnum = alternatives(environment, subject).every(({ kind }) => kind === "enumMember" || kind === "nil");
  if (isOverEnum && missing.length > 0) reportMissingCases(checker, node, missing);
  const onlyImplicitNilRemains = remaining !== subject && remaining.kind === "nil" && remaining.implicit;
  // Once reported, the gap should not also show up as a stray nil.
  const isReported = isOverEnum && missing.length > 0 && checker.isAtLeast("default");
  // The clauses may well cover all that an untyped subject can be.
  const mayBeCovered = onlyImplicitNilRemains || (predicate !== null && hasUntyped(subject));
  const fallthrough = isReported ? BOT : mayBeCovered ? IMPLICIT_NIL : NIL;
  return checker.meet([...ways, { flow: checker.flow, type: fallthrough }]);
}

function whenTest(checker: Checker, condition: ruby.Node, subject: Type): Test {
  const { environment } = checker;
  if (
    condition instanceof ruby.LambdaNode &&
    checker.file.annotations.subjectCalls.has(condition.location.startOffset)
  ) {
    runLambda(checker, condition, [checker.isAtLeast("strict") ? subject : withoutImplicitNil(subject)]);
    return NO_TEST;
  }
  if (!(condition instanceof ruby.SplatNode)) return caseTest(environment, checker.typeOf(condition));
  const list = checker.typeOf(condition.expression);
  if (list.kind === "tuple") return anyOf(list.elements.map((element) => caseTest(environment, element)));
  return { passed: caseTest(environment, spreadElement(checker, list)).passed, failed: keep };
}
