import type { Environment, MethodInfo } from "../../resolve/environment.js";
import {
  BOOL,
  BOT,
  growable,
  instance,
  union,
  UNKNOWN_SIGNATURE,
  UNSURE,
  UNTYPED,
  variableBehind,
} from "../../types/construct.js";
import { type Bindings, isGeneric, mapSignature, mapType, substitute, withReturn } from "../../types/substitute.js";
import type { InstanceType, Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { allows } from "../leniency/table.js";
import { overridesBelow, withOverrides } from "../inference/overrides.js";
import { methodLabel } from "../messages.js";
import { asInferred } from "../relations/contents.js";
import { asCollection } from "../relations/join.js";
import { type BoundMethod, findMember, isSharedModule, receiverReplacer } from "../relations/members.js";
import { instanceOf, isSelfVariable, withoutSelfVariable } from "../relations/shape.js";
import { withKeywordsOfRecord } from "../relations/signatures.js";
import { ConstraintSolver, unknownFor } from "../relations/solver.js";
import { mapMembers, presentType, softenNil, widenLiterals, withFrozen } from "../relations/widen.js";
import { storedType } from "../expressions/variables.js";
import { hasExactTypes } from "../relations/exact-types.js";

/** What one member of a receiver's type does with a call. */
export interface Callee {
  /** For messages, where it is not the method's name. */
  readonly label?: string;
  readonly method?: MethodInfo;
  readonly isLibrary: boolean;
  /** The signature may not be the one that runs, so a misfit is no error. */
  readonly doubtful: boolean;
  readonly overloads: readonly Signature[];
  /** What `self` means. The arguments of a growable collection are unknowns, so that the call can add to them. */
  readonly self: Type;
  readonly bindings: Bindings;
  /** What those unknowns hold so far. */
  readonly seeds: Bindings;
  /** What a constructor makes. */
  readonly made?: Type;
}

/** One overload, with fresh unknowns for its type variables, ready to be checked against a call. */
export interface Candidate {
  readonly callee: Callee;
  readonly index: number;
  readonly signature: Signature;
  readonly solver: ConstraintSolver;
  /** Untyped arguments leave it open which overload runs, and they differ in their results. */
  readonly ambiguous?: boolean;
}

const NONE: Bindings = new Map();
const COLLECTIONS = new Set(["Array", "Hash", "Set"]);

export function signatureCallee(label: string, signature: Signature, self: Type): Callee {
  return { label, isLibrary: false, doubtful: false, overloads: [signature], self, bindings: NONE, seeds: NONE };
}

function receiverUnknowns(environment: Environment, name: string): Type[] {
  const parameters = environment.module(name)?.typeParameters ?? [];
  const unbound = new Map(parameters.map((parameter) => [parameter.name, UNTYPED]));
  return parameters.map(({ name: own, bound }) => unknownFor(`${name}.${own}`, bound && substitute(bound, unbound)));
}

export function isReceiverUnknown(type: Type): boolean {
  return type.kind === "variable" && type.name.includes(".");
}

/** Whether a call need only possibly fit, as a Numeric may be an Integer. */
export function isLoose(checker: Checker, { isLibrary, method, self }: Callee): boolean {
  if (!isLibrary) return false;
  if (method?.unverified) return checker.allows("shipped-signatures");
  // What goes into a collection is held to the type that was written for it.
  const isFilled = method?.traits.includes("adds") === true && self.kind === "instance" && !self.growable;
  return !(isFilled && checker.isAtLeast("default")) && checker.allows("library-may-fit");
}

export function labelOf({ label, method }: Callee): string {
  return label ?? (method ? methodLabel(method) : "the method");
}

export function methodCallee(checker: Checker, receiver: Type, member: BoundMethod): Callee {
  const { environment } = checker;
  const { method } = member;
  const isRoot = isSharedModule(method.owner);
  const calleeOn = (self: Type, bindings: Bindings, seeds: Bindings): Callee => ({
    method,
    isLibrary: !hasExactTypes(method),
    doubtful: member.doubtful,
    overloads: (method.owner === "Comparable" && comparisons(environment, receiver, method)) || method.overloads,
    self,
    bindings,
    seeds,
  });
  const isLiteral = !isRoot && (receiver.kind === "tuple" || receiver.kind === "record");
  const value = isLiteral ? asCollection(environment, receiver) : receiver;
  if (value.kind !== "instance" || !value.growable || isRoot) {
    return calleeOn(withFrozen(isRoot ? receiver : widenLiterals(value), false), member.bindings, NONE);
  }
  const isProjectClass = hasExactTypes(environment.module(value.name));
  // A project's generic class takes its arguments once, when it is made.
  const args = isProjectClass
    ? value.args.map((arg) => (arg.kind === "bot" ? UNTYPED : presentType(environment, arg)))
    : receiverUnknowns(environment, value.name);
  const self: InstanceType = { kind: "instance", name: value.name, args, growable: true, defaulted: value.defaulted };
  const found = findMember(environment, self, method.name);
  const seeds = new Map<string, Type>();
  args.forEach((arg, index) => {
    const held = value.args[index] ?? UNTYPED;
    if (arg.kind !== "variable" || isProjectClass || held.kind === "bot") return;
    const isPreallocated = held.kind === "nil" && allows("preallocated-array");
    seeds.set(arg.name, isPreallocated ? union([softenNil(held), UNSURE]) : held);
  });
  return calleeOn(self, typeof found === "object" ? found.bindings : member.bindings, seeds);
}

/** `a < b` is `a <=> b`, and takes what that takes. */
function comparisons(environment: Environment, receiver: Type, { name }: MethodInfo): readonly Signature[] | undefined {
  const found = /^[<>]=?$/.test(name) ? findMember(environment, receiver, "<=>") : undefined;
  if (typeof found !== "object" || found.method.origin !== "project") return undefined;
  const replace = receiverReplacer(environment, receiver, found.bindings);
  return found.method.overloads.map((each) => ({ ...mapSignature(each, replace), returns: BOOL }));
}

/** `Class#new`, which takes what `initialize` takes. `isMeantBelow` says whether the call may be for a subclass's. */
export function constructorCallee(
  checker: Checker,
  receiver: Type,
  name: string,
  isMeantBelow = isOverriddenBelow,
): Callee {
  const { environment } = checker;
  const unknowns = receiverUnknowns(environment, name);
  const self = unknowns.length > 0 ? growable(name, unknowns) : instance(name);
  const seeds = new Map<string, Type>();
  environment.module(name)?.typeParameters.forEach(({ lowerBound }, index) => {
    const unknown = unknowns[index];
    if (lowerBound && unknown?.kind === "variable") seeds.set(unknown.name, lowerBound);
  });
  const made = isSelfVariable(receiver) ? instanceOf(environment, receiver) : (variableBehind(receiver) ?? self);
  const found = findMember(environment, self, "initialize");
  const member =
    typeof found === "object" && isDeclaredInitializer(environment, name, found.method) ? found : undefined;
  const mayDiffer =
    isSelfVariable(receiver) &&
    isMeantBelow(environment, self, member?.method) &&
    checker.allows("subclass-initialize");
  return {
    label: `\`${name}.new\``,
    method: member?.method,
    isLibrary: environment.module(name) !== undefined && !hasExactTypes(environment.module(name)),
    doubtful: mayDiffer || (member?.doubtful ?? false),
    overloads: member?.method.overloads ?? [UNKNOWN_SIGNATURE],
    self,
    bindings: member?.bindings ?? NONE,
    seeds,
    made,
  };
}

/** A library class whose signatures leave out `initialize` does not really inherit Object's. */
export function isDeclaredInitializer(environment: Environment, name: string, initialize: MethodInfo): boolean {
  if (!isSharedModule(initialize.owner) || initialize.owner === name) return true;
  return !environment.ancestry(name, "instance").chain.some((ancestor) => {
    const module = environment.module(ancestor.name);
    if (module?.isExported && !environment.ancestry(module.name, "instance").open) return false;
    return module?.kind === "class" && module.origin === "library" && !["Object", "BasicObject"].includes(module.name);
  });
}

export function isOverriddenBelow(environment: Environment, receiver: Type, method: MethodInfo | undefined): boolean {
  return method !== undefined && overridesBelow(environment, receiver, method, 1).length > 0;
}

export function instantiate({ environment }: Checker, callee: Callee, index: number): Candidate {
  const written = callee.overloads[index] ?? UNKNOWN_SIGNATURE;
  const solver = new ConstraintSolver(environment);
  if (callee.seeds.size > 0) for (const [name, type] of callee.seeds) solver.add(name, "lower", type);
  let returns = callee.isLibrary ? libraryResult(environment, callee, written.returns) : written.returns;
  let signature = written;
  if (isGeneric(written)) {
    const own = new Map<string, Type>();
    for (const { name } of written.typeParameters) own.set(name, UNTYPED);
    const replace = receiverReplacer(environment, callee.self, own, callee.bindings);
    const bounds = written.typeParameters.map(({ bound }) => bound && mapType(bound, replace));
    written.typeParameters.forEach(({ name, lowerBound }, at) => {
      const unknown = unknownFor(name, bounds[at]);
      if (lowerBound) solver.add(unknown.name, "lower", mapType(lowerBound, replace));
      own.set(name, unknown);
    });
    signature = mapSignature(withReturn(written, returns), replace);
    returns = signature.returns;
  }
  signature = withKeywordsOfRecord(environment, withReturn(signature, callee.made ?? returns));
  return { callee, index, solver, signature, ambiguous: false };
}

/** Libraries say `void` or `top` of what they do return, and name the base class where a subclass's method makes a subclass. */
function libraryResult(environment: Environment, callee: Callee, returns: Type): Type {
  const { method, self } = callee;
  const adjust = (member: Type): Type => {
    if ((member.kind === "void" || member.kind === "top") && allows("library-result")) return UNTYPED;
    if (member.kind === "tuple") return { ...member, elements: member.elements.map(adjust) };
    if (member.kind !== "instance") return member;
    const receiver = withoutSelfVariable(self);
    const isSubclass = receiver.kind === "singleton" && receiver.name !== member.name;
    if (method?.side === "singleton" && method.owner === member.name && isSubclass)
      return instanceOf(environment, self);
    return COLLECTIONS.has(member.name) ? growable(member.name, member.args) : member;
  };
  return mapMembers(returns, adjust);
}

/** `def stop : void = abort` never returns, unless a subclass has its own. */
function alwaysExits({ environment, world }: Checker, method: MethodInfo, self: Type): boolean {
  const { definition, endsInExit, overloads } = method;
  if (!endsInExit || !definition || overloads[0]?.returns.kind !== "void") return false;
  return world.inferred({ kind: "return", definition }).kind === "bot" && !isOverriddenBelow(environment, self, method);
}

/** The result of a method that has no written return type. */
export function inferredResult(checker: Checker, { method, self, bindings, made }: Callee): Type | undefined {
  const { environment } = checker;
  if (!method || made) return undefined;
  if (!method.inferFrom) return alwaysExits(checker, method, self) ? BOT : undefined;
  const { inferFrom } = method;
  let type: Type;
  if (inferFrom.kind === "body") {
    type = asInferred(checker.world.inferred({ kind: "return", definition: inferFrom.definition }));
    type = withOverrides(checker, self, method, type);
  } else {
    const info = environment.findVariable(method.owner, inferFrom.side, inferFrom.name);
    type = info ? storedType(checker, { module: method.owner, side: inferFrom.side }, info) : UNTYPED;
  }
  return mapType(type, receiverReplacer(environment, self, bindings));
}
