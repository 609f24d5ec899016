import * as ruby from "../../frontend/ruby/nodes.js";
import { deprecationMessage } from "../../signatures/deprecation.js";
import { membersOf, NIL } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { someType } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { reportNilOf, unassignedIn } from "../expressions/unset-variables.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { asStrict, isExcusedBeside } from "../relations/contents.js";
import { shapeOf, viewAs } from "../relations/shape.js";
import { isUnknown } from "../relations/solver.js";
import { isSubtype } from "../relations/subtype.js";
import { hasExplicitNil, widenLiterals, withoutImplicitNil } from "../relations/widen.js";
import { reportMisfit, reportPartialFit } from "./argument-errors.js";
import type { Argument, Arguments, Call } from "./arguments.js";
import { type Callee, type Candidate, instantiate, isLoose, isOverriddenBelow, labelOf } from "./callee.js";
import { countFits, omittedParameters, problemsOf, takesKeywords } from "./match.js";
import { byMemberNames, reportMembersLeftOut, withHashAsKeywords } from "./struct-members.js";
import { takesMoreThanDeclared, withStandIns } from "./unverified.js";

/** Union arguments are tried member by member, up to this many combinations. */
const MAX_COMBINATIONS = 64;
const ONLY_OVERLOAD: readonly number[] = [0];

/** The overloads that a call runs, one for each combination of its union arguments. Reports arguments that do not fit. */
export function chooseOverloads(checker: Checker, callee: Callee, written: Call): readonly Candidate[] {
  const args = callee.isLibrary ? written.args : withHashAsKeywords(checker, callee, written.args);
  const call = args === written.args ? written : { ...written, args };
  const order = byMemberNames(checker, callee, call.args) ?? overloadOrder(callee, call);
  const { candidates, misfits } = attempt(checker, callee, call, order, call.args);
  const isLookup = callee.method?.traits.includes("looks-up") === true && checker.allows("lookup-by-other-key");
  if (misfits.length === 0) {
    if (checker.isAtLeast("strict") && !isLookup && !callee.doubtful) reportImplicitNil(checker, callee, call, order);
    if (checker.isReporting && candidates[0] && !callee.doubtful) {
      reportMembersLeftOut(checker, candidates[0], call);
      reportDeprecated(checker, call, candidates);
      reportUnassignedArguments(checker, callee, call, order);
    }
    return withBlockChecked(checker, call, candidates);
  }
  if (callee.isLibrary && candidates.length > 0) {
    if (!isLookup && !callee.doubtful && checker.isAtLeast("default")) {
      reportPartialFit(checker, callee, call, order, misfits[0] ?? call.args);
    }
    return candidates;
  }
  if (callee.doubtful || (takesMoreThanDeclared(callee, call.args) && checker.allows("shipped-signatures"))) return [];
  const plain = call.block ? [] : order.filter((index) => !callee.overloads[index]?.block?.required);
  return [reportMisfit(checker, callee, call, plain.length > 0 ? plain : order)];
}

/** Ruby ignores a block that is not wanted, so overloads that disagree about it come last, if at all. */
function overloadOrder({ overloads }: Callee, { block }: Call): readonly number[] {
  if (overloads.length === 1) return ONLY_OVERLOAD;
  const indexes = overloads.map((_, index) => index);
  const agrees = (index: number): boolean => {
    const wanted = overloads[index]?.block;
    return block ? wanted !== undefined : !wanted?.required;
  };
  return indexes.filter(agrees).concat(indexes.filter((index) => !agrees(index)));
}

function reportDeprecated(checker: Checker, call: Call, candidates: readonly Candidate[]): void {
  for (const { callee, index, ambiguous } of candidates) {
    const advice = callee.overloads[index]?.deprecated;
    if (advice === undefined) continue;
    const isWhole = callee.overloads.every(({ deprecated }) => deprecated !== undefined);
    if (!isWhole && (ambiguous || call.args.positional.some(({ type }) => hasUntyped(type)))) continue;
    const label = `${isWhole ? "" : "this form of "}${labelOf(callee)}`;
    return checker.report(call.nameRange, "deprecated", deprecationMessage(label, advice));
  }
}

/** Whether a method that has no block type fails without a block. */
function alwaysYields({ environment }: Checker, { method, self }: Callee): boolean {
  const shape = method?.needsBlock === "super" ? shapeOf(environment, self) : undefined;
  let current = method;
  while (shape && current?.needsBlock === "super") {
    const next = environment.findMethod(shape.name, shape.side, current.name, {
      name: current.owner,
      side: current.side,
    });
    // An alias has another name than its `super` looks for.
    if (next?.method.origin !== "project" || next.method.owner === current.owner) return false;
    current = next.method;
    if (current.overloads.every(({ block }) => block?.required)) return true;
  }
  return current?.needsBlock === "yield" && !isOverriddenBelow(environment, self, method);
}

function withBlockChecked(checker: Checker, call: Call, candidates: readonly Candidate[]): readonly Candidate[] {
  const { block } = call;
  const mayBeNil = block?.kind === "value" && hasExplicitNil(block.type) && !hasUntyped(block.type);
  if (block && !mayBeNil) return candidates;
  const needy =
    candidates.find(({ signature }) => signature.block?.required) ??
    (checker.isReporting
      ? candidates.find(({ callee }) => callee.overloads.length === 1 && alwaysYields(checker, callee))
      : undefined);
  if (!needy) return candidates;
  const { callee } = needy;
  if (callee.isLibrary && checker.allows("library-without-block"))
    return block ? candidates : [{ ...needy, ambiguous: true }];
  if (callee.doubtful) return candidates;
  if (!block) checker.report(call.nameRange, "block-type", `${labelOf(callee)} needs a block`);
  else if (callee.overloads.length === 1)
    checker.report(block.range, "possibly-nil", `${labelOf(callee)} needs a block, but this may be nil`);
  return candidates;
}

interface Attempt {
  readonly candidates: readonly Candidate[];
  /** The combinations of arguments that no overload takes. */
  readonly misfits: readonly Arguments[];
}

function attempt(checker: Checker, callee: Callee, call: Call, order: readonly number[], args: Arguments): Attempt {
  const whole = firstFit(checker, callee, call, order, args, false);
  if (whole) return { candidates: [whole], misfits: [] };
  const candidates: Candidate[] = [];
  const misfits: Arguments[] = [];
  const combinations = combinationsOf(checker, args);
  for (const each of combinations) {
    const found =
      (combinations.length > 1 ? firstFit(checker, callee, call, order, each, false) : undefined) ??
      (isLoose(checker, callee) ? libraryFit(checker, callee, call, order, each) : undefined);
    if (found) candidates.push(found);
    else misfits.push(each);
  }
  return { candidates, misfits };
}

/** A library is only said to refuse what cannot work: a Numeric may be an Integer, and options may come as a Hash. */
function libraryFit(
  checker: Checker,
  callee: Callee,
  call: Call,
  order: readonly number[],
  args: Arguments,
): Candidate | undefined {
  const offered = callee.method?.unverified ? withStandIns(checker.environment, callee, args) : args;
  const found = firstFit(checker, callee, call, order, offered, true);
  const last = args.positional.at(-1);
  const isOptions = last && !args.hash && (hasUntyped(last.type) || viewAs(checker.environment, last.type, "Hash"));
  if (found || !isOptions) return found;
  const withOptions = order.filter((index) => takesKeywords(callee.overloads[index] as Signature));
  return firstFit(
    checker,
    callee,
    call,
    withOptions,
    { ...args, positional: args.positional.slice(0, -1), moreKeywords: true },
    true,
  );
}

function firstFit(
  checker: Checker,
  callee: Callee,
  call: Call,
  order: readonly number[],
  args: Arguments,
  overlap: boolean,
): Candidate | undefined {
  const { environment } = checker;
  const mayLackBlock =
    call.block?.kind === "value" && membersOf(call.block.type).some(({ kind }) => kind === "nil" || kind === "untyped");
  const fitting: Candidate[] = [];
  let hasPlainOverload = false;
  for (const index of order) {
    const written = callee.overloads[index];
    if (!written || !countFits(written, args)) continue;
    const disagrees = call.block ? !written.block && !mayLackBlock : written.block?.required === true;
    if (disagrees && (fitting.length > 0 || (!call.block && hasPlainOverload))) break;
    hasPlainOverload ||= !disagrees;
    const candidate = instantiate(checker, callee, index);
    const { solver, signature } = candidate;
    let isGuess = overlap || mayLackBlock || args.positional.some((argument) => argument.splat);
    const problems = problemsOf(signature, args, (type, wanted) => {
      isGuess ||= hasUntyped(type) && !["untyped", "top", "variable"].includes(wanted.kind);
      return isSubtype(environment, type, wanted, { solver, overlap });
    });
    if (problems.length > 0) continue;
    // A default value tells about a type variable as its argument would.
    for (const { type, omitted } of omittedParameters(signature, args))
      if (omitted && someType(type, isUnknown)) isSubtype(environment, omitted, type, { solver });
    fitting.push(candidate);
    if (!isGuess && !args.moreKeywords) break;
  }
  const [first] = fitting;
  if (!first || fitting.length === 1) return first;
  const results = new Set(fitting.map(({ signature }) => keyOf(withoutImplicitNil(signature.returns))));
  // Later overloads are the more general ones.
  const general =
    fitting.findLast(({ signature }) => Boolean(signature.block) === Boolean(first.signature.block)) ?? first;
  return { ...general, ambiguous: results.size > 1 };
}

function combinationsOf({ environment }: Checker, args: Arguments): readonly Arguments[] {
  const choices = <Each extends Argument>(argument: Each): Each[] => {
    const members = alternatives(environment, withoutImplicitNil(argument.type)).filter(
      (member) => !isExcusedBeside(member, argument.type),
    );
    const distinct = members.length > MAX_COMBINATIONS ? membersOf(widenLiterals(argument.type)) : members;
    return distinct.length > 1 ? distinct.map((type) => ({ ...argument, type })) : [argument];
  };
  let combinations = [args];
  const split = <Each extends Argument>(
    list: readonly Each[],
    rebuild: (base: Arguments, at: number, each: Each) => Arguments,
  ): void =>
    list.forEach((argument, at) => {
      const options = choices(argument);
      if (options.length === 1 || combinations.length * options.length > MAX_COMBINATIONS) return;
      combinations = combinations.flatMap((base) => options.map((each) => rebuild(base, at, each)));
    });
  split(args.positional, (base, at, each) => ({ ...base, positional: base.positional.with(at, each) }));
  split(args.keywords, (base, at, each) => ({ ...base, keywords: base.keywords.with(at, each) }));
  return combinations;
}

/** An instance variable that nothing assigns has no type, so it fits every parameter, but it is nil. */
function reportUnassignedArguments(checker: Checker, callee: Callee, call: Call, order: readonly number[]): void {
  const { args } = call;
  args.positional.forEach((argument, index) => {
    const { node, type } = argument;
    const name =
      type.kind === "untyped" && node instanceof ruby.InstanceVariableReadNode && unassignedIn(checker, node);
    if (!name) return;
    const withNil = { ...args, positional: args.positional.with(index, { ...argument, type: NIL }) };
    if (attempt(checker, callee, call, order, withNil).misfits.length > 0)
      reportNilOf(checker, node, name, `which ${labelOf(callee)} does not take`);
  });
}

function reportImplicitNil(checker: Checker, callee: Callee, call: Call, order: readonly number[]): void {
  let hasImplicitNil = false;
  const harden = <Each extends Argument>(argument: Each): Each => {
    const type: Type = asStrict(argument.type);
    hasImplicitNil ||= keyOf(type) !== keyOf(argument.type);
    return { ...argument, type };
  };
  const { positional, keywords } = call.args;
  const args = { ...call.args, positional: positional.map(harden), keywords: keywords.map(harden) };
  const [misfit] = hasImplicitNil ? attempt(checker, callee, call, order, args).misfits : [];
  if (misfit) reportPartialFit(checker, callee, call, order, misfit, "possibly-nil");
}
