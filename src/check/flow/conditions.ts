import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isConstantNode, isOnSelf, literalName, unwrapped } from "../../frontend/ruby/parts.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { BOOL, NIL, STRING, variableBehind } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { positionalArguments } from "../calls/arguments.js";
import { quietResult } from "../calls/dispatch.js";
import type { Checker, ConditionResult } from "../checker.js";
import { destructure } from "../expressions/destructuring.js";
import { checkStatements, declareLocalsAt } from "../expressions/statements.js";
import { alternatives } from "../relations/alternatives.js";
import { assumeFilled, ruleOutEmptyLiteral } from "./emptiness.js";
import type { Flow } from "./flow.js";
import { recallTest } from "./kept-tests.js";
import { narrow } from "./narrowing.js";
import { memberKey, referenceKey, refine } from "./references.js";
import { matchOutcome } from "../patterns/match.js";
import {
  anyOf,
  caseTest,
  classTest,
  equalityTest,
  filterType,
  IS_NIL,
  keep,
  keyTest,
  negate,
  respondsTest,
  subclassTest,
  type Test,
  TRUTHY,
  UNKNOWN_CLASS,
} from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { viewAs, withoutSelfVariable } from "../relations/shape.js";
import { overlaps } from "../relations/subtype.js";
import { softenNil } from "../relations/widen.js";
import { isNegation } from "../syntax.js";
import { patternTest } from "../patterns/ranges.js";
import { assumeMatch, groupsOf, namedGroupType } from "../regexps/matches.js";
import { allows } from "../leniency/table.js";

export function testCondition(checker: Checker, node: ruby.Node): ConditionResult {
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode) return testLogical(checker, node);
  if (node instanceof ruby.MatchPredicateNode) return matchOutcome(checker, node);
  if (node instanceof ruby.CallNode && isNegation(node)) {
    const { truthy, falsy } = testCondition(checker, node.receiver);
    return { type: checker.saw(node, BOOL), truthy: falsy, falsy: truthy };
  }
  const { assertions, reveals } = checker.file.annotations;
  const body = node instanceof ruby.ParenthesesNode ? node.body : null;
  const statements = body instanceof ruby.StatementsNode ? body.body : [];
  const last = statements.length > 1 ? statements.at(-1) : unwrapped(node);
  if (last && last !== node && !assertions.has(endOf(node.location)) && !reveals.has(node.location.startOffset)) {
    checkStatements(checker, statements.slice(0, -1));
    if (statements.length > 1) declareLocalsAt(checker, last);
    const outcome = testCondition(checker, last);
    if (body) checker.saw(body, outcome.type);
    checker.saw(node, outcome.type);
    return outcome;
  }
  const type = checker.typeOf(node);
  const outcome = { type, truthy: checker.flow.copy(), falsy: checker.flow.copy() };
  applyTest(checker, outcome, node, TRUTHY);
  if (node instanceof ruby.CallNode) narrowByCall(checker, node, outcome);
  if (checker.pendingTests.size > 0) checker.pendingTests.get(node)?.(outcome.truthy, outcome.falsy);
  if (
    (node instanceof ruby.LocalVariableReadNode || node instanceof ruby.LocalVariableWriteNode) &&
    checker.flow.narrowed.size > 0
  )
    recallTest(checker, node, outcome);
  if (node instanceof ruby.DefinedNode && unwrapped(node.value) instanceof ruby.YieldNode)
    narrowBlock(checker, outcome);
  if (node instanceof ruby.MultiWriteNode) narrowTargets(checker, node, outcome);
  if (node instanceof ruby.MatchWriteNode) narrowByMatch(checker, node, outcome);
  return outcome;
}

/** A condition used for its value. */
export function conditionValue(checker: Checker, node: ruby.Node): Type {
  const { type, truthy, falsy } = testCondition(checker, node);
  checker.flow = checker.merge([truthy, falsy]);
  return type;
}

function applyTest(checker: Checker, { truthy, falsy }: ConditionResult, subject: ruby.Node | null, test: Test): void {
  narrow(checker, truthy, subject, test.passed);
  narrow(checker, falsy, subject, test.failed);
}

/** Walks a chain of one operator with a loop, since generated code has very long ones. */
function testLogical(checker: Checker, node: ruby.AndNode | ruby.OrNode): ConditionResult {
  const { environment } = checker;
  const isAnd = node instanceof ruby.AndNode;
  const operands: ruby.Node[] = [];
  let first: ruby.Node = node;
  for (; first instanceof (isAnd ? ruby.AndNode : ruby.OrNode); first = first.left) operands.push(first.right);
  const stops: Flow[] = [];
  const values: Type[] = [];
  const entry = checker.flow.reach;
  let onward = checker.flow;
  for (let operand: ruby.Node | undefined = first; operand; operand = operands.pop()) {
    checker.flow = onward;
    const counts = onward.reach === entry;
    const { type, truthy, falsy } = testCondition(checker, operand);
    const stopping = isAnd ? TRUTHY.failed : TRUTHY.passed;
    if (counts) values.push(operands.length === 0 ? type : filterType(environment, type, stopping));
    stops.push(isAnd ? falsy : truthy);
    onward = isAnd ? truthy : falsy;
  }
  const stopped = checker.merge(stops);
  const type = checker.saw(node, checker.join(values));
  return isAnd ? { type, truthy: onward, falsy: stopped } : { type, truthy: stopped, falsy: onward };
}

const ONLY_IF_PRESENT: Test = { passed: IS_NIL.failed, failed: keep };

function narrowByCall(checker: Checker, call: ruby.CallNode, outcome: ConditionResult): void {
  const { environment } = checker;
  const { receiver, name } = call;
  const [argument] = argumentNodes(call);
  const given = checker.typeSeen(argument);
  const own = receiver ? checker.typeSeen(receiver) : checker.body.self;
  // `a&.test` fails for nil whatever the test.
  const onReceiver = (test: Test): void =>
    applyTest(checker, outcome, receiver, call.isSafeNavigation() ? anyOrNil(test) : test);
  const onArgument = (test: Test): void => argument && applyTest(checker, outcome, argument, test);
  const onKey = (): void => {
    if (given.kind === "literal") onReceiver(keyTest(environment, own, given.literal));
    narrowByKey(checker, call, outcome.truthy);
  };
  switch (name) {
    case "nil?":
      // What is not nil and cannot be false is true.
      if (!overlaps(environment, own, BOOL)) assumeTrue(checker, receiver, outcome.falsy);
      return onReceiver(IS_NIL);
    case "is_a?":
    case "kind_of?":
    case "instance_of?": {
      const module = withoutSelfVariable(given);
      if (module.kind !== "singleton")
        return onReceiver(variableBehind(module) ? caseTest(environment, module) : UNKNOWN_CLASS);
      const test = classTest(environment, module.name, name === "instance_of?");
      return onReceiver(module === given ? test : caseTest(environment, given));
    }
    case "<":
    case "<=":
      return given.kind === "singleton" ? onReceiver(subclassTest(environment, given.name)) : undefined;
    case "respond_to?": {
      const method = literalName(argument);
      // One of the project's own classes is no other class, and the test excuses only the name that it asks for.
      const isNamed = isConstantNode(receiver);
      if (isNamed && own.kind === "singleton" && environment.module(own.name)?.origin === "project") return;
      return method === undefined ? undefined : onReceiver(respondsTest(environment, own, method));
    }
    case "==":
    case "!=":
    case "eql?":
    case "equal?": {
      const orient = name === "!=" ? negate : (test: Test): Test => test;
      if (receiver instanceof ruby.CallNode && receiver.name === "class" && given.kind === "singleton") {
        return applyTest(checker, outcome, receiver.receiver, orient(classTest(environment, given.name, true)));
      }
      onReceiver(orient(equalityTest(environment, given)));
      return onArgument(orient(equalityTest(environment, own)));
    }
    case "!~":
      return assumeMatch(checker, outcome.falsy, groupsOf(own) ? own : given);
    case "===":
      assumeMatch(checker, outcome.truthy, own);
      return onArgument(caseTest(environment, own));
    case "=~":
    case "match?":
    case "match":
      if (name !== "match?") assumeMatch(checker, outcome.truthy, groupsOf(own) ? own : given);
      onReceiver(ONLY_IF_PRESENT);
      return onArgument(ONLY_IF_PRESENT);
    case "empty?":
      if (receiver) narrowByConversion(checker, receiver, outcome.falsy);
      return call.isSafeNavigation() ? undefined : assumeFilled(checker, outcome.falsy, receiver);
    case "any?":
      return assumeFilled(checker, outcome.truthy, receiver);
    case "present?":
    case "blank?":
      if (!checker.allows("presence-by-name")) return;
      ruleOutEmptyLiteral(checker, name === "present?" ? outcome.truthy : outcome.falsy, receiver);
      assumeTrue(checker, receiver, name === "present?" ? outcome.truthy : outcome.falsy);
      return onReceiver(name === "present?" ? ONLY_IF_PRESENT : negate(ONLY_IF_PRESENT));
    case "cover?":
    case "include?":
    case "member?": {
      if (receiver && own.kind === "instance" && own.name === "Range")
        return viewAs(environment, given, "Range") ? undefined : onArgument(patternTest(checker, receiver));
      if (alternatives(environment, own).some(({ kind }) => kind === "record")) return onKey();
      const [element] = viewAs(environment, own, "Array") ?? viewAs(environment, own, "Set") ?? [];
      const tests = alternatives(environment, element ?? own).map((each) => equalityTest(environment, each));
      if (!element || tests.length === 0) return;
      return onArgument(own.kind === "tuple" ? anyOf(tests) : { passed: anyOf(tests).passed, failed: keep });
    }
    case "key?":
    case "has_key?":
      return onKey();
    case "block_given?":
      return isOnSelf(call) ? narrowBlock(checker, outcome) : undefined;
  }
}

/** Applies what the guard of a call tells where its result is true. */
function assumeTrue(checker: Checker, call: ruby.Node | null, flow: Flow): void {
  if (call && checker.pendingTests.size > 0) checker.pendingTests.get(call)?.(flow, flow.copy());
}

/** Nil converts to something empty, so `name.to_s.strip.empty?` is false only for a name. */
function narrowByConversion(checker: Checker, node: ruby.Node, filled: Flow): void {
  if (!(node instanceof ruby.CallNode) || !node.receiver) return;
  if (node.name === "strip" || node.name === "chomp") narrowByConversion(checker, node.receiver, filled);
  else if (/^to_[sah]$/.test(node.name)) narrow(checker, filled, node.receiver, IS_NIL.failed);
}

function anyOrNil({ passed, failed }: Test): Test {
  return { passed, failed: (member) => (member.kind === "nil" ? member : failed(member)) };
}

/** After `table.key?(name)`, `table[name]` is there. */
function narrowByKey(checker: Checker, call: ruby.CallNode, truthy: Flow): void {
  const table = call.receiver ? checker.typeSeen(call.receiver) : checker.body.self;
  const key = memberKey(checker, call.receiver, "[]", argumentNodes(call));
  const given = checker.typeSeen(argumentNodes(call)[0]);
  const [only] = alternatives(checker.environment, table).filter((_, __, all) => all.length === 1);
  const value =
    only?.kind === "record" && given.kind === "literal"
      ? only.fields.find((field) => field.key.base === given.literal.base && field.key.value === given.literal.value)
          ?.type
      : only?.kind === "instance" && !only.growable && viewAs(checker.environment, only, "Hash")?.[1];
  const found = value || (only && ownLookup(checker, call, only));
  if (key !== undefined && found) refine(truthy, key, found);
}

/** A class with a `key?` and a `[]` of its own means by them what a Hash does. */
function ownLookup(checker: Checker, call: ruby.CallNode, table: Type): Type | undefined {
  const reader = findMember(checker.environment, table, "[]");
  if (typeof reader !== "object" || reader.method.origin !== "project" || !allows("own-lookup")) return undefined;
  const args = positionalArguments(
    argumentNodes(call).map((node) => ({ range: node.location, type: checker.typeSeen(node) })),
  );
  return softenNil(quietResult(checker, { node: call, name: "[]", nameRange: call.location, receiver: table, args }));
}

function narrowBlock(checker: Checker, { truthy }: ConditionResult): void {
  const key = checker.body.blockKey;
  const block = key === undefined ? undefined : truthy.locals.get(key);
  if (key !== undefined && block) truthy.locals.set(key, filterType(checker.environment, block, IS_NIL.failed));
}

/** `if (key, value = pair)` tests the pair, so its parts are there. */
function narrowTargets(checker: Checker, node: ruby.MultiWriteNode, { type, truthy }: ConditionResult): void {
  const targets = { before: node.lefts.length, after: node.rights.length, mayRunShort: true };
  const { before } = destructure(checker, filterType(checker.environment, type, TRUTHY.passed), targets);
  node.lefts.forEach((target, index) => {
    const key = referenceKey(checker, target);
    if (key !== undefined && before[index]) refine(truthy, key, before[index]);
  });
}

function narrowByMatch(checker: Checker, node: ruby.MatchWriteNode, outcome: ConditionResult): void {
  narrowByCall(checker, node.call, outcome);
  const groups = groupsOf(checker.typeSeen(node.call.receiver)) ?? [];
  for (const target of node.targets) {
    if (target instanceof ruby.LocalVariableTargetNode) {
      const key = checker.body.locals.up(target.depth).key(target.name);
      outcome.truthy.locals.set(key, namedGroupType(groups, target.name) ?? STRING);
      // A match that fails sets each of its locals to nil.
      outcome.falsy.locals.set(key, NIL);
    }
  }
}
