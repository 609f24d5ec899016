import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type {
  FunctionSyntax,
  Member,
  ModuleAliasDeclaration,
  ModuleDeclaration,
  NamedTypeSyntax,
  Side,
  TypeSyntax,
} from "../signatures/ast.js";
import type { Span } from "../source/span.js";
import type { Entry } from "./catalog.js";
import { scopeOfEntry } from "./lookup.js";
import type { Methods } from "./methods.js";
import type { FaultContext } from "./type-faults.js";
import { declaredParameters, type TypeScope } from "./types.js";

/** Which of the types that depend on their place may stand somewhere. */
interface TypePosition {
  readonly allowsSelf: boolean;
  /** `instance` and `class`. */
  readonly allowsClass: boolean;
}

const OUTSIDE_MEMBERS: TypePosition = { allowsSelf: false, allowsClass: false };

function namesOf(member: Member): string[] {
  if (member.kind === "mixin" || (member.kind === "method" && member.extendsOverloads)) return [];
  const names =
    member.kind !== "attribute"
      ? [member.name]
      : [
          ...(member.access === "writer" ? [] : [member.name]),
          ...(member.access === "reader" ? [] : [`${member.name}=`]),
        ];
  const sides = member.side === "both" ? ["instance", "singleton"] : [member.side];
  return sides.flatMap((side) => names.map((name) => `${side} ${name}`));
}

/** Warnings for one declaration of an `.rbs` file that Gloss can make sense of, but that `rbs validate` refuses. */
export class RbsRefusals {
  readonly diagnostics: Diagnostic[] = [];
  private readonly scope: TypeScope;
  /** The project's declarations of the same name, up to this one. */
  private readonly earlier: readonly Entry[];

  constructor(
    private readonly context: FaultContext & { readonly methods: Methods },
    private readonly name: string,
    private readonly entry: Entry,
  ) {
    this.scope = context.types.scopeIn(name, entry);
    const all = context.catalog.entries(name).filter(({ origin, inSource }) => origin === "project" && !inSource);
    this.earlier = all.slice(
      0,
      Math.max(
        0,
        all.findIndex((each) => each.declaration === entry.declaration),
      ),
    );
    const { declaration } = entry;
    this.repetition();
    this.defaults();
    if ("type" in declaration) this.type(declaration.type, OUTSIDE_MEMBERS);
    if ("members" in declaration) this.module(declaration);
    if (declaration.kind === "moduleAlias") this.moduleAlias(declaration);
  }

  private moduleAlias({ keyword, name, original, span }: ModuleAliasDeclaration): void {
    const { catalog, lookup } = this.context;
    const module = lookup.module(original, scopeOfEntry(this.entry));
    const kind = module === undefined ? undefined : catalog.kindOf(module);
    if (kind !== undefined && kind !== keyword)
      this.warn(span, `\`${name}\` is declared as a ${keyword}, but \`${original}\` is a ${kind}`);
  }

  private warn(span: Span, message: string): void {
    this.diagnostics.push({ file: this.entry.file, span, code: "signature", message: `${message}, which rbs refuses` });
  }

  private repetition(): void {
    const { declaration } = this.entry;
    const [first] = this.earlier;
    if (!first) return;
    const label = `\`${this.name}\``;
    const isReopened =
      first.declaration.kind === declaration.kind && (declaration.kind === "class" || declaration.kind === "module");
    if (!isReopened) return this.warn(declaration.span, `${label} is declared twice`);
    const shapeOf = (entry: Entry): string =>
      declaredParameters(entry)
        .map(({ variance, unchecked }) => `${variance} ${unchecked}`)
        .join();
    if (shapeOf(first) !== shapeOf(this.entry))
      this.warn(declaration.span, `${label} has other type parameters than where it is first declared`);
    const superclassOf = (entry: Entry): string | undefined => {
      const written = "superclass" in entry.declaration ? entry.declaration.superclass : undefined;
      return written && this.context.lookup.module(written.name, scopeOfEntry(entry), { except: this.name });
    };
    const [own, other] = [superclassOf(this.entry), this.earlier.map(superclassOf).find(Boolean)];
    if (own && other && own !== other)
      this.warn(declaration.span, `${label} inherits both \`${other}\` and \`${own}\``);
  }

  private defaults(): void {
    const parameters = declaredParameters(this.entry);
    const late = parameters.find((each, index) => !each.default && parameters[index - 1]?.default);
    if (late)
      this.warn(
        this.entry.declaration.span,
        `\`${late.name}\` has no default, but follows a type parameter that has one`,
      );
  }

  private module(declaration: ModuleDeclaration): void {
    const { superclass, selfTypes, members, kind } = declaration;
    const outer = { ...this.scope, ...scopeOfEntry(this.entry) };
    if (superclass) {
      this.type(superclass, OUTSIDE_MEMBERS, outer);
      if (this.kindOf(superclass, outer) === "module")
        this.warn(superclass.span, `\`${superclass.name}\` is a module, and is given as a superclass`);
    }
    for (const type of selfTypes) this.type(type, OUTSIDE_MEMBERS);
    const declared = new Set(
      this.earlier.flatMap((each) => ("members" in each.declaration ? each.declaration.members.flatMap(namesOf) : [])),
    );
    for (const member of members) {
      const names = namesOf(member);
      if (member.kind !== "mixin" && names.some((name) => declared.has(name))) {
        this.warn(
          member.span,
          `\`${member.name}\` is declared twice${member.kind === "method" ? " without `| ...`" : ""}`,
        );
      }
      for (const name of names) declared.add(name);
      this.member(member, { allowsSelf: true, allowsClass: kind !== "interface" });
    }
  }

  private member(member: Member, place: TypePosition): void {
    switch (member.kind) {
      case "method":
        for (const { typeParameters, function: own } of member.overloads)
          this.function(own, place, this.context.types.withParameters(typeParameters, this.scope));
        if (
          member.extendsOverloads &&
          !this.hasOtherDeclaration(member.name, member.side === "both" ? "singleton" : member.side)
        )
          this.warn(member.span, `\`...\` adds to a \`${member.name}\` that is declared nowhere`);
        return;
      case "alias":
        if (this.isCircular(member)) return this.warn(member.span, `\`${member.name}\` is an alias of itself`);
        if (
          this.isKnown(member.side) &&
          !this.context.methods.find(this.name, member.side, member.original) &&
          !this.mayComeFromElsewhere(member.original)
        )
          this.warn(
            member.span,
            `\`${member.name}\` is an alias of \`${member.original}\`, a method that is declared nowhere`,
          );
        return;
      case "mixin":
        if (this.kindOf(member.target) === "class")
          this.warn(member.span, `\`${member.target.name}\` is a class, and is mixed in`);
        return this.type(member.target, { ...place, allowsSelf: false });
      default:
        return this.type(member.type, { ...place, allowsSelf: !member.name.startsWith("@@") });
    }
  }

  private isCircular({ name, original, side }: Member & { readonly kind: "alias" }): boolean {
    const members = this.context.catalog.moduleEntries(this.name).flatMap(({ declaration }) => declaration.members);
    const originals = new Map(
      members.flatMap((each) =>
        each.kind === "alias" && each.side === side ? [[each.name, each.original] as const] : [],
      ),
    );
    let next: string | undefined = original;
    for (let steps = originals.size; steps > 0 && next !== undefined && next !== name; steps--)
      next = originals.get(next);
    return next === name;
  }

  private isKnown(side: Side): boolean {
    return !this.context.openness.isOpen({ name: this.name, side });
  }

  /** From every object, or from a module's self types, which are not followed here. */
  private mayComeFromElsewhere(method: string): boolean {
    const { declaration } = this.entry;
    const hasHost = "selfTypes" in declaration && declaration.selfTypes.length > 0;
    return hasHost || method === "new" || this.context.methods.find("Object", "instance", method) !== undefined;
  }

  private hasOtherDeclaration(method: string, side: Side): boolean {
    const { catalog, methods } = this.context;
    const members = catalog.moduleEntries(this.name).flatMap(({ declaration }) => declaration.members);
    return (
      !this.isKnown(side) ||
      catalog.isLibrary(this.name) ||
      members.some((each) => namesOf(each).includes(`${side} ${method}`)) ||
      methods.find(this.name, side, method, { name: this.name, side }) !== undefined ||
      this.mayComeFromElsewhere(method)
    );
  }

  private kindOf({ name }: NamedTypeSyntax, scope = this.scope): string | undefined {
    const module = this.context.lookup.module(name, scope, { except: this.name });
    return module === undefined ? undefined : this.context.catalog.kindOf(module);
  }

  private function(
    { parameters, block, selfType, returns }: FunctionSyntax,
    place: TypePosition,
    scope: TypeScope,
  ): void {
    const keywords = parameters.filter(({ kind }) => kind === "keyword" || kind === "optionalKeyword");
    for (const [index, { name = "", type }] of keywords.entries())
      if (keywords.findIndex((each) => each.name === name) < index)
        this.warn(type.span, `the keyword \`${name}:\` is declared twice`);
    for (const { type } of parameters) this.type(type, place, scope);
    if (selfType) this.type(selfType, place, scope, true);
    if (block) this.function(block.function, place, scope);
    this.type(returns, place, scope, true);
  }

  private type(syntax: TypeSyntax, place: TypePosition, scope = this.scope, allowsVoid = false): void {
    const visit = (parts: readonly TypeSyntax[], mayBeVoid = false): void =>
      parts.forEach((part) => this.type(part, place, scope, mayBeVoid));
    switch (syntax.kind) {
      case "base": {
        const { name, span } = syntax;
        if (name === "void" && !allowsVoid)
          this.warn(span, "`void` stands elsewhere than as a result or a type argument");
        const isMisplaced =
          name === "self" ? !place.allowsSelf : (name === "instance" || name === "class") && !place.allowsClass;
        if (isMisplaced) this.warn(span, `\`${name}\` stands where it has no meaning`);
        return;
      }
      case "named":
        if (syntax.args.length === 0) this.bareName(syntax, scope);
        return visit(syntax.args, true);
      case "optional":
        return visit([syntax.type]);
      case "union":
      case "intersection":
        return visit(syntax.members);
      case "tuple":
        return visit(syntax.elements);
      case "record":
        return visit(syntax.fields.map((field) => field.type));
      case "proc":
        return this.function(syntax.function, place, scope);
      default:
    }
  }

  private bareName({ name, span }: NamedTypeSyntax, scope: TypeScope): void {
    const { types } = this.context;
    const meaning = types.meaningOf(name, scope);
    const parameters = meaning && "name" in meaning ? types.typeParametersOf(meaning.name) : [];
    if (parameters.every((each) => each.default)) return;
    this.warn(
      span,
      `\`${name}\` lacks its type arguments, as in \`${name}[${parameters.map(() => "untyped").join(", ")}]\``,
    );
  }
}
