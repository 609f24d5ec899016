import type { Environment, Scope } from "../resolve/environment.js";
import { lastSegment } from "../resolve/names.js";
import type { FunctionSyntax, MethodTypeSyntax, TypeParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { fullNameOf } from "../signatures/create-set.js";
import type { SignatureEntry } from "../signatures/signature-set.js";
import { NOWHERE } from "../source/span.js";
import type { TypeParameter } from "../types/type.js";
import { writtenGuard } from "./gloss-forms.js";

/** Finds names for types that mean in a Gloss file what they meant where they were written. */
export class Speller {
  constructor(
    private readonly environment: Environment,
    private readonly target: Scope,
    /** Where the types were written; the target itself for a comment. */
    private readonly entry?: SignatureEntry,
    private readonly variables: readonly string[] = [],
    /** Changes nothing but a leading `::` that makes no difference. */
    private readonly dropsRoot = false,
  ) {}

  type(type: TypeSyntax): TypeSyntax {
    switch (type.kind) {
      case "named":
        return { ...type, name: this.name(type.name), args: type.args.map((arg) => this.type(arg)) };
      case "singleton":
        return { ...type, name: this.name(type.name) };
      case "optional":
        return { ...type, type: this.type(type.type) };
      case "union":
      case "intersection":
        return { ...type, members: type.members.map((member) => this.type(member)) };
      case "tuple":
        return { ...type, elements: type.elements.map((element) => this.type(element)) };
      case "record":
        return { ...type, fields: type.fields.map((field) => ({ ...field, type: this.type(field.type) })) };
      case "proc":
        return { ...type, function: this.function(type.function) };
      default:
        return type;
    }
  }

  function({ parameters, anyArguments, block, selfType, returns }: FunctionSyntax): FunctionSyntax {
    return {
      parameters: parameters.map((parameter) => ({ ...parameter, type: this.type(parameter.type) })),
      anyArguments,
      block: block && { required: block.required, function: this.function(block.function) },
      selfType: selfType && this.type(selfType),
      returns: this.type(returns),
    };
  }

  method(type: MethodTypeSyntax): MethodTypeSyntax {
    const variables = [...type.typeParameters.map(({ name }) => name), ...this.variables];
    const inside = new Speller(this.environment, this.target, this.entry, variables, this.dropsRoot);
    const guard = writtenGuard(type);
    return {
      ...type,
      guards: guard && [{ ...guard, claim: typeof guard.claim === "string" ? guard.claim : inside.type(guard.claim) }],
      typeParameters: inside.typeParameters(type.typeParameters),
      function: inside.function(type.function),
    };
  }

  typeParameters(parameters: readonly TypeParameterSyntax[]): TypeParameterSyntax[] {
    return parameters.map((each) => ({
      ...each,
      bound: each.bound && this.type(each.bound),
      lowerBound: each.lowerBound && this.type(each.lowerBound),
      default: each.default && this.type(each.default),
    }));
  }

  /** The full name of what was written; nothing for a type variable or an unknown name. */
  resolve(written: string): string | undefined {
    if (!this.entry) return this.lookUp(written, this.target);
    const { declaration, nesting, uses } = this.entry;
    const [first = "", ...rest] = written.split("::");
    for (const use of uses) {
      const imported = use.wildcard ? `${use.name}::${first}` : use.name;
      const isUsed = first !== "" && (use.wildcard || (use.as ?? lastSegment(use.name)) === first);
      const found = isUsed
        ? this.lookUp([imported.replace(/^(::)?/, "::"), ...rest].join("::"), this.target)
        : undefined;
      if (found !== undefined) return found;
    }
    const inside = "members" in declaration ? [fullNameOf(declaration.name, nesting), ...nesting] : nesting;
    return this.lookUp(written, { nesting: inside, typeParameters: [] });
  }

  /** The shortest way to write a full name in the target. */
  spell(fullName: string): string {
    const segments = fullName.split("::");
    const candidates = segments.map((_, index) => segments.slice(-index - 1).join("::"));
    return candidates.find((candidate) => this.means(candidate, fullName)) ?? `::${fullName}`;
  }

  private name(written: string): string {
    if (this.variables.includes(written)) return written;
    const declaration = this.entry?.declaration;
    const declared = declaration && "members" in declaration ? declaration.typeParameters : [];
    const position = declared.findIndex(({ name }) => name === written);
    if (position >= 0) return this.moduleParameters()[position]?.name ?? written;
    const fullName = this.resolve(written);
    const bare = written.replace(/^::/, "");
    if (this.dropsRoot) return fullName !== undefined && this.means(bare, fullName) ? bare : written;
    // An alias, interface or enum that Gloss exported gets back its own name.
    const isRenamed = /^[_a-z]/.test(lastSegment(written)) && /^[A-Z]/.test(lastSegment(fullName ?? ""));
    return fullName === undefined || (!isRenamed && this.means(written, fullName)) ? written : this.spell(fullName);
  }

  /** Two declarations of a module may name its type parameters differently. */
  private moduleParameters(): readonly TypeParameter[] {
    const { entry } = this;
    return (entry && this.environment.module(fullNameOf(entry.declaration.name, entry.nesting))?.typeParameters) ?? [];
  }

  private means(name: string, fullName: string): boolean {
    if (name === "Any" || this.variables.includes(name) || this.isHidden(name)) return false;
    return this.lookUp(name, this.target) === fullName;
  }

  /** In source a constant such as `String = make_kind` hides the class of its name. In RBS it does not. */
  private isHidden(name: string): boolean {
    const [first = ""] = name.split("::");
    const constant = first === "" ? undefined : this.environment.findConstant(first, this.target.nesting);
    return constant !== undefined && constant.type?.kind !== "singleton";
  }

  private lookUp(name: string, scope: Scope): string | undefined {
    const type = this.environment.resolveType({ kind: "named", name, args: [], span: NOWHERE }, scope);
    return type.kind === "instance" || type.kind === "interface" || type.kind === "alias" ? type.name : undefined;
  }
}
