import type { FunctionSyntax, MethodTypeSyntax, TypeParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { NOWHERE } from "../source/span.js";
import type {
  AliasType,
  InstanceType,
  InterfaceType,
  Signature,
  SingletonType,
  Type,
  TypeParameter,
} from "../types/type.js";

export type NamedType = InstanceType | InterfaceType | AliasType | SingletonType;

/** What a type can be written as, at one place. */
export interface Vocabulary {
  /** The type variables in reach. */
  readonly variables: readonly string[];
  /** Its name there, or another type to write in its stead. */
  name(type: NamedType, variables: readonly string[]): string | Type;
}

const UNTYPED: TypeSyntax = { kind: "base", name: "untyped", span: NOWHERE };

function unionSyntax(members: readonly Type[], vocabulary: Vocabulary): TypeSyntax {
  const isBoolean = (type: Type): boolean => type.kind === "literal" && typeof type.literal.value === "boolean";
  const isBool = members.filter(isBoolean).length > 1;
  const parts = members.flatMap((member): TypeSyntax[] => {
    if (member.kind === "nil") return [];
    return [
      isBool && isBoolean(member) ? { kind: "base", name: "bool", span: NOWHERE } : typeToSyntax(member, vocabulary),
    ];
  });
  const distinct = [...new Map(parts.map((part) => [JSON.stringify(part), part])).values()];
  if (distinct.some((part) => part.kind === "base" && part.name === "untyped")) return UNTYPED;
  const nil: TypeSyntax = { kind: "base", name: "nil", span: NOWHERE };
  const isNilable = members.some((member) => member.kind === "nil" && !member.implicit);
  const [only = nil] = distinct;
  if (distinct.length > 1) return { kind: "union", members: isNilable ? [...distinct, nil] : distinct, span: NOWHERE };
  return isNilable && only !== nil ? { kind: "optional", type: only, span: NOWHERE } : only;
}

/** In RBS's terms: a frozen tuple is a tuple, an enum member is its value, and what cannot be named is `untyped`. */
export function typeToSyntax(type: Type, vocabulary: Vocabulary): TypeSyntax {
  const convert = (each: Type): TypeSyntax => typeToSyntax(each, vocabulary);
  const span = NOWHERE;
  switch (type.kind) {
    case "instance":
    case "interface":
    case "alias":
    case "singleton": {
      const name = vocabulary.name(type, vocabulary.variables);
      if (typeof name !== "string") return convert(name);
      if (type.kind === "singleton") return { kind: "singleton", name, span };
      const isGrowable = type.kind === "instance" && type.growable === true;
      return {
        kind: "named",
        name,
        args: type.args.map((arg) => (isGrowable && arg.kind === "bot" ? UNTYPED : convert(arg))),
        span,
      };
    }
    case "variable":
      return vocabulary.variables.includes(type.name) ? { kind: "named", name: type.name, args: [], span } : UNTYPED;
    case "literal":
      return { kind: "literal", literal: type.literal, span };
    case "enumMember":
      return convert(type.value);
    case "union":
      return unionSyntax(type.members, vocabulary);
    case "intersection":
      return { kind: "intersection", members: type.members.map(convert), span };
    case "tuple":
      return { kind: "tuple", elements: type.elements.map(convert), frozen: false, span };
    case "record":
      return { kind: "record", fields: type.fields.map((field) => ({ ...field, type: convert(field.type) })), span };
    case "proc":
      return { kind: "proc", function: functionSyntax(type.signature, vocabulary), span };
    case "instanceOfSelf":
      return { kind: "base", name: "instance", span };
    case "classOfSelf":
      return { kind: "base", name: "class", span };
    default:
      return { kind: "base", name: type.kind, span };
  }
}

function functionSyntax(signature: Signature, vocabulary: Vocabulary): FunctionSyntax {
  const { parameters, anyArguments, block, selfType, returns } = signature;
  return {
    parameters: anyArguments ? [] : parameters.map((each) => ({ ...each, type: typeToSyntax(each.type, vocabulary) })),
    anyArguments,
    // RBS's `(?)` takes any block, and has no syntax for one.
    block:
      block && !anyArguments
        ? { required: block.required, function: functionSyntax(block.signature, vocabulary) }
        : undefined,
    selfType: selfType && !anyArguments ? typeToSyntax(selfType, vocabulary) : undefined,
    returns: typeToSyntax(returns, vocabulary),
  };
}

export function withVariables(vocabulary: Vocabulary, parameters: readonly { readonly name: string }[]): Vocabulary {
  return { ...vocabulary, variables: [...parameters.map(({ name }) => name), ...vocabulary.variables] };
}

export function typeParameterSyntax(parameter: TypeParameter, vocabulary: Vocabulary): TypeParameterSyntax {
  const [bound, fallback] = [parameter.bound, parameter.default].map((type) => type && typeToSyntax(type, vocabulary));
  return { name: parameter.name, variance: parameter.variance, unchecked: false, bound, default: fallback };
}

export function signatureToSyntax(signature: Signature, outer: Vocabulary): MethodTypeSyntax {
  const vocabulary = withVariables(outer, signature.typeParameters);
  const typeParameters = signature.typeParameters.map(({ name, bound }) =>
    typeParameterSyntax({ name, bound, variance: "invariant" }, vocabulary),
  );
  return { typeParameters, function: functionSyntax(signature, vocabulary), annotations: [], span: NOWHERE };
}
