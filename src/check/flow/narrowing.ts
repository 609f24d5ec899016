import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isOnSelf, unwrapped } from "../../frontend/ruby/parts.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";
import type { MethodInfo } from "../../resolve/environment.js";
import { BOT, intersection, NIL } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { type Filter, filterType, IS_NIL, keep } from "../relations/filters.js";
import { findMember } from "../relations/members.js";
import { inherits } from "../relations/shape.js";
import type { Flow } from "./flow.js";
import { mentions, originKey, readerKey, type Reference, SELF_KEY, type Step, variableKey } from "./keys.js";
import { isNilOrFlag, referenceKey, refine } from "./references.js";
import { narrowSiblings } from "./siblings.js";
import { isSubtype } from "../relations/subtype.js";

/** Applies one outcome of a test to the expression that was tested, and to whatever its value came from. */
export function narrow(checker: Checker, flow: Flow, node: ruby.Node | null, filter: Filter): void {
  const inner = node && unwrapped(node);
  const key = referenceKey(checker, inner);
  const call = inner instanceof ruby.CallNode ? inner : undefined;
  const known = key && !call?.isSafeNavigation() ? flow.known(key) : undefined;
  const before = known ?? (node ? checker.typeSeen(node) : checker.body.self);
  const after = filterType(checker.environment, before, forGuesses(checker, before, filter));
  if (after.kind === "bot" && before.kind !== "bot") flow.ruleOut();
  if (call) narrowReceiver(checker, flow, call, filter);
  if (key && after !== before && !(call && methodOf(checker, call)?.traits.includes("mutates"))) {
    // A call is not narrowed to nil or a boolean: code that finds such a result often goes on to change it.
    if (!call || (!isNilOrFlag(after) && checker.allows("steady-reader")))
      recordNarrowing(checker, flow, key, before, after);
    if (!call && flow.narrowed.size > 0) {
      narrowSiblings(checker.environment, flow, key, filter);
      narrowOrigins(checker, flow, key, filter);
    }
  }
  if (inner instanceof ruby.LocalVariableWriteNode || inner instanceof ruby.InstanceVariableWriteNode)
    narrowAssigned(checker, flow, inner, filter);
  else if (call?.isAttributeWrite() && !call.isSafeNavigation()) {
    // `if (self.lead = team&.lead)`
    const value = argumentNodes(call).at(-1);
    if (value instanceof ruby.CallNode) narrowReceiver(checker, flow, value, filter);
  }
}

/** Beside known members, `untyped` stands for more of their kind, so `is_a?(Base)` leaves its subclass open. */
function forGuesses(checker: Checker, type: Type, filter: Filter): Filter {
  if (type.kind !== "union" || !hasUntyped(type)) return filter;
  return (member) => {
    const left = filter(member);
    const isBase =
      member.kind === "untyped" &&
      left.kind === "instance" &&
      type.members.some(
        (each) =>
          each.kind === "instance" && each.name !== left.name && inherits(checker.environment, each.name, left.name),
      );
    return isBase && checker.allows("guessed-subclass") ? intersection([left, member]) : left;
  };
}

/** Records what a test has left of a reference. An attribute of `self` and its variable are one value. */
export function recordNarrowing(checker: Checker, flow: Flow, key: Reference, before: Type, after: Type): void {
  refine(flow, key, after);
  if (key.kind === "local" && !checker.beforeTests.has(key)) checker.beforeTests.set(key, before);
  const isReader = key.kind === "reader" && key.receiver === SELF_KEY;
  if (!(isReader || (key.kind === "variable" && /^@[^@]/.test(key.name))) || isNilOrFlag(after)) return;
  const name = isReader ? key.name : key.name.slice(1);
  const found = findMember(checker.environment, checker.body.self, name);
  if (typeof found !== "object" || !found.method.attribute) return;
  const twin = isReader ? variableKey(`@${name}`) : readerKey(SELF_KEY, name);
  if (
    !flow.narrowed.has(twin) &&
    after.kind !== "bot" &&
    isSubtype(checker.environment, after, found.method.overloads[0]?.returns ?? BOT)
  )
    refine(flow, twin, after);
}

function methodOf(checker: Checker, call: ruby.CallNode): MethodInfo | undefined {
  const receiver = call.receiver ? checker.typeSeen(call.receiver) : checker.body.self;
  const member = alternatives(checker.environment, receiver).find(({ kind }) => kind !== "nil");
  const found = member && findMember(checker.environment, member, call.name);
  return typeof found === "object" ? found.method : undefined;
}

/** Code that keeps a result in a variable often does so because the next call gives another, as `gets` does. */
function isRepeatable(checker: Checker, node: ruby.Node): boolean {
  const method = node instanceof ruby.CallNode ? methodOf(checker, node) : undefined;
  if (!method || method.attribute) return true;
  if (method.origin === "project") return method.assigns.length === 0;
  return method.name === "[]" || (method.traits.includes("picks") && !method.traits.includes("mutates"));
}

function stepOf(checker: Checker, call: ruby.CallNode): Step {
  return { safe: call.isSafeNavigation(), results: checker.resultsByMember.get(call) };
}

/** What `a&.b` or `a.kind` turned out to be also tells what `a` is. */
function throughStep({ environment }: Checker, { safe, results }: Step, filter: Filter): Filter {
  const rulesOut = (type: Type): boolean => type.kind !== "bot" && filterType(environment, type, filter).kind === "bot";
  const present = safe && rulesOut(NIL) ? IS_NIL.failed : keep;
  if (!results) return present;
  return (member) => {
    const result = results.get(keyOf(member));
    return result && rulesOut(result) ? BOT : present(member);
  };
}

function narrowReceiver(checker: Checker, flow: Flow, call: ruby.CallNode, filter: Filter): void {
  const onReceiver = isOnSelf(call) ? keep : throughStep(checker, stepOf(checker, call), filter);
  if (onReceiver !== keep) narrow(checker, flow, call.receiver, onReceiver);
}

function reads(root: ruby.Node, name: string): boolean {
  let found = false;
  walkOwnCode(root, (node) => {
    found ||= "name" in node && node.name === name && !(node instanceof ruby.CallNode);
    return !found;
  });
  return found;
}

/** `if (lead = team&.lead)` tests `team&.lead` too. */
function narrowAssigned(
  checker: Checker,
  flow: Flow,
  write: ruby.LocalVariableWriteNode | ruby.InstanceVariableWriteNode,
  filter: Filter,
): void {
  const value = unwrapped(write.value);
  // In `node = node.parent`, the value was about the old `node`.
  if (reads(value, write.name)) return;
  const { reach } = flow;
  if (isRepeatable(checker, value)) narrow(checker, flow, value, filter);
  else if (value instanceof ruby.CallNode) narrowReceiver(checker, flow, value, filter);
  flow.reach = reach;
}

/** After `kind = shape.kind`, a later test of `kind` tells about `shape.kind` and `shape`. Only unions are followed. */
export function linkOrigins(checker: Checker, local: Reference, value: ruby.Node): void {
  const steps: Step[] = [];
  for (let node = unwrapped(value); ;) {
    const type = checker.typeSeen(node);
    if (type.kind === "union" || type.kind === "alias") {
      const source = referenceKey(checker, node);
      if (source && !mentions(source, local) && isRepeatable(checker, node))
        checker.flow.narrowed.set(originKey(local, source, [...steps], value.location.startOffset), type);
    }
    if (!(node instanceof ruby.CallNode) || !node.receiver) return;
    const step = stepOf(checker, node);
    if (!step.safe && !step.results) return;
    steps.push(step);
    node = unwrapped(node.receiver);
  }
}

function narrowOrigins(checker: Checker, flow: Flow, local: Reference, filter: Filter): void {
  flow.narrowed.forEach((fact, type) => {
    if (fact.kind !== "origin" || fact.local.id !== local.id) return;
    const before = flow.known(fact.source) ?? type;
    const onSource = fact.steps.reduce((each, step) => throughStep(checker, step, each), filter);
    const after = filterType(checker.environment, before, onSource);
    if (after !== before && after.kind !== "bot" && !isNilOrFlag(after))
      recordNarrowing(checker, flow, fact.source, before, after);
  });
}
