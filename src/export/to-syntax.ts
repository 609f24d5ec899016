import type {
  FunctionSyntax,
  MethodTypeSyntax,
  ParameterSyntax,
  TypeParameterSyntax,
  TypeSyntax,
} from "../signatures/ast.js";
import { NOWHERE } from "../source/span.js";
import type {
  AliasType,
  InstanceType,
  InterfaceType,
  Parameter,
  RecordType,
  Signature,
  SingletonType,
  Type,
  TypeParameter,
} from "../types/type.js";

export type NamedType = InstanceType | InterfaceType | AliasType | SingletonType;

/** What a type can be written as, at one place. */
export interface RbsVocabulary {
  /** The type variables in reach. */
  readonly variables: readonly string[];
  /** Its name there, or another type to write in its stead. */
  name(type: NamedType, variables: readonly string[]): string | Type;
  /** Given for a text that Gloss will read, which may hold its own forms. Each of those has an `inRbs` to fall back on. */
  readonly glossForms?: { recordBehind(type: Type): RecordType | undefined };
}

/** Syntax that only Gloss has, with the nearest that RBS has. */
export type WithFallback<Syntax, Fallback = Syntax> = Syntax & { readonly inRbs?: Fallback };

const UNTYPED: TypeSyntax = { kind: "base", name: "untyped", span: NOWHERE };

function unionSyntax(members: readonly Type[], vocabulary: RbsVocabulary): TypeSyntax {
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

/** What cannot be named is `untyped`. Without `glossForms`, a frozen tuple is a tuple and an enum member is its value. */
export function typeToSyntax(type: Type, vocabulary: RbsVocabulary): WithFallback<TypeSyntax> {
  const inRbs = plainSyntax(type, vocabulary);
  if (!vocabulary.glossForms) return inRbs;
  if (type.kind === "tuple" && inRbs.kind === "tuple" && type.frozen && type.elements.length > 0)
    return { ...inRbs, frozen: true };
  const [variable] = type.kind === "instance" && type.name === "Class" ? type.args : [];
  if (variable?.kind === "variable" && vocabulary.variables.includes(variable.name))
    return { kind: "singleton", name: variable.name, span: NOWHERE, inRbs };
  const owner =
    type.kind === "enumMember" && vocabulary.name({ kind: "singleton", name: type.enumName }, vocabulary.variables);
  if (type.kind !== "enumMember" || typeof owner !== "string") return inRbs;
  return { kind: "named", name: `${owner}::${type.name}`, args: [], span: NOWHERE, inRbs };
}

function plainSyntax(type: Type, vocabulary: RbsVocabulary): TypeSyntax {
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
        // `singleton(T)` is a `Class` with an argument, which in RBS takes none.
        args: (type.name === "Class" ? [] : type.args).map((arg) =>
          isGrowable && arg.kind === "bot" ? UNTYPED : convert(arg),
        ),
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

/** In RBS the keys of `**limits : **Limits` are keywords. */
function parameterSyntax(
  { kind, name, type, wholeRecord }: Parameter,
  vocabulary: RbsVocabulary,
): WithFallback<ParameterSyntax, ParameterSyntax[]>[] {
  if (!wholeRecord) return [{ kind, name, type: typeToSyntax(type, vocabulary) }];
  const fields = vocabulary.glossForms?.recordBehind(type)?.fields;
  const inRbs: ParameterSyntax[] = fields?.every(({ key }) => key.base === "Symbol")
    ? fields.map((field) => ({
        kind: field.optional ? "optionalKeyword" : "keyword",
        name: String(field.key.value),
        type: typeToSyntax(field.type, vocabulary),
      }))
    : [{ kind, name, type: UNTYPED }];
  return vocabulary.glossForms ? [{ kind, name, type: typeToSyntax(type, vocabulary), wholeRecord, inRbs }] : inRbs;
}

function functionSyntax(signature: Signature, vocabulary: RbsVocabulary): FunctionSyntax {
  const { parameters, anyArguments, block, selfType, returns } = signature;
  return {
    parameters: anyArguments ? [] : parameters.flatMap((each) => parameterSyntax(each, vocabulary)),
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

export function withVariables(
  vocabulary: RbsVocabulary,
  parameters: readonly { readonly name: string }[],
): RbsVocabulary {
  return { ...vocabulary, variables: [...parameters.map(({ name }) => name), ...vocabulary.variables] };
}

export function typeParameterSyntax(parameter: TypeParameter, vocabulary: RbsVocabulary): TypeParameterSyntax {
  const [bound, lowerBound, fallback] = [parameter.bound, parameter.lowerBound, parameter.default].map(
    (type) => type && typeToSyntax(type, vocabulary),
  );
  return { name: parameter.name, variance: parameter.variance, unchecked: false, bound, lowerBound, default: fallback };
}

export function signatureToSyntax(signature: Signature, outer: RbsVocabulary): MethodTypeSyntax {
  const vocabulary = withVariables(outer, signature.typeParameters);
  const typeParameters = signature.typeParameters.map(({ name, bound }) =>
    typeParameterSyntax({ name, bound, variance: "invariant" }, vocabulary),
  );
  return { typeParameters, function: functionSyntax(signature, vocabulary), annotations: [], span: NOWHERE };
}
