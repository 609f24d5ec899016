import * as ruby from "../../frontend/ruby/nodes.js";
import { BOOL, BOT, NIL, STRING, union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { withPresentReaders } from "../../types/present-readers.js";
import { mapType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Argument, Call } from "../calls/arguments.js";
import type { Candidate } from "../calls/callee.js";
import type { Checker } from "../checker.js";
import { sharedVariable } from "../expressions/variables.js";
import type { Flow } from "../flow/flow.js";
import { readerKey, SELF_KEY, variableKey } from "../flow/keys.js";
import { narrow, recordNarrowing } from "../flow/narrowing.js";
import { isNilOrFlag, referenceKey } from "../flow/references.js";
import { alternatives } from "../relations/alternatives.js";
import { type Filter, filterType, IS_NIL, sealedCases, TRUTHY, typeTest } from "../relations/filters.js";
import { findMember, receiverReplacer } from "../relations/members.js";
import { unknownFor } from "../relations/solver.js";
import { type Claim, type Claims, either, NO_VERDICTS, type Root, type Verdicts } from "./claims.js";
import type { Reply } from "../calls/reply.js";
import { mayGuard, presentMembers, verdictsByName, verdictsOf } from "./verdicts.js";

function argumentAt({ args }: Call, root: Root): Argument | undefined {
  if (typeof root !== "number") return args.keywords.find(({ name }) => `${name}:` === root);
  return args.positional.slice(0, root + 1).some(({ splat }) => splat) ? undefined : args.positional[root];
}

function claimFilter({ environment }: Checker, { type, negated, inferred }: Claim): Filter {
  const test = typeTest(environment, type);
  // An inferred guard does not narrow an untyped value, which may have more methods than the tested type.
  return negated ? test.failed : (member) => (inferred && member.kind === "untyped" ? member : test.passed(member));
}

/** What is left of one member of a union once these claims about it hold. */
export function claimedPart(checker: Checker, member: Type, claims: Claims, root: Root = "self"): Type {
  const own = claims?.filter((claim) => claim.root === root && claim.path.length === 0);
  return (
    own?.reduce((type, claim) => filterType(checker.environment, type, claimFilter(checker, claim)), member) ?? BOT
  );
}

/** The chains of readers from the receiver, joined by dots, that some claims show not to be nil. */
export function presentByClaims(checker: Checker, claims: Claims = []): string[] {
  return claims
    .filter(
      (claim) => claim.root === "self" && claim.path.length > 0 && claimFilter(checker, claim)(NIL).kind === "bot",
    )
    .map(({ path }) => path.join(".").replace(/^@/, ""));
}

function candidateVerdicts(checker: Checker, call: Call, member: Type, { callee, index, solver }: Candidate): Verdicts {
  const signature = callee.overloads[index];
  if (!callee.method || !signature || callee.made) return NO_VERDICTS;
  const own = new Map(signature.typeParameters.map(({ name }) => [name, unknownFor(name)]));
  const replace = receiverReplacer(checker.environment, callee.self, own, callee.bindings);
  return verdictsOf(checker, member, callee.method, signature, {
    resolve: (type) => solver.resolve(mapType(type, replace)),
    argument: (root) => argumentAt(call, root)?.type,
  });
}

function isGuarding({ candidates }: Reply, how: "asserts" | "tests"): boolean {
  return candidates?.some(({ callee, index }) => mayGuard(callee.method, callee.overloads[index], how)) === true;
}

/** Narrows by a call that has returned, and notes what its result will tell if it is tested. */
export function applyGuards(checker: Checker, call: Call, replies: readonly Reply[]): void {
  const asserts = replies.some((reply) => isGuarding(reply, "asserts"));
  if (!asserts && !replies.some((reply) => isGuarding(reply, "tests"))) return;
  const { environment } = checker;
  const after = (flow: Flow, sides: readonly (keyof Verdicts)[]): void => {
    const claimsOf = (all: readonly Verdicts[]): Claims =>
      all.flatMap((each) => sides.map((side) => each[side])).reduce((left, right) => either(environment, left, right));
    const byMember = new Map<Type, Claims>();
    for (const { member, candidates } of replies) {
      const isSkipped = member.kind === "nil" && call.safe === true;
      const all = (candidates ?? []).map((each) => candidateVerdicts(checker, call, member, each));
      byMember.set(
        member,
        claimsOf(isSkipped ? [{ truthy: undefined, falsy: [] }] : all.length > 0 ? all : [NO_VERDICTS]),
      );
    }
    assume(checker, flow, call, byMember, (heir) => claimsOf([verdictsByName(checker, heir, call.name)]));
  };
  if (asserts) after(checker.flow, ["truthy", "falsy"]);
  checker.pendingTests.set(call.node, (truthy, falsy) => {
    after(truthy, ["truthy"]);
    after(falsy, ["falsy"]);
  });
}

function assume(
  checker: Checker,
  flow: Flow,
  call: Call,
  byMember: ReadonlyMap<Type, Claims>,
  ofHeir: (heir: Type) => Claims,
): void {
  const { environment } = checker;
  const { receiverNode = null } = call;
  const byKey = new Map([...byMember].map(([member, claims]) => [keyOf(member), claims]));
  const isUnion = byMember.size > 1;
  // A method of one class that always gives the same answer is a setting, and its other branch still counts.
  const part = (member: Type, claims: Claims, tellsApart: boolean): Type =>
    claims || tellsApart ? claimedPart(checker, member, claims) : member;
  const { reach } = flow;
  narrow(checker, flow, receiverNode, (member) => {
    const key = keyOf(member);
    const heirs = sealedCases(environment, member);
    const parts = heirs?.map((heir) => part(heir, ofHeir(heir), true));
    if (parts?.some((each, index) => each !== heirs?.[index])) return checker.join(parts);
    return byKey.has(key) ? part(member, byKey.get(key), isUnion) : member;
  });
  if (receiverNode === null) flow.reach = reach;
  const possible = [...byMember].filter(([member, claims]) => claimedPart(checker, member, claims).kind !== "bot");
  const claims = possible.reduce<Claims>((all, [, each]) => either(environment, all, each), undefined);
  const receiver = checker.join(possible.map(([member]) => member));
  for (const claim of claims ?? []) {
    const argument = claim.root === "self" ? { node: receiverNode, type: receiver } : argumentAt(call, claim.root);
    if (argument?.node === undefined) continue;
    if (claim.path.length > 0) assumeOfReader(checker, flow, argument.node, argument.type, claim);
    else if (claim.root !== "self" && argument.node)
      assumeOfArgument(checker, flow, argument.node, claimFilter(checker, claim));
  }
}

/** `assert name.is_a?(String)`: an argument that is known to be true is a condition that holds. */
export function assumeOfArgument(checker: Checker, flow: Flow, node: ruby.Node, filter: Filter): void {
  const { environment } = checker;
  const remaining = filterType(environment, union([BOOL, NIL]), filter);
  const isCondition =
    node instanceof ruby.AndNode ||
    node instanceof ruby.OrNode ||
    node instanceof ruby.ParenthesesNode ||
    (node instanceof ruby.CallNode && !node.block);
  const can = (side: Filter): boolean => filterType(environment, remaining, side).kind !== "bot";
  const isDecided = can(TRUTHY.passed) ? !can(TRUTHY.failed) : can(TRUTHY.failed) && filter(STRING).kind === "bot";
  if (isCondition && isDecided) {
    const outer = checker.flow;
    const rewind = checker.checkpoint();
    checker.flow = flow.copy();
    const { truthy, falsy } = checker.test(node);
    rewind();
    checker.flow = outer;
    flow.adopt(can(TRUTHY.passed) ? truthy : falsy);
  }
  narrow(checker, flow, node instanceof ruby.ImplicitNode ? node.value : node, filter);
}

function assumeOfReader(
  checker: Checker,
  flow: Flow,
  node: ruby.Node | null,
  holder: Type,
  claim: Claim,
  isImplied = false,
): void {
  const { environment } = checker;
  let key = referenceKey(checker, node instanceof ruby.ImplicitNode ? node.value : node);
  let before = holder;
  let members: readonly Type[] = [];
  for (const step of claim.path) {
    if (!key) return;
    members = presentMembers(environment, before);
    const name = step.replace(/^@/, "");
    const isAttribute = (member: Type): boolean => {
      const found = findMember(environment, member, name);
      return typeof found === "object" && found.method.attribute;
    };
    if (step !== name && key === SELF_KEY) {
      key = variableKey(step);
      const rewind = checker.checkpoint();
      before = flow.known(key) ?? sharedVariable(checker, { name: step, location: checker.body.node.location }).read();
      rewind();
    } else if (step === name || members.every(isAttribute)) {
      key = readerKey(key, name);
      before = flow.known(key) ?? (members.length > 0 ? checker.readerType(checker.join(members), name) : UNTYPED);
    } else return;
  }
  const after = filterType(environment, before, claimFilter(checker, claim));
  if (key && after !== before && after.kind !== "bot" && !isNilOrFlag(after))
    recordNarrowing(checker, flow, key, before, after);
  if (!isImplied && after !== before && filterType(environment, after, TRUTHY.failed).kind === "bot")
    for (const implied of impliedBy(checker, members, claim))
      assumeOfReader(checker, flow, node, holder, implied, true);
}

/** A reader that is shown to be true may be a guard itself, as a foreign key is for its record. */
function impliedBy(checker: Checker, [owner, other]: readonly Type[], { root, path }: Claim): Claim[] {
  const reader = path.at(-1);
  const claims = owner && !other && reader !== undefined ? verdictsByName(checker, owner, reader).truthy : undefined;
  return (claims ?? [])
    .filter((claim) => claim.root === "self" && claim.path.length > 0)
    .map((claim) => ({ ...claim, root, path: [...path.slice(0, -1), ...claim.path] }));
}

/** How `&:name` divides the elements that it is called on. */
export function symbolTest(checker: Checker, name: string): { readonly passed: Filter; readonly failed: Filter } {
  const { environment } = checker;
  const side = (verdict: keyof Verdicts, result: Filter): Filter => {
    const filter: Filter = (member) => {
      if (name === "itself") return result(member);
      if (name === "nil?") return (verdict === "truthy" ? IS_NIL.passed : IS_NIL.failed)(member);
      const heirs = sealedCases(environment, member);
      if (heirs?.some((heir) => filter(heir) !== heir)) return checker.join(heirs.map(filter));
      if (typeof findMember(environment, member, name) !== "object") return member;
      const answers = alternatives(environment, checker.readerType(member, name));
      if (answers.length > 0 && answers.every((each) => result(each).kind === "bot")) return BOT;
      const claims = verdictsByName(checker, member, name)[verdict];
      const isPresent = verdict === "truthy" && answers.some(({ kind }) => kind === "nil");
      const readers = presentByClaims(checker, claims).filter((chain) => !chain.includes("."));
      return withPresentReaders(claimedPart(checker, member, claims), isPresent ? [name, ...readers] : readers);
    };
    return filter;
  };
  return { passed: side("truthy", TRUTHY.passed), failed: side("falsy", TRUTHY.failed) };
}
