import type { Code } from "../../diagnostics/codes.js";
import type { Note } from "../../diagnostics/diagnostic.js";
import { nearest } from "../../diagnostics/suggest.js";
import { ImplicitNode } from "../../frontend/ruby/nodes.js";
import { isKeyword } from "../../signatures/ast.js";
import { insertion } from "../../source/edits.js";
import { instance, variableBehind, union } from "../../types/construct.js";
import { printSignature } from "../../types/print.js";
import { mapSignature } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { mismatchMessage } from "../expressions/expectations.js";
import { declaredHere, listOf, type Suggestion, suggestSpelling } from "../messages.js";
import { alternatives } from "../relations/alternatives.js";
import { arityOf } from "../relations/signatures.js";
import { isUnknown } from "../relations/solver.js";
import { isSubtype } from "../relations/subtype.js";
import { presentType } from "../relations/widen.js";
import type { Argument, Arguments, Call, KeywordArgument } from "./arguments.js";
import { type Callee, type Candidate, instantiate, isLoose, isReceiverUnknown, labelOf } from "./callee.js";
import { type ArgumentProblem, problemsOf, takesKeywords } from "./match.js";

/** More overloads than this are not listed. */
const MAX_OVERLOAD_NOTES = 6;

interface OverloadTrial {
  readonly candidate: Candidate;
  readonly problems: readonly ArgumentProblem[];
}

/** The overloads that come closest to taking the arguments. */
function closestTrials(
  checker: Checker,
  callee: Callee,
  order: readonly number[],
  args: Arguments,
): readonly OverloadTrial[] {
  const trials = order.map((index): OverloadTrial => {
    const candidate = instantiate(checker, callee, index);
    const how = { solver: candidate.solver };
    const fits = (type: Type, wanted: Type): boolean =>
      isSubtype(checker.environment, type, wanted, how) ||
      (isLoose(checker, callee) && isSubtype(checker.environment, type, wanted, { ...how, overlap: true }));
    return { candidate, problems: problemsOf(candidate.signature, args, fits) };
  });
  const distance = ({ problems, candidate }: OverloadTrial): number =>
    problems.reduce((sum, { kind }) => sum + (kind === "count" ? 100 : 2), 0) +
    (args.keywords.length > 0 && !takesKeywords(candidate.signature) ? 1 : 0);
  const least = Math.min(...trials.map(distance));
  return trials.filter((trial) => distance(trial) === least);
}

export function presentSignature(checker: Checker, { signature, solver }: Candidate): Signature {
  const present = (type: Type): Type => presentType(checker.environment, type);
  const known = mapSignature(signature, (part) => (isReceiverUnknown(part) ? solver.resolve(part) : undefined));
  return mapSignature(known, present);
}

function notesFor(checker: Checker, callee: Callee, order: readonly number[]): Note[] {
  if (!callee.isLibrary && order.length === 1) return callee.method ? declaredHere(labelOf(callee), callee.method) : [];
  if (order.length > MAX_OVERLOAD_NOTES) return [];
  return order.map((index) => ({
    message: `${labelOf(callee)} takes ${printSignature(presentSignature(checker, instantiate(checker, callee, index)))}`,
  }));
}

/** Reports why no overload takes a call, and gives the closest, so that checking can go on without a cascade. */
export function reportMisfit(checker: Checker, callee: Callee, call: Call, order: readonly number[]): Candidate {
  const trials = closestTrials(checker, callee, order, call.args);
  const { candidate, problems } = trials[0] ?? { candidate: instantiate(checker, callee, 0), problems: [] };
  const closest = { ...candidate, ambiguous: order.length > 1 };
  if (!checker.isReporting) return closest;
  const notes = notesFor(checker, callee, order);
  const unknown = problems.flatMap((problem) => (problem.kind === "unknownKeyword" ? [problem.argument.name] : []));
  const keywords = candidate.signature.parameters.filter(isKeyword).flatMap(({ name }) => name ?? []);
  const misspelt = unknown.map((name) => nearest(name, keywords));
  const missing = problems.flatMap((each) =>
    each.kind === "missingKeyword" && !misspelt.includes(each.name) ? [`\`${each.name}:\``] : [],
  );
  for (const problem of problems) {
    if (problem.kind === "count") reportCount(checker, callee, call, problem.given, missing, notes);
    if (problem.kind === "type") reportType(checker, callee, trials, problem, problem.argument, "argument-type", notes);
    if (problem.kind === "stringKeys") {
      const message = `the keywords of ${labelOf(callee)} are symbols, but this hash has strings for keys`;
      checker.report(problem.argument.range, "keyword", message, { notes });
    }
    if (problem.kind !== "unknownKeyword") continue;
    const { name, nameRange } = problem.argument;
    const { clause, fixes } = suggestKeyword(checker, problem.argument, keywords);
    checker.report(nameRange, "keyword", `${labelOf(callee)} has no keyword \`${name}:\`${clause}`, { notes, fixes });
  }
  if (missing.length > 0 && !problems.some(({ kind }) => kind === "count")) {
    const message = `${labelOf(callee)} needs the keyword${missing.length > 1 ? "s" : ""} ${listOf(missing)}`;
    checker.report(call.nameRange, "keyword", message, { notes });
  }
  return closest;
}

/** In the shorthand `name:`, the word is the value too, and must stay as that. */
function suggestKeyword(
  checker: Checker,
  { name, nameRange, node }: KeywordArgument,
  keywords: readonly string[],
): Suggestion {
  const suggestion = suggestSpelling(checker, nameRange, name, keywords);
  if (!(node instanceof ImplicitNode)) return suggestion;
  const value = insertion(checker.file.spanOf(nameRange).end, ` ${name}`);
  return { ...suggestion, fixes: suggestion.fixes?.map((fix) => ({ ...fix, edits: [...fix.edits, value] })) };
}

/** Reports a union argument of which only some members fit. `misfit` holds the others. */
export function reportPartialFit(
  checker: Checker,
  callee: Callee,
  call: Call,
  order: readonly number[],
  misfit: Arguments,
  code?: Code,
): void {
  const trials = closestTrials(checker, callee, order, misfit);
  const problem = trials[0]?.problems.find((each) => each.kind === "type");
  if (!problem) return;
  const whole = [...call.args.positional, ...call.args.keywords].find(({ range }) => range === problem.argument.range);
  const isNil = alternatives(checker.environment, problem.argument.type).every(({ kind }) => kind === "nil");
  const notes = callee.isLibrary ? [] : notesFor(checker, callee, order);
  reportType(
    checker,
    callee,
    trials,
    problem,
    whole ?? problem.argument,
    code ?? (isNil ? "possibly-nil" : "argument-type"),
    notes,
  );
}

function reportType(
  checker: Checker,
  callee: Callee,
  trials: readonly OverloadTrial[],
  { argument, parameter }: ArgumentProblem & { readonly kind: "type" },
  shown: Argument,
  code: Code,
  notes: readonly Note[],
): void {
  const wanted = trials.flatMap(({ candidate, problems }) =>
    problems.flatMap((each) =>
      each.kind === "type" && each.argument === argument ? [wantedType(candidate, each.parameter.type)] : [],
    ),
  );
  const name =
    "name" in argument ? `${String(argument.name)}:` : trials.length === 1 && !callee.isLibrary && parameter.name;
  const lead = name ? `\`${name}\` of ${labelOf(callee)} must be` : `${labelOf(callee)} expects`;
  checker.report(argument.range, code, mismatchMessage(checker, lead, union(wanted), shown.type), { notes });
}

function wantedType({ solver }: Candidate, type: Type): Type {
  const variable = variableBehind(type) ?? type;
  if (variable.kind !== "variable" || !variable.bound || !isUnknown(variable)) return solver.resolve(type);
  return variable === type ? variable.bound : instance("Class", [variable.bound]);
}

function reportCount(
  checker: Checker,
  callee: Callee,
  call: Call,
  given: readonly Argument[],
  missingKeywords: readonly string[],
  notes: readonly Note[],
): void {
  const arities = callee.overloads.map(arityOf);
  const most = Math.max(...arities.map((arity) => arity.most));
  const least = Math.min(...arities.map((arity) => arity.least));
  const certain = given.filter((argument) => !argument.splat);
  const range = (from: number, to: number): string =>
    from === to ? `${from}` : to === Infinity ? `at least ${from}` : `${from} to ${to}`;
  const isGap = certain.length >= least && certain.length <= most;
  const counts = isGap
    ? listOf([...new Set(arities.map((each) => range(each.least, each.most)))], "or")
    : range(least, most);
  const noun = `${callee.overloads.some(takesKeywords) ? "positional " : ""}argument${/(^|least )1$/.test(counts) ? "" : "s"}`;
  const keywords = missingKeywords.length > 0 ? `; it also needs ${listOf(missingKeywords)}` : "";
  const message = `${labelOf(callee)} takes ${counts === "0" ? "no" : counts} ${noun}, but is given ${certain.length === 0 ? "none" : certain.length}${keywords}`;
  checker.report(certain[most]?.range ?? call.nameRange, "argument-count", message, { notes });
}
