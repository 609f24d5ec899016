import { isKeyword } from "../../signatures/ast.js";
import type { Parameter, Signature, Type } from "../../types/type.js";
import { arityOf, dealParameters, isPositional, keywordParameter } from "../relations/signatures.js";
import type { Argument, Arguments, KeywordArgument } from "./arguments.js";

export type Problem =
  | { readonly kind: "count"; readonly given: readonly Argument[] }
  | { readonly kind: "type"; readonly argument: Argument; readonly parameter: Parameter }
  | { readonly kind: "unknownKeyword"; readonly argument: KeywordArgument }
  | { readonly kind: "missingKeyword"; readonly name: string };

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

/** Everything that keeps a signature from taking some arguments. */
export function problemsOf(
  signature: Signature,
  args: Arguments,
  fits: (type: Type, wanted: Type) => boolean,
): Problem[] {
  if (signature.anyArguments) return [];
  if (signature.parameters.length === 0 && args.positional.length === 0 && !args.hash) return [];
  const given = positionalFor(signature, args);
  const problems: Problem[] = [];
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
  for (const { kind, name = "" } of args.moreKeywords ? [] : signature.parameters.filter(isKeyword)) {
    const isMissing = kind === "keyword" && !args.keywords.some((argument) => argument.name === name);
    if (isMissing) problems.push({ kind: "missingKeyword", name });
  }
  return problems;
}

/** Only the arguments before a splat have a known place, unless all the others go to a rest parameter. */
function dealAroundSplat(signature: Signature, given: readonly Argument[]): (Parameter | undefined)[] {
  const parameters = signature.parameters.filter(isPositional);
  const splatAt = given.findIndex((argument) => argument.splat);
  const restAt = parameters.findIndex(({ kind }) => kind === "rest");
  const endsInRest = restAt >= 0 && restAt === parameters.length - 1;
  return given.map((_, index) => {
    if (endsInRest && index >= restAt && splatAt >= restAt) return parameters[restAt];
    const isOnlyPlace = index === splatAt && splatAt === parameters.length - 1 && given.length === parameters.length;
    return (index < splatAt || isOnlyPlace) && (restAt < 0 || index < restAt) ? parameters[index] : undefined;
  });
}
