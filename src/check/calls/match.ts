import { isKeyword } from "../../signatures/ast.js";
import { membersOf } from "../../types/construct.js";
import type { Parameter, Signature, Type } from "../../types/type.js";
import { hasUntyped } from "../relations/alternatives.js";
import { arityOf, dealParameters, isPositional, keywordParameter } from "../relations/signatures.js";
import type { Argument, Arguments, KeywordArgument } from "./arguments.js";

export type ArgumentProblem =
  | { readonly kind: "count"; readonly given: readonly Argument[] }
  | { readonly kind: "type"; readonly argument: Argument; readonly parameter: Parameter }
  | { readonly kind: "unknownKeyword"; readonly argument: KeywordArgument }
  | { readonly kind: "stringKeys"; readonly argument: Argument }
  | { readonly kind: "missingKeyword"; readonly name: string };

type Fits = (type: Type, wanted: Type) => boolean;

export function takesKeywords({ parameters }: Signature): boolean {
  return parameters.some((parameter) => !isPositional(parameter));
}

/** The positional arguments as the method gets them. */
function positionalFor(signature: Signature, { positional, hash }: Arguments): readonly Argument[] {
  return hash && !takesKeywords(signature) ? [...positional, hash] : positional;
}

export function countFits(signature: Signature, args: Arguments): boolean {
  if (signature.anyArguments) return true;
  const given = positionalFor(signature, args);
  let certain = 0;
  for (const argument of given) if (!argument.splat) certain++;
  const { least, most } = arityOf(signature);
  return certain <= most && (certain >= least || certain < given.length);
}

/** The parameters with a literal default for which a call certainly gives no argument. */
export function omittedParameters(signature: Signature, args: Arguments): readonly Parameter[] {
  if (!signature.parameters.some(({ omitted }) => omitted)) return [];
  const given = positionalFor(signature, args);
  if (args.moreKeywords || given.some(({ splat }) => splat)) return [];
  const dealt = dealParameters(signature, given.length);
  return signature.parameters.filter(
    (each) =>
      each.omitted && (isKeyword(each) ? !args.keywords.some(({ name }) => name === each.name) : !dealt.includes(each)),
  );
}

/** Everything that keeps a signature from taking some arguments. */
export function problemsOf(signature: Signature, args: Arguments, fits: Fits): ArgumentProblem[] {
  if (signature.anyArguments) return [];
  if (signature.parameters.length === 0 && args.positional.length === 0 && !args.hash) return [];
  const given = positionalFor(signature, args);
  const problems: ArgumentProblem[] = [];
  const hold = (argument: Argument, parameter: Parameter | undefined): void => {
    if (parameter && !fits(argument.type, parameter.type)) problems.push({ kind: "type", argument, parameter });
  };
  if (countFits(signature, args)) {
    const parameters = given.some((argument) => argument.splat)
      ? dealAroundSplat(signature, given)
      : dealParameters(signature, given.length);
    given.forEach((argument, index) => hold(argument, parameters[index]));
  } else problems.push({ kind: "count", given });
  if (!takesKeywords(signature)) return problems;
  for (const argument of args.keywords) {
    const parameter = keywordParameter(signature, argument.name);
    if (parameter) hold(argument, parameter);
    else problems.push({ kind: "unknownKeyword", argument });
  }
  if (args.stringKeys && !signature.parameters.some(({ kind }) => kind === "keywordRest"))
    return [...problems, { kind: "stringKeys", argument: args.stringKeys }];
  if (args.otherKeywords) problems.push(...otherKeywordProblems(signature, args, args.otherKeywords, fits));
  for (const { kind, name = "" } of args.moreKeywords ? [] : signature.parameters.filter(isKeyword)) {
    const isMissing = kind === "keyword" && !args.keywords.some((argument) => argument.name === name);
    if (isMissing) problems.push({ kind: "missingKeyword", name });
  }
  return problems;
}

/** The values of a `**` whose keys are unknown must suit each required keyword that is left, and some keyword at least. */
function otherKeywordProblems(
  signature: Signature,
  { keywords }: Arguments,
  argument: Argument,
  fits: Fits,
): ArgumentProblem[] {
  const open = signature.parameters.filter(
    (each) => !isPositional(each) && !keywords.some(({ name }) => isKeyword(each) && name === each.name),
  );
  const maySuit = ({ type }: Parameter): boolean =>
    hasUntyped(argument.type) || membersOf(argument.type).some((member) => fits(member, type) || fits(type, member));
  const [first, second] = open;
  if (!first || argument.type.kind === "bot") return [];
  const isAllForRest = first.kind === "keywordRest" && !second;
  const suitsNone = isAllForRest ? !fits(argument.type, first.type) : !open.some(maySuit);
  const parameter = suitsNone ? first : open.find((each) => each.kind === "keyword" && !maySuit(each));
  return parameter ? [{ kind: "type", argument, parameter }] : [];
}

/** Only the arguments before a splat have a known place, unless all the others go to a rest parameter. */
function dealAroundSplat(signature: Signature, given: readonly Argument[]): (Parameter | undefined)[] {
  const parameters = signature.parameters.filter(isPositional);
  const splatAt = given.findIndex((argument) => argument.splat);
  const restAt = parameters.findIndex(({ kind }) => kind === "rest");
  const endsInRest = restAt >= 0 && restAt === parameters.length - 1;
  return given.map((_, index) => {
    if (endsInRest && index >= restAt && splatAt >= restAt) return parameters[restAt];
    const isLast = index === splatAt && index === given.length - 1;
    const isOnlyPlace = isLast && (splatAt === parameters.length - 1 || parameters[index]?.kind === "required");
    return (index < splatAt || isOnlyPlace) && (restAt < 0 || index < restAt) ? parameters[index] : undefined;
  });
}
