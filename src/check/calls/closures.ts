import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { union, UNTYPED } from "../../types/construct.js";
import type { Signature, Type } from "../../types/type.js";
import type { Body, Checker, Way } from "../checker.js";
import { untilStable } from "../flow/fixpoint.js";
import type { Flow } from "../flow/flow.js";
import { type LocalReference, mentions } from "../flow/keys.js";
import { LocalScope } from "../flow/local-scope.js";
import { hasExplicitNil, softenNil } from "../relations/widen.js";
import { bindBlockParameters } from "./block-parameters.js";
import type { Verdict } from "./selection.js";

/** `repeated`: now, any number of times. `once`: now, and in all likelihood it does run. `later`: perhaps after the call. */
export type Timing = "repeated" | "once" | "later";

export interface ClosurePlan {
  /** What it is called with: one signature for each method that may be calling it. */
  calledWith(): readonly Signature[];
  readonly context: Partial<Body>;
  readonly timing: Timing;
  /** `return` leaves only the closure, and arguments are not spread. */
  readonly isLambda: boolean;
  /** Its result is tested, which may tell about its parameter. */
  readonly isTest?: boolean;
  /** Takes each round's result, and the final types of the leading parameters. Says whether they would now differ. */
  learn?(result: Type, parameters: readonly (Type | undefined)[]): boolean;
}

export interface ClosureOutcome {
  readonly result: Type;
  readonly ways: readonly Way[];
  readonly breaks: readonly Way[];
  readonly verdict?: Verdict;
}

/** Checks the body of a block or lambda. The flow afterwards allows for its having run, or not. */
export function runClosure(
  checker: Checker,
  node: ruby.BlockNode | ruby.LambdaNode,
  plan: ClosurePlan,
): ClosureOutcome {
  const entry = checker.flow.copy();
  const names = node.parameters instanceof ruby.ItParametersNode ? [...node.locals, "it"] : node.locals;
  let outcome: ClosureOutcome = { result: UNTYPED, ways: [], breaks: [] };
  let end = entry;
  const top = untilStable(checker, () => {
    const locals = new LocalScope(names, checker.body.locals);
    const nexts: Way[] = [];
    const breaks: Way[] = [];
    const distrusted = plan.timing === "later" ? distrustNil(checker, node) : [];
    if (plan.context.self) checker.flow.forget(() => true);
    const own = {
      node,
      locals,
      nexts,
      breaks: plan.isLambda ? nexts : breaks,
      returns: plan.isLambda ? nexts : checker.body.returns,
    };
    return checker.within(Object.assign(own, plan.context), () => {
      const keys = bindBlockParameters(checker, node, plan.calledWith(), plan.isLambda);
      checker.recorder?.pass(node.location.startOffset, checker.body, checker.flow);
      const tested = plan.isTest ? runTest(checker, node.body, keys) : undefined;
      const ways = [tested?.way ?? checker.follow(checker.flow, node.body), ...nexts];
      const result = checker.meet(ways);
      end = checker.flow;
      const again = plan.learn?.(
        result,
        keys.map((key) => end.locals.get(key)),
      );
      for (const flow of [end, ...breaks.map((way) => way.flow)]) leave(flow, locals);
      for (const [key, type] of distrusted) {
        if (end.locals.get(key) === type) end.locals.set(key, entry.locals.get(key));
      }
      outcome = { result, ways, breaks, verdict: nexts.length === 0 ? tested?.verdict : undefined };
      return { back: end, again };
    });
  });
  if (plan.timing !== "repeated" && end.reach === "live") trustAssignments(top, end);
  checker.flow = top;
  return outcome;
}

/** Only for a body of one expression. */
function runTest(
  checker: Checker,
  body: ruby.Node | null,
  keys: readonly LocalReference[],
): { way: Way; verdict: Verdict } | undefined {
  const [test, next] = body instanceof ruby.StatementsNode ? body.body : [];
  if (!body || !test || next) return undefined;
  const typesIn = (flow: Flow): Type[] => keys.map((key) => flow.locals.get(key) ?? UNTYPED);
  const { type, truthy, falsy } = checker.test(test);
  checker.flow = checker.merge([truthy, falsy]);
  const verdict = { passed: typesIn(truthy), failed: typesIn(falsy) };
  return { way: { flow: checker.flow, type: checker.saw(body, type), node: body }, verdict };
}

function leave(flow: Flow, scope: LocalScope): void {
  const keys = scope.names.map((name) => scope.key(name));
  for (const key of keys) flow.locals.set(key, undefined);
  flow.forget((reference) => keys.some((key) => mentions(reference, key)));
}

/** By the time that a stored closure runs, a local that is nil now may have been given its value. */
function distrustNil(checker: Checker, node: ruby.Node): Map<LocalReference, Type> {
  const { body, survey, flow } = checker;
  const distrusted = new Map<LocalReference, Type>();
  for (let scope: LocalScope | undefined = body.locals; scope; scope = scope.parent) {
    for (const name of scope.names) {
      const type = flow.locals.get(scope.key(name));
      if (!type || !hasExplicitNil(type) || survey.lastWrite(body.root, name) <= endOf(node.location)) continue;
      const declared = body.locals.declaredAt(name, node.location.startOffset)?.type;
      const later = declared ? softenNil(declared) : union([softenNil(type), UNTYPED]);
      distrusted.set(scope.key(name), later);
      flow.locals.set(scope.key(name), later);
    }
  }
  return distrusted;
}

/** `result = nil; lock.synchronize { result = compute }` leaves no nil worth a word. */
function trustAssignments(top: Flow, end: Flow): void {
  top.locals.forEachDifference(end.locals, (key, type, assigned) => {
    if (type && assigned && !hasExplicitNil(assigned)) top.locals.set(key, softenNil(type));
  });
}
