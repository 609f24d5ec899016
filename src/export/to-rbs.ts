import type {
  Declaration,
  FunctionSyntax,
  Member,
  MethodTypeSyntax,
  NamedTypeSyntax,
  ParameterSyntax,
  TypeParameterSyntax,
  TypeSyntax,
} from "../signatures/ast.js";
import { glossAnnotation } from "../signatures/gloss-annotations.js";
import { printMethodType, printTypeSyntax } from "../signatures/print.js";
import type { WithFallback } from "./to-syntax.js";

// The last step of export: what rbs would refuse is replaced, and kept beside it as `%a{gloss:type ...}`.

/** Which of the types that depend on the receiver rbs allows at some place. */
interface Allowed {
  readonly self: boolean;
  /** `instance` and `class`. */
  readonly classish: boolean;
}

const IN_METHOD: Allowed = { self: true, classish: true };
const IN_INTERFACE: Allowed = { self: true, classish: false };
const IN_CLASS_VARIABLE: Allowed = { self: false, classish: true };
const NEITHER: Allowed = { self: false, classish: false };

/** `void` may only be a whole return type or type argument. */
function legalType(type: WithFallback<TypeSyntax>, allowed: Allowed, mayBeVoid = false): TypeSyntax {
  if (type.inRbs) return legalType(type.inRbs, allowed, mayBeVoid);
  const part = (each: TypeSyntax): TypeSyntax => legalType(each, allowed);
  switch (type.kind) {
    case "base": {
      const { name } = type;
      const isLegal =
        name === "void"
          ? mayBeVoid
          : name === "self"
            ? allowed.self
            : allowed.classish || (name !== "instance" && name !== "class");
      return isLegal ? type : { ...type, name: "untyped" };
    }
    case "named":
      return legalName(type, allowed);
    case "optional":
      return { ...type, type: part(type.type) };
    case "union":
    case "intersection":
      return { ...type, members: type.members.map(part) };
    case "tuple":
      return { ...type, elements: type.elements.map(part), frozen: false };
    case "record":
      return { ...type, fields: type.fields.map((field) => ({ ...field, type: part(field.type) })) };
    case "proc":
      return { ...type, function: legalFunction(type.function, allowed) };
    default:
      return type;
  }
}

function legalName(type: NamedTypeSyntax, allowed: Allowed): NamedTypeSyntax {
  return { ...type, args: type.args.map((arg) => legalType(arg, allowed, true)) };
}

function legalFunction(syntax: FunctionSyntax, allowed: Allowed): FunctionSyntax {
  const { parameters, block, selfType, returns } = syntax;
  const named = new Set(
    parameters.flatMap(({ kind, name }) => (kind === "keyword" || kind === "optionalKeyword" ? [name] : [])),
  );
  const plain = parameters.flatMap(
    (each: WithFallback<ParameterSyntax, ParameterSyntax[]>) =>
      each.inRbs?.filter(({ name }) => !named.has(name)) ?? each,
  );
  return {
    ...syntax,
    parameters: plain.map((each) => ({ ...each, type: legalType(each.type, allowed) })),
    block: block && { ...block, function: legalFunction(block.function, allowed) },
    selfType: selfType && legalType(selfType, allowed),
    returns: legalType(returns, allowed, true),
  };
}

function legalParameters(parameters: readonly TypeParameterSyntax[]): TypeParameterSyntax[] {
  return parameters.map((each) => ({
    ...each,
    bound: each.bound && legalType(each.bound, NEITHER),
    // rbs 3 has no lower bounds.
    lowerBound: undefined,
    default: each.default && legalType(each.default, NEITHER, true),
  }));
}

function keeping(annotations: readonly string[] = [], inGloss: string, inRbs: string): readonly string[] {
  return inGloss === inRbs ? annotations : [...annotations, glossAnnotation("type", inGloss)];
}

function legalOverload(overload: MethodTypeSyntax, allowed: Allowed): MethodTypeSyntax {
  const bare = { ...overload, annotations: [] };
  const legal = {
    ...bare,
    typeParameters: legalParameters(bare.typeParameters),
    function: legalFunction(bare.function, allowed),
  };
  return { ...legal, annotations: keeping(overload.annotations, printMethodType(bare), printMethodType(legal)) };
}

function withLegalType<Item extends { type: TypeSyntax; annotations?: readonly string[] }>(
  item: Item,
  allowed: Allowed,
): Item {
  const type = legalType(item.type, allowed);
  return { ...item, type, annotations: keeping(item.annotations, printTypeSyntax(item.type), printTypeSyntax(type)) };
}

function legalMember(member: Member, allowed: Allowed): Member {
  switch (member.kind) {
    case "method":
      return { ...member, overloads: member.overloads.map((each) => legalOverload(each, allowed)) };
    case "attribute":
      return withLegalType(member, allowed);
    case "variable":
      // RBS allows no annotation on a variable.
      return { ...member, type: legalType(member.type, member.name.startsWith("@@") ? IN_CLASS_VARIABLE : allowed) };
    case "mixin":
      return { ...member, target: legalName(member.target, NEITHER) };
    case "alias":
      return member;
  }
}

export function toRbs(declaration: Declaration): Declaration {
  switch (declaration.kind) {
    case "moduleAlias":
      return declaration;
    case "constant":
    case "global":
      return withLegalType(declaration, NEITHER);
    case "typeAlias":
      return { ...withLegalType(declaration, NEITHER), typeParameters: legalParameters(declaration.typeParameters) };
    default:
      return {
        ...declaration,
        typeParameters: legalParameters(declaration.typeParameters),
        superclass: declaration.superclass && legalName(declaration.superclass, NEITHER),
        selfTypes: declaration.selfTypes.map((each) => legalName(each, NEITHER)),
        members: declaration.members.map((each) =>
          legalMember(each, declaration.kind === "interface" ? IN_INTERFACE : IN_METHOD),
        ),
        declarations: declaration.declarations.map(toRbs),
      };
  }
}
