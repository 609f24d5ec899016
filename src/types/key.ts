import type { LiteralValue } from "../signatures/ast.js";
import type { MethodTarget, Signature, Type } from "./type.js";

const keys = new WeakMap<Type, string>();

/** Equal for two types exactly when they are the same type, flags included. */
export function keyOf(type: Type): string {
  if (
    type.kind === "instance" &&
    type.args.length === 0 &&
    !type.frozen &&
    !type.target &&
    !type.groups &&
    !type.presentReaders
  )
    return type.name;
  // A weak map costs more than a short key does.
  if (type.kind === "literal" || type.kind === "nil" || type.kind === "untyped") return computeKey(type);
  let key = keys.get(type);
  if (key === undefined) keys.set(type, (key = computeKey(type)));
  return key;
}

export function literalKey({ base, value }: LiteralValue): string {
  if (base !== "Symbol" && base !== "String") return `${value}`;
  // The length tells where the text ends, and is quicker than escaping it.
  return `${base === "Symbol" ? ":" : '"'}${value.length} ${value}`;
}

export function isSameLiteral(left: LiteralValue, right: LiteralValue): boolean {
  return left.value === right.value && left.base === right.base;
}

export function signatureKey(signature: Signature): string {
  const { typeParameters, parameters, anyArguments, block, selfType, returns } = signature;
  const variables = typeParameters.map(({ name, bound }) => `${name}<${bound ? keyOf(bound) : ""}`);
  const list = anyArguments
    ? "?"
    : parameters.map(
        ({ kind, name, type, wholeRecord }) => `${kind}${wholeRecord ? "*" : ""} ${name ?? ""} ${keyOf(type)}`,
      );
  const blockKey = block ? `${block.required ? "" : "?"}{${signatureKey(block.signature)}}` : "";
  return `[${variables.join()}](${String(list)})${blockKey}${selfType ? keyOf(selfType) : ""}->${keyOf(returns)}`;
}

function listKey(types: readonly Type[]): string {
  return types.map(keyOf).join();
}

function flagsKey(type: { readonly fresh?: boolean; readonly frozen?: boolean; readonly growable?: boolean }): string {
  return `${type.fresh || type.growable ? "~" : ""}${type.frozen ? "!" : ""}`;
}

function targetKey(target: MethodTarget | undefined): string {
  return target ? `(${target.receiver ? keyOf(target.receiver) : ""}.${target.name})` : "";
}

function computeKey(type: Type): string {
  switch (type.kind) {
    case "untyped":
      if (!type.unsure && !type.pending) return "%untyped";
      return `%untyped${type.unsure ? "?" : ""}${type.pending ?? ""}`;
    case "nil":
      return type.implicit ? "%nil~" : "%nil";
    case "instance":
      return `${type.name}[${listKey(type.args)}]${flagsKey(type)}${type.defaulted ? "=" : ""}${targetKey(type.target)}${type.groups ? JSON.stringify(type.groups) : ""}${type.presentReaders?.join(" ") ?? ""}`;
    case "interface":
    case "alias":
      return `%${type.kind} ${type.name}[${listKey(type.args)}]`;
    case "singleton":
      return `%singleton ${type.name}`;
    case "literal":
      return `%${literalKey(type.literal)}${flagsKey(type)}${type.compared ? "=" : ""}`;
    case "enumMember":
      return `%member ${type.enumName}::${type.name}=${keyOf(type.value)}`;
    case "union":
    case "intersection":
      return `%${type.kind}(${type.members.map(keyOf).sort().join()})`;
    case "tuple":
      return `[${listKey(type.elements)}]${flagsKey(type)}`;
    case "record": {
      const fields = type.fields.map(
        (field) => `${field.optional ? "?" : ""}${literalKey(field.key)}=${keyOf(field.type)}`,
      );
      return `{${fields.join()}}${flagsKey(type)}`;
    }
    case "proc":
      return `${type.lambda ? "->" : "^"}${signatureKey(type.signature)}`;
    case "variable":
      return `%variable ${type.name}${type.bound ? `<${keyOf(type.bound)}` : ""}`;
    default:
      return `%${type.kind}`;
  }
}
