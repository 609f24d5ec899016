import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { nearest, needsRequire, plainlyMeant } from "../diagnostics/suggest.js";
import type { FunctionSyntax, MethodTypeSyntax, TypeParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { deprecationMessage } from "../signatures/deprecation.js";
import type { Span } from "../source/span.js";
import type { Catalog } from "./catalog.js";
import { deprecationOf } from "./constant-marks.js";
import type { ConstantLookup } from "./lookup.js";
import { lastSegment, qualify } from "./names.js";
import type { Openness } from "./openness.js";
import { declaredParameters, type TypeResolver, type TypeScope } from "./types.js";
import { namesAValue } from "./value-constants.js";

/** What people who know other languages write. */
const FOREIGN_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...["Bool", "Boolean", "boolean"].map((name) => [name, "bool"] as const),
  ...["Int", "Int32", "Int64", "integer"].map((name) => [name, "Integer"] as const),
  ...["Nil", "None", "null"].map((name) => [name, "nil"] as const),
  ...["Number", "number"].map((name) => [name, "Numeric"] as const),
  ...["Str", "str"].map((name) => [name, "String"] as const),
  ["any", "untyped"],
  ["never", "bot"],
  ["unknown", "top"],
  ["List", "Array"],
]);

const BASE_NAMES = ["untyped", "void", "bool", "nil", "self", "top", "bot", "instance"];

export interface FaultContext {
  readonly catalog: Catalog;
  readonly lookup: ConstantLookup;
  readonly types: TypeResolver;
  readonly openness: Openness;
}

function countOf(count: number): string {
  return `${count === 0 ? "no" : count} type argument${count === 1 ? "" : "s"}`;
}

/** Finds the unknown names and wrong argument counts in the types of one file. */
export class TypeFaults {
  readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly file: string,
    private readonly context: FaultContext,
  ) {}

  type(syntax: TypeSyntax | undefined, scope: TypeScope): void {
    switch (syntax?.kind) {
      case "named":
        this.name(syntax.name, syntax.span, scope);
        return this.arguments(syntax.name, syntax.args, syntax.span, scope);
      case "singleton":
        return this.name(syntax.name, syntax.span, scope);
      case "optional":
        return this.type(syntax.type, scope);
      case "union":
      case "intersection":
        return syntax.members.forEach((member) => this.type(member, scope));
      case "tuple":
        return syntax.elements.forEach((element) => this.type(element, scope));
      case "record":
        return syntax.fields.forEach((field) => this.type(field.type, scope));
      case "proc":
        return this.function(syntax.function, scope);
      default:
    }
  }

  method(syntax: MethodTypeSyntax, outer: TypeScope): void {
    const scope = this.context.types.withParameters(syntax.typeParameters, outer);
    this.parameters(syntax.typeParameters, scope);
    this.function(syntax.function, scope);
    for (const { claim } of syntax.guards ?? []) if (typeof claim !== "string") this.type(claim, scope);
  }

  parameters(parameters: readonly TypeParameterSyntax[], scope: TypeScope): void {
    for (const parameter of parameters)
      for (const type of [parameter.bound, parameter.lowerBound, parameter.default]) this.type(type, scope);
  }

  /** The type arguments given to a name. Leaving them all out is allowed. */
  arguments(name: string, args: readonly TypeSyntax[], span: Span, scope: TypeScope): void {
    for (const arg of args) this.type(arg, scope);
    const meaning = args.length > 0 ? this.context.types.meaningOf(name, scope) : undefined;
    if (!meaning || meaning.kind === "opaque") return;
    // Sorbet gives these two an argument, for the type of their instances.
    if (args.length === 1 && meaning.kind === "instance" && /^(Class|Module)$/.test(meaning.name)) return;
    const { catalog, types } = this.context;
    const parameters = meaning.kind === "variable" ? [] : types.typeParametersOf(meaning.name);
    const declarations =
      meaning.kind === "variable" ? [] : [...catalog.entries(meaning.name), ...catalog.partsOf(meaning.name)];
    const lists = declarations.map(declaredParameters).filter((list) => list.length > 0);
    if (lists.some((list) => args.length <= list.length && list.slice(args.length).every((each) => each.default)))
      return;
    const form = parameters.length > 0 ? `, as in \`${name}[${parameters.map((each) => each.name).join(", ")}]\`` : "";
    this.report(span, `\`${name}\` takes ${countOf(parameters.length)}${form}, but is given ${args.length}`);
  }

  private function({ parameters, block, selfType, returns }: FunctionSyntax, scope: TypeScope): void {
    for (const type of [...parameters.map((each) => each.type), selfType, returns]) this.type(type, scope);
    if (block) this.function(block.function, scope);
  }

  private name(name: string, span: Span, scope: TypeScope): void {
    const { catalog, lookup, types, openness } = this.context;
    const meaning = types.meaningOf(name, scope);
    if (meaning?.kind === "opaque" && namesAValue(catalog, lookup, name, scope))
      this.report(
        span,
        `\`${name}\` is a constant that holds a value, not a type; write the value's class or the value itself`,
      );
    if (meaning) return "name" in meaning ? this.deprecation(meaning.name, span, scope) : undefined;
    const at = name.lastIndexOf("::");
    const prefix = name.slice(0, Math.max(at, 0));
    const owner = at > 0 ? lookup.module(prefix, scope) : undefined;
    if (at > 0 && owner === undefined) return this.name(prefix, span, scope);
    const owners = owner === undefined ? [...(at === 0 ? [] : scope.nesting), "Object"] : [owner];
    const last = lastSegment(name);
    const foreign = at === -1 ? FOREIGN_SPELLINGS.get(name) : undefined;
    // The built-in signatures lack some of RBS's own aliases and interfaces.
    const mayBeInRbs = /^[_a-z]/.test(last) && owners.some((each) => openness.unread.isBuiltinOnly(each));
    if (foreign === undefined && mayBeInRbs) return;
    const inReach = at === -1 ? [...BASE_NAMES, ...scope.typeParameters.map((each) => each.name)] : [];
    // In RBS a name is not inherited, so an unknown ancestor of the class around it cannot supply it.
    const isInherited = (each: string): boolean =>
      scope.uses !== undefined && owner === undefined && each !== "Object" && !catalog.isLibrary(each);
    const isOpen = owners.some((each) => !isInherited(each) && openness.hasOpenConstants(each));
    const feature = at === -1 ? catalog.untyped.featureWith("Object", "constants", name) : undefined;
    const known = feature === undefined ? [...inReach, ...owners.flatMap((each) => catalog.childNames(each))] : [];
    const near = foreign ?? (isOpen ? plainlyMeant : nearest)(last, known);
    if (isOpen && near === undefined) return;
    const suggestion =
      near === undefined ? undefined : at === -1 ? near : at === 0 ? `::${near}` : qualify(prefix, near);
    const end = span.start + name.length;
    const isPlain = end <= span.end && name.length + "singleton()".length !== span.end - span.start;
    const nameSpan = isPlain ? { start: span.start, end } : span;
    const advice = suggestion === undefined ? needsRequire(feature) : `; did you mean \`${suggestion}\`?`;
    const fixes =
      suggestion !== undefined && isPlain
        ? [{ title: `Change to \`${suggestion}\``, edits: [{ span: nameSpan, text: suggestion }] }]
        : undefined;
    this.report(nameSpan, `unknown type \`${name}\`${advice}`, fixes);
  }

  private deprecation(name: string, span: Span, scope: TypeScope): void {
    const advice = scope.nesting.includes(name) ? undefined : deprecationOf(this.context.catalog, name);
    if (advice === undefined) return;
    this.diagnostics.push({
      file: this.file,
      span,
      code: "deprecated",
      message: deprecationMessage(`\`${name}\``, advice),
    });
  }

  private report(span: Span, message: string, fixes?: Diagnostic["fixes"]): void {
    this.diagnostics.push({ file: this.file, span, code: "unknown-type", message, ...(fixes && { fixes }) });
  }
}
