import * as ruby from "../../frontend/ruby/nodes.js";
import { BOOL, NIL } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker, ConditionResult, FlowEdge } from "../checker.js";
import type { Flow } from "../flow/flow.js";
import { narrow } from "../flow/narrowing.js";
import { hasUntyped } from "../relations/alternatives.js";
import { allCases } from "../relations/filters.js";
import { reportUnmatchedMember } from "./enum-members.js";
import { reportMissingCases } from "./exhaustiveness.js";
import { bindCaptures, type Captures, checkPatternValues, type Split, splitByPattern } from "./pattern.js";
import { type Operand, promisedOperand, reportNeverAmong } from "../expressions/comparisons.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";

interface Attempted {
  readonly truthy: Flow;
  readonly falsy: Flow;
  readonly rest: Type;
}

/** Holds what is left of a subject against a pattern, and binds its variables where it matches. */
function attempt(checker: Checker, subject: ruby.Node, type: Type, pattern: ruby.Node): Attempted {
  checkPatternValues(checker, pattern);
  const captures: Captures = new Map();
  const { rest } = splitByPattern(checker, pattern, type, captures);
  const split = (member: Type): Split => splitByPattern(checker, pattern, member, new Map());
  const falsy = checker.flow.copy();
  checker.seen.set(subject, type);
  narrow(checker, falsy, subject, (member) => split(member).rest);
  narrow(checker, checker.flow, subject, (member) => split(member).matched);
  bindCaptures(checker, captures);
  return { truthy: checker.flow, falsy, rest };
}

/** `value in pattern`. */
export function matchOutcome(checker: Checker, node: ruby.MatchPredicateNode): ConditionResult {
  const type = checker.typeOf(node.value);
  const operand = promisedOperand(checker, { type, node: node.value });
  const before = checker.flow.copy();
  const { truthy, falsy } = attempt(checker, node.value, type, node.pattern);
  reportImpossibleChoices(checker, before, operand, node.pattern);
  return { type: checker.saw(node, BOOL), truthy, falsy };
}

/** `value => pattern`. Unless it can never match, it is the programmer's assertion. */
export function checkRequiredMatch(checker: Checker, node: ruby.MatchRequiredNode): Type {
  const type = checker.typeOf(node.value);
  const { reach } = checker.flow;
  const { rest } = attempt(checker, node.value, type, node.pattern);
  if (
    (reach === "live" && checker.flow.reach !== "live") ||
    (rest.kind !== "bot" && !checker.allows("required-match"))
  ) {
    checker.report(node.pattern.location, "non-exhaustive", `this pattern never matches ${checker.show(type)}`);
    checker.flow.reach = reach;
  }
  return NIL;
}

interface Clause {
  readonly pattern: ruby.Node;
  readonly guard?: ruby.IfNode | ruby.UnlessNode;
}

function clauseOf({ pattern }: ruby.InNode): Clause {
  const isGuarded = pattern instanceof ruby.IfNode || pattern instanceof ruby.UnlessNode;
  return isGuarded ? { pattern: pattern.statements?.body[0] ?? pattern.predicate, guard: pattern } : { pattern };
}

function choicesOf(pattern: ruby.Node): ruby.Node[] {
  return pattern instanceof ruby.AlternationPatternNode ? [...choicesOf(pattern.left), pattern.right] : [pattern];
}

/** `before` is the flow ahead of the match, since a pattern that cannot match has ruled out the present one. */
function reportImpossibleChoices(checker: Checker, before: Flow, subject: Operand, pattern: ruby.Node): void {
  const { flow } = checker;
  const choices = choicesOf(pattern);
  checker.flow = before;
  for (const choice of choices) reportNeverAmong(checker, subject, choices, choice);
  checker.flow = flow;
}

export function checkCaseMatch(checker: Checker, node: ruby.CaseMatchNode): Type {
  const { predicate } = node;
  if (!predicate) return NIL;
  let remaining = checker.typeOf(predicate);
  const operand = promisedOperand(checker, { type: remaining, node: predicate });
  reportUnmatchedMember(checker, node, remaining);
  const edges: FlowEdge[] = [];
  const branches = node.conditions.filter((condition) => condition instanceof ruby.InNode);
  for (const branch of branches) {
    const { pattern, guard } = clauseOf(branch);
    const before = checker.flow.copy();
    const { truthy, falsy, rest } = attempt(checker, predicate, remaining, pattern);
    reportImpossibleChoices(checker, before, operand, pattern);
    const outcome = guard && checker.test(guard.predicate);
    const entry = outcome ? (guard instanceof ruby.IfNode ? outcome.truthy : outcome.falsy) : truthy;
    edges.push(checker.follow(entry, branch.statements));
    checker.flow = guard ? before : falsy;
    if (!guard) remaining = rest;
  }
  if (node.elseClause) edges.push(checker.follow(checker.flow, node.elseClause));
  else if (checker.isReporting)
    reportMissingCases(checker, node, unhandled(checker, predicate, remaining, branches.map(clauseOf)));
  return checker.meet(edges);
}

/** The results of these operators are few, although their type is Integer. */
function isBounded(subject: ruby.Node): boolean {
  let found = false;
  walkOwnCode(subject, (node) => {
    found ||= node instanceof ruby.CallNode && ["%", "<=>", "&", "clamp", "divmod", "modulo"].includes(node.name);
  });
  return found;
}

/** The members that no clause can take, and those that the clauses take only in part. */
function unhandled(checker: Checker, subject: ruby.Node, remaining: Type, clauses: readonly Clause[]): readonly Type[] {
  if (hasUntyped(remaining)) return [];
  return allCases(checker.environment, remaining).filter((member) => {
    if (member.kind === "nil" && member.implicit && !checker.isAtLeast("strict")) return false;
    const takers = clauses
      .map(({ pattern, guard }) => ({ guard, ...splitByPattern(checker, pattern, member, new Map()) }))
      .filter(({ matched }) => matched.kind !== "bot");
    if (takers.length === 0 || (takers.length === 1 && takers[0]?.guard !== undefined)) return true;
    const isSurelyPartial = takers.every(({ isSparse }) => isSparse) && !isBounded(subject);
    return !checker.allows(isSurelyPartial ? "listed-values" : "split-member");
  });
}
