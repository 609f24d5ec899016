import type { Environment } from "../../resolve/environment.js";
import { isKeyword } from "../../signatures/ast.js";
import { UNTYPED } from "../../types/construct.js";
import { mapSignature } from "../../types/substitute.js";
import type { Parameter, Signature, Type } from "../../types/type.js";
import { alternatives } from "./alternatives.js";

export function isPositional({ kind }: Pick<Parameter, "kind">): boolean {
  return kind === "required" || kind === "optional" || kind === "rest";
}

export interface Arity {
  readonly least: number;
  readonly most: number;
}

export function arityOf({ parameters }: Signature): Arity {
  let least = 0;
  let most = 0;
  for (let index = 0; index < parameters.length; index++) {
    const { kind } = parameters[index] as Parameter;
    if (kind === "required") least++;
    if (kind === "required" || kind === "optional") most++;
    if (kind === "rest") most = Infinity;
  }
  return { least, most };
}

/** The parameter that takes each of `count` positional arguments, as Ruby deals them out. */
export function dealParameters(signature: Signature, count: number): Parameter[] {
  let spare = count - arityOf(signature).least;
  const dealt: Parameter[] = [];
  for (const parameter of signature.parameters) {
    if (parameter.kind === "required" || (parameter.kind === "optional" && spare-- > 0)) dealt.push(parameter);
    if (parameter.kind === "rest") for (; spare > 0; spare--) dealt.push(parameter);
  }
  return dealt;
}

export function keywordParameter({ parameters }: Signature, name: string | undefined): Parameter | undefined {
  return (
    parameters.find((parameter) => isKeyword(parameter) && parameter.name === name) ??
    parameters.find(({ kind }) => kind === "keywordRest")
  );
}

export function withoutTypeParameters(signature: Signature): Signature {
  const names = signature.typeParameters.map(({ name }) => name);
  if (names.length === 0) return signature;
  return mapSignature(signature, (part) =>
    part.kind === "variable" && names.includes(part.name) ? UNTYPED : undefined,
  );
}

/** `**limits : **Limits` as one keyword for each key of the record. */
export function withKeywordsOfRecord(environment: Environment, signature: Signature): Signature {
  const rest = signature.parameters.at(-1);
  if (!rest?.wholeRecord) return signature;
  const others = signature.parameters.slice(0, -1);
  const [record, other] = alternatives(environment, rest.type);
  if (record?.kind !== "record" || other) {
    return { ...signature, parameters: [...others, { kind: "keywordRest", name: rest.name, type: UNTYPED }] };
  }
  const keywords = record.fields.map(({ key, type, optional }): Parameter => {
    return { kind: optional ? "optionalKeyword" : "keyword", name: String(key.value), type };
  });
  return { ...signature, parameters: [...others, ...keywords] };
}

type Relate = (source: Type, target: Type) => boolean;

/** Whether `source` takes every call that `target` takes, and returns what it promises. A block may ignore arguments. */
export function standsIn(source: Signature, target: Signature, relate: Relate, asBlock = false): boolean {
  if (!takesArguments(source, target, relate, asBlock)) return false;
  if (source.block?.required && !target.block && !target.anyArguments) return false;
  if (source.block && target.block && !standsIn(target.block.signature, source.block.signature, relate, true)) {
    return false;
  }
  return relate(source.returns, target.returns);
}

export function takesArguments(source: Signature, target: Signature, relate: Relate, asBlock = false): boolean {
  if (source.anyArguments || target.anyArguments) return true;
  const given = target.parameters.filter(isPositional);
  const { least, most } = arityOf(source);
  if (!asBlock && (least > arityOf(target).least || most < arityOf(target).most)) return false;
  // A block spreads one array over several parameters.
  const isLoneOptional = source.parameters.length === 2 && source.parameters[0]?.kind === "optional";
  if (asBlock && given.length === 1 && most > 1 && !isLoneOptional) return true;
  const taken = dealParameters(source, given.length);
  if (!given.every(({ type }, index) => relate(type, taken[index]?.type ?? UNTYPED))) return false;
  const keywords = target.parameters.filter(isKeyword);
  const takesKeywords = keywords.every(({ name, type }) => {
    const parameter = keywordParameter(source, name);
    return parameter ? relate(type, parameter.type) : asBlock || most > given.length;
  });
  const isGiven = (name: string | undefined): boolean =>
    keywords.some((keyword) => keyword.kind === "keyword" && keyword.name === name);
  return takesKeywords && source.parameters.every(({ kind, name }) => kind !== "keyword" || isGiven(name));
}
