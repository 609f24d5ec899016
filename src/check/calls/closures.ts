import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { TOP, union, UNSURE, UNTYPED } from "../../types/construct.js";
import { withPresentReaders } from "../../types/present-readers.js";
import type { Signature, Type } from "../../types/type.js";
import type { Body, Checker, FlowEdge } from "../checker.js";
import { untilStable } from "../flow/fixpoint.js";
import type { Flow } from "../flow/flow.js";
import { closureKey, isAboutSelf, type LocalReference, mentions, type Reference, variableKey } from "../flow/keys.js";
import { LocalScope } from "../flow/local-scope.js";
import { readersPresentOn, reassign, referenceKey } from "../flow/references.js";
import { variablesIn, writesIn } from "../flow/writes.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { hasExplicitNil, softenNil } from "../relations/widen.js";
import { makesClosure } from "../syntax.js";
import { bindBlockParameters } from "./block-parameters.js";
import type { BlockNarrowing } from "./selection.js";
import { checkStatements, declareLocalsAt } from "../expressions/statements.js";
import { allows } from "../leniency/table.js";

/**
 * When a closure runs. `certain`: now, exactly once. `likely`: now, and in all likelihood it does run. `repeated`: now,
 * any number of times. `later`: perhaps after the call.
 */
export type Timing = "certain" | "likely" | "repeated" | "later";

type Closure = ruby.BlockNode | ruby.LambdaNode;

export interface ClosurePlan {
  /** What it is called with: one signature for each method that may be calling it. */
  calledWith(): readonly Signature[];
  readonly context: Partial<Body>;
  readonly timing: Timing;
  /** `return` leaves only the closure, and arguments are not spread. */
  readonly isLambda: boolean;
  /** Its result is tested, which may tell about its parameter. */
  readonly isTest?: boolean;
  /** Adds what is known each time that it starts. */
  enter?(): void;
  /** Takes each round's result, and the final types of the leading parameters. Says whether they would now differ. */
  learn?(result: Type, parameters: readonly (Type | undefined)[]): boolean;
}

export interface ClosureOutcome {
  readonly result: Type;
  readonly edges: readonly FlowEdge[];
  readonly breaks: readonly FlowEdge[];
  readonly verdict?: BlockNarrowing;
}

/** Checks the body of a block or lambda. The flow afterwards allows for its having run, or not. */
export function runClosure(checker: Checker, node: Closure, plan: ClosurePlan): ClosureOutcome {
  const entry = checker.flow.copy();
  const names = node.parameters instanceof ruby.ItParametersNode ? [...node.locals, "it"] : node.locals;
  let outcome: ClosureOutcome = { result: UNTYPED, edges: [], breaks: [] };
  let end = entry;
  const top = untilStable(checker, node, () => {
    const locals = new LocalScope(names, checker.body.locals);
    const nexts: FlowEdge[] = [];
    const breaks: FlowEdge[] = [];
    const distrusted = plan.timing === "later" ? distrustNil(checker, node) : [];
    if (plan.context.self) checker.flow.forget(isAboutSelf);
    const own = {
      node,
      locals,
      nexts,
      breaks: plan.isLambda ? nexts : breaks,
      returns: plan.isLambda ? nexts : checker.body.returns,
    };
    return checker.within(Object.assign(own, plan.context), () => {
      plan.enter?.();
      const keys = bindBlockParameters(checker, node, plan.calledWith(), plan.isLambda);
      checker.recorder?.pass(node.location.startOffset, checker.body, checker.flow);
      const tested = plan.isTest ? runTest(checker, node.body, keys) : undefined;
      const edges = [tested?.edge ?? checker.follow(checker.flow, node.body), ...nexts];
      const result = checker.meet(edges);
      end = checker.flow;
      const again = plan.learn?.(
        result,
        keys.map((key) => end.locals.get(key)),
      );
      for (const flow of [end, ...breaks.map((edge) => edge.flow)]) leave(flow, locals);
      for (const [key, type] of distrusted) {
        if (end.locals.get(key) === type) end.locals.set(key, entry.locals.get(key));
      }
      if (plan.context.self) for (const flow of [end, ...breaks.map((edge) => edge.flow)]) restoreSelf(flow, entry);
      outcome = { result, edges, breaks, verdict: nexts.length === 0 ? tested?.verdict : undefined };
      return { back: plan.timing === "certain" ? entry : end, again };
    });
  });
  const completes = end.reach === entry.reach;
  if (completes && (plan.timing === "likely" || plan.timing === "later") && allows("block-has-run"))
    trustAssignments(top, end);
  checker.flow = completes && plan.timing === "certain" ? end : top;
  if (plan.timing === "later") keepForRerun(checker, node, plan);
  const isHanded = plan.timing === "later" || plan.timing === "likely";
  if (isHanded && !checker.closuresInLocals.has(endOf(node.location)))
    checker.handedBlocks.set(node, checker.body.locals);
  return outcome;
}

/** Checks a block whose last statement is a test. That tells nothing of the parameters if the block assigns to them. */
function runTest(
  checker: Checker,
  body: ruby.Node | null,
  keys: readonly LocalReference[],
): { edge: FlowEdge; verdict: BlockNarrowing } | undefined {
  const statements = body instanceof ruby.StatementsNode ? body.body : [];
  const test = statements.at(-1);
  if (!body || !test || keys.some(({ name }) => writesIn(body).has(name))) return undefined;
  checkStatements(checker, statements.slice(0, -1));
  declareLocalsAt(checker, test);
  const typesIn = (flow: Flow): Type[] =>
    keys.map((key) => withPresentReaders(flow.locals.get(key) ?? UNTYPED, readersPresentOn(flow, key)));
  const { type, truthy, falsy } = checker.test(test);
  checker.flow = checker.merge([truthy, falsy]);
  const verdict = { passed: typesIn(truthy), failed: typesIn(falsy) };
  return { edge: { flow: checker.flow, type: checker.saw(body, type), node: body }, verdict };
}

function leave(flow: Flow, scope: LocalScope): void {
  const keys = scope.names.map((name) => scope.key(name));
  for (const key of keys) flow.locals.set(key, undefined);
  flow.forget((reference) => keys.some((key) => mentions(reference, key)));
}

/** A block that runs on another object leaves this one as it was. */
function restoreSelf(flow: Flow, entry: Flow): void {
  flow.forget(isAboutSelf);
  entry.narrowed.forEach((key, type) => {
    if (isAboutSelf(key) && key.parts.every(isAboutSelf)) flow.narrowed.set(key, type);
  });
}

/** By the time that a stored closure runs, a local that is nil now may have been given its value, or the closure itself. */
function distrustNil(checker: Checker, node: ruby.Node): Map<LocalReference, Type> {
  const { body, flow } = checker;
  const end = endOf(node.location);
  const distrusted = new Map<LocalReference, Type>();
  for (let scope: LocalScope | undefined = body.locals; scope; scope = scope.parent) {
    for (const name of scope.names) {
      const type = flow.locals.get(scope.key(name));
      const written = body.locals.declaredAt(name, node.location.startOffset)?.type;
      if (type && written && !checker.allows("closure-keeps-narrowing")) flow.locals.set(scope.key(name), written);
      const writes = type && hasExplicitNil(type) ? writesIn(body.root).get(name) : undefined;
      const holdsIt = writes?.some(({ closureEnd }) => closureEnd === end);
      if (!type || !(holdsIt || (writes?.some((write) => write.end > end) && checker.allows("assigned-before-called"))))
        continue;
      const later = written ?? union([type, UNSURE]);
      const assumed = holdsIt ? filterType(checker.environment, later, IS_NIL.failed) : softenNil(later);
      distrusted.set(scope.key(name), assumed);
      flow.locals.set(scope.key(name), assumed);
    }
  }
  return distrusted;
}

/** Where the closures end that some values are, or that they list. Those are then kept for `holdClosures`. */
export function expectClosures(checker: Checker, values: readonly ruby.Node[]): number[] {
  return values.flatMap((value) => {
    if (value instanceof ruby.AssocNode) return expectClosures(checker, [value.value]);
    if (value instanceof ruby.ArrayNode || value instanceof ruby.HashNode)
      return expectClosures(checker, value.elements);
    if (!makesClosure(value)) return [];
    checker.closuresInLocals.set(endOf(value.location), undefined);
    return [endOf(value.location)];
  });
}

/** Notes that a local now holds some closures, itself or as a collection. */
export function holdClosures(checker: Checker, local: Reference, ends: readonly number[]): void {
  for (const end of ends) if (checker.closuresInLocals.get(end)) checker.flow.narrowed.set(closureKey(local, end), TOP);
}

/** Checking again matters only if the closure uses an outer variable that is assigned from here on. */
function keepForRerun(checker: Checker, node: Closure, plan: ClosurePlan): void {
  const { body } = checker;
  const end = endOf(node.location);
  if (!checker.closuresInLocals.has(end)) return;
  const isOuter = (name: string): boolean =>
    name.startsWith("@") ? !plan.context.self : !node.locals.includes(name) && body.locals.ownerOf(name) !== undefined;
  const changes = (name: string): boolean =>
    writesIn(body.root)
      .get(name)
      ?.some((write) => write.end > node.location.startOffset && write.closureEnd !== end) === true;
  if (![...variablesIn(node)].some((name) => isOuter(name) && changes(name))) return;
  checker.closuresInLocals.set(end, (isCertain) => {
    const caller = checker.flow;
    const entry = (checker.flow = caller.copy());
    leave(entry, new LocalScope(node.locals, body.locals));
    const outer = checker.body;
    checker.body = { ...body, assigned: undefined };
    const reported = checker.diagnostics.length;
    const rewind = checker.checkpoint();
    runClosure(checker, node, { ...plan, timing: isCertain ? "certain" : "repeated", learn: undefined });
    const found = checker.diagnostics.slice(reported);
    rewind();
    for (const each of found) {
      if (!checker.diagnostics.some(({ span }) => span.start === each.span.start)) checker.diagnostics.push(each);
    }
    const after = checker.flow;
    checker.body = outer;
    checker.flow = caller;
    for (const name of [...writesIn(node).keys()].filter(isOuter)) {
      const key = body.locals.ownerOf(name)?.key(name) ?? variableKey(name);
      reassign(checker, key, after.known(key));
    }
  });
}

/** Checks a local's lambda again where it runs: narrowing that it relied on may have ended, and it may end some. */
export function rerunClosure(checker: Checker, local: ruby.Node, timing: "certain" | "repeated"): void {
  const key = referenceKey(checker, local);
  checker.flow.narrowed.forEach((fact) => {
    const rerun = fact.kind === "closure" && fact.local === key ? checker.closuresInLocals.get(fact.offset) : undefined;
    // Closures that call each other would multiply the work.
    if (!rerun || checker.isRerunning) return;
    checker.isRerunning = true;
    rerun(timing === "certain");
    checker.isRerunning = false;
  });
}

/** Unsound: after `result = nil; lock.synchronize { result = compute }`, only `strict` reports the nil. */
function trustAssignments(top: Flow, end: Flow): void {
  top.locals.forEachDifference(end.locals, (key, type, assigned) => {
    if (type && assigned && !hasExplicitNil(assigned)) top.locals.set(key, softenNil(type));
  });
}
