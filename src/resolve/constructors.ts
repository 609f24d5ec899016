import { isKeyword } from "../signatures/ast.js";
import { instance, INSTANCE_OF_SELF } from "../types/construct.js";
import type { Parameter, Signature, TypeParameter } from "../types/type.js";
import { variableOf } from "./types.js";

/** `Data`'s `new` takes the members in order too, and hands them to `initialize` as keywords. */
function byPosition(signature: Signature, members: readonly string[]): Signature[] {
  const keywords = signature.parameters.filter(isKeyword);
  const rest = signature.parameters.find(({ kind }) => kind === "keywordRest");
  if (keywords.length === 0 && !rest) return [];
  const parameters: Parameter[] = [];
  const lastRequired = members.findLastIndex((name) =>
    keywords.some((each) => each.name === name && each.kind === "keyword"),
  );
  for (const [index, name] of members.entries()) {
    const keyword = keywords.find((each) => each.name === name) ?? rest;
    if (!keyword) break;
    parameters.push({ kind: index <= lastRequired ? "required" : "optional", name, type: keyword.type });
  }
  return [{ ...signature, parameters }];
}

export interface Constructed {
  readonly name: string;
  readonly typeParameters: readonly TypeParameter[];
  /** Of a `Data` class whose `initialize` is its own. */
  readonly dataMembers?: readonly string[];
}

/** The overloads of `new`, from those of `initialize`. */
export function constructorOverloads(initializers: readonly Signature[], made: Constructed): Signature[] {
  const { name, typeParameters, dataMembers } = made;
  const returns = typeParameters.length > 0 ? instance(name, typeParameters.map(variableOf)) : INSTANCE_OF_SELF;
  const positional = dataMembers ? initializers.flatMap((each) => byPosition(each, dataMembers)) : [];
  return [...positional, ...initializers].map((each) => ({
    ...each,
    typeParameters: [...each.typeParameters, ...typeParameters],
    returns,
  }));
}
