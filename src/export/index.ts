import { presentType } from "../check/index.js";
import { directHeirs } from "../check/relations/sealed.js";
import type { Environment } from "../resolve/environment.js";
import type { EmbeddedDeclaration, FileSummary, ModuleBody } from "../index/file-summary.js";
import { isHidden, lastSegment, ownerOf, qualify, ROOT_MODULES } from "../resolve/names.js";
import type { Declaration, Member, ModuleDeclaration, NamedTypeSyntax, Side } from "../signatures/ast.js";
import { glossAnnotation } from "../signatures/gloss-annotations.js";
import { printItems } from "../signatures/print.js";
import { NOWHERE, type Span } from "../source/span.js";
import { UNTYPED } from "../types/construct.js";
import { bind, mapSignature, mapType, type Replacer } from "../types/substitute.js";
import type { TypeParameter } from "../types/type.js";
import { variableType } from "./shown-members.js";
import { exportMembers } from "./members.js";
import { overloadToSyntax } from "./methods.js";
import { RbsNames } from "./names.js";
import {
  moduleDeclarationsOf,
  nameBodies,
  type NamedBody,
  namespaceOf,
  type ProgramToExport,
  resolvePath,
} from "./program.js";
import { toRbs } from "./to-rbs.js";
import { typeParameterSyntax, typeToSyntax, withVariables } from "./to-syntax.js";

export type { ProgramToExport };

type Draft = { -readonly [Key in keyof ModuleDeclaration]: ModuleDeclaration[Key] } & {
  members: Member[];
  declarations: Declaration[];
};

/** Comments that are for Ruby or a checker, not for a reader. */
const INSTRUCTION = /^#(?:[:|][ ([]|\s*(?:@rbs|@type|gloss:|steep:|rubocop:|frozen_string_literal:|(?:en)?coding:))/;

/** The RBS declarations of one file, each nested in the modules of its full name. */
class Exporter {
  readonly top: Declaration[] = [];
  private readonly modules = new Map<string, Draft>();
  private readonly written = new Set<string>();
  private readonly environment: Environment;
  private readonly names: RbsNames;

  constructor(
    private readonly program: ProgramToExport,
    private readonly path: string,
  ) {
    this.environment = program.world.environment;
    this.names = new RbsNames(program);
  }

  addBody(named: NamedBody): void {
    const { body, owner } = named;
    if (!/^[\w:]+$/.test(owner)) return;
    if (body.target.kind === "class" || body.target.kind === "module") this.addHeader(named);
    if (body.target.kind === "record") this.addSuperclass(owner);
    for (const embedded of body.types) this.addEmbedded(named, embedded);
    const external = moduleDeclarationsOf(this.names.external, owner).flatMap(({ members }) => members);
    const taken = [...external, ...(this.modules.get(owner)?.members ?? [])];
    const context = { world: this.program.world, path: this.path, vocabulary: this.names.vocabularyIn(owner), taken };
    const members = [...this.mixinsOf(named), ...exportMembers(context, named)];
    if (members.length > 0) this.module(owner, members[0]?.span ?? NOWHERE).members.push(...members);
    this.addConstants(named);
  }

  addGlobals({ globals }: FileSummary): void {
    for (const { name, span, doc } of globals) {
      const value = this.environment.findVariable("Object", "instance", name);
      if (value?.place?.file !== this.path || !/^\$\w+$/.test(name)) continue;
      const type = variableType(this.program.world, "Object", "instance", value);
      this.declare(name, { kind: "global", name, span, doc, type: typeToSyntax(type, this.names.vocabularyIn("")) });
    }
  }

  private module(name: string, span: Span): Draft {
    const known = this.modules.get(name);
    if (known) return known;
    const info = this.environment.module(name);
    const draft: Draft = {
      kind: info?.kind ?? "module",
      name: lastSegment(name),
      span,
      typeParameters: this.typeParametersOf(name, info?.typeParameters ?? []),
      selfTypes: [],
      members: [],
      declarations: [],
    };
    this.modules.set(name, draft);
    this.siblingsOf(name, span).push(draft);
    return draft;
  }

  private siblingsOf(name: string, span: Span): Declaration[] {
    return namespaceOf(name) === "" ? this.top : this.module(namespaceOf(name), span).declarations;
  }

  private declare(name: string, declaration: Declaration): void {
    if (this.written.has(name) || this.names.isExternal(name) || !/^[\w:$]+$/.test(name)) return;
    this.written.add(name);
    this.siblingsOf(name, declaration.span).push(declaration);
  }

  /** Every declaration of a module must agree on these. RBS would hold inferred types to a variance, so it is unchecked. */
  private typeParametersOf(name: string, parameters: readonly TypeParameter[]): ModuleDeclaration["typeParameters"] {
    const [external] = parameters.length > 0 ? moduleDeclarationsOf(this.names.external, name) : [];
    const vocabulary = withVariables(this.names.vocabularyIn(name), parameters);
    return parameters.map((parameter, index) => {
      const { variance, unchecked } = external?.typeParameters[index] ?? {
        ...parameter,
        unchecked: parameter.variance !== "invariant",
      };
      return { ...typeParameterSyntax(parameter, vocabulary), variance, unchecked };
    });
  }

  private addHeader({ body, owner }: NamedBody): void {
    const draft = this.module(owner, body.span ?? NOWHERE);
    draft.doc ??= body.doc;
    if (body.superclass) this.addSuperclass(owner);
    const vocabulary = this.names.vocabularyIn(owner);
    const selfTypes = (body.selfTypes ?? body.interfaces) ? (this.environment.module(owner)?.selfTypes ?? []) : [];
    if (selfTypes.length > 0)
      draft.selfTypes = selfTypes.map((type) => typeToSyntax(type, vocabulary)).filter((type) => type.kind === "named");
    const members = body.enum ? this.environment.alias(owner) : undefined;
    draft.annotations = [...new Set([...(draft.annotations ?? []), ...this.moduleAnnotations(body, owner)])];
    if (members) {
      const type = typeToSyntax(members.body, { ...vocabulary, glossForms: undefined });
      this.declare(`${owner}::t`, {
        kind: "typeAlias",
        name: "t",
        annotations: [glossAnnotation("name", "self")],
        span: body.span ?? NOWHERE,
        typeParameters: [],
        type,
      });
    }
  }

  private moduleAnnotations(body: ModuleBody, owner: string): string[] {
    const members = body.enum ? body.constants.filter(({ enumValue }) => enumValue).map(({ name }) => name) : undefined;
    const heirs = body.sealed ? (directHeirs(this.environment, owner) ?? []) : undefined;
    const cases = heirs?.map(({ name, side }) => (side === "instance" ? `::${name}` : `singleton(::${name})`));
    // With a case that RBS cannot name, the list would promise too much.
    const isSealed = cases && heirs?.every(({ name }) => this.names.isDeclared(name));
    const open = (["instance", "singleton"] as const).filter((side) => this.mayHaveMore(owner, side));
    return [
      ...(open.length > 0 ? [glossAnnotation("open", open.join(" "))] : []),
      ...this.privacyOf(owner),
      ...(body.abstract ? [glossAnnotation("abstract")] : []),
      ...(isSealed ? [glossAnnotation("sealed", cases.join(" "))] : []),
      ...(members ? [glossAnnotation("enum", members.join(" "))] : []),
    ];
  }

  private privacyOf(name: string): string[] {
    return this.environment.findConstantIn(ownerOf(name), lastSegment(name))?.private
      ? [glossAnnotation("private")]
      : [];
  }

  /** Whether it has methods that the signatures will not show: computed ones, or those of an ancestor that RBS cannot name. */
  private mayHaveMore(owner: string, side: Side): boolean {
    if (ROOT_MODULES.has(owner)) return false;
    const { chain, open } = this.environment.ancestry(owner, side);
    const end = chain.findIndex(({ name }) => ROOT_MODULES.has(name));
    const own = end === -1 ? chain : chain.slice(0, end);
    return open || own.some(({ name }) => !isHidden(name) && !this.names.isDeclared(name));
  }

  /** An ancestor as it is written inside `scope`, with the type arguments that `owner` gives it. */
  private ancestorOf(owner: string, side: Side, name: string, scope: string): NamedTypeSyntax | undefined {
    const given = this.environment.ancestry(owner, side).chain.find((each) => each.name === name)?.args ?? [];
    const args = this.environment.module(name)?.typeParameters.map((_, index) => given[index] ?? UNTYPED) ?? [];
    const variables = side === "instance" ? this.names.vocabularyIn(owner).variables : [];
    const type = typeToSyntax({ kind: "instance", name, args }, { ...this.names.vocabularyIn(scope), variables });
    return type.kind === "named" ? type : undefined;
  }

  private addSuperclass(owner: string): void {
    if (moduleDeclarationsOf(this.names.external, owner).some(({ superclass }) => superclass)) return;
    const parent = this.environment
      .ancestry(owner, "instance")
      .chain.find(
        ({ name }) => name !== owner && this.environment.module(name)?.kind === "class" && this.names.isDeclared(name),
      );
    if (!parent || parent.name === "Object") return;
    this.module(owner, NOWHERE).superclass = this.ancestorOf(owner, "instance", parent.name, namespaceOf(owner));
  }

  private mixinsOf({ body, owner, nesting }: NamedBody): Member[] {
    return body.mixins.flatMap(({ how, side, target }): Member[] => {
      if (target === undefined || (side === "singleton" && how === "prepend")) return [];
      const name = typeof target === "number" ? owner : resolvePath(this.environment, target.path, nesting);
      if (
        name === undefined ||
        this.environment.module(name)?.kind !== "module" ||
        (name === owner && side === "instance")
      )
        return [];
      // To RBS a module builds on Object, so mixing one into Object's own ancestry is a cycle.
      if (side === "instance" && ROOT_MODULES.has(owner)) return [];
      const type = this.ancestorOf(owner, side, name, owner);
      return type ? [{ kind: "mixin", how: side === "singleton" ? "extend" : how, target: type, span: NOWHERE }] : [];
    });
  }

  private addConstants({ body, nesting }: NamedBody): void {
    const { environment, program } = this;
    for (const { name: path, span, doc, write } of body.constants) {
      const holder = path.includes("::")
        ? resolvePath(environment, namespaceOf(path), nesting)
        : (nesting[0] ?? "Object");
      const name = lastSegment(path);
      const value = holder === undefined || !write ? undefined : environment.findConstantIn(holder, name);
      if (
        holder === undefined ||
        value?.place?.file !== this.path ||
        environment.module(qualify(holder, name))?.name === qualify(holder, name)
      )
        continue;
      const fullName = qualify(holder, name);
      const vocabulary = { ...this.names.vocabularyIn(namespaceOf(fullName)), variables: [] };
      const held = value.type ?? program.world.inferred({ kind: "constant", owner: value.owner, name });
      const known = value.type ?? presentType(environment, held);
      const isMember = known.kind === "enumMember" && qualify(known.enumName, known.name) === fullName;
      const type = typeToSyntax(isMember ? known.value : known, vocabulary);
      const isFrozen =
        "frozen" in held && held.frozen === true && !(type.kind === "tuple" && type.frozen) && held.kind !== "literal";
      const annotations = [...(isFrozen ? [glossAnnotation("frozen")] : []), ...this.privacyOf(fullName)];
      const keyword = known.kind === "singleton" ? environment.module(known.name)?.kind : undefined;
      if (type.kind === "singleton" && (keyword === "class" || keyword === "module")) {
        this.declare(fullName, { kind: "moduleAlias", keyword, name, original: type.name, span, doc });
      } else {
        this.declare(fullName, { kind: "constant", name, type, span, doc, annotations });
      }
    }
  }

  /** Gloss's aliases and interfaces are translated. What `# @rbs!` holds is RBS already. */
  private addEmbedded({ owner, nesting }: NamedBody, { inside, declaration }: EmbeddedDeclaration): void {
    const name = [...inside, declaration.name].reduce((outer, inner) => qualify(outer, inner), nesting[0] ?? "Object");
    if (declaration.kind === "typeAlias" || declaration.kind === "interface") {
      this.addType(name, declaration);
    } else if ("members" in declaration) {
      const draft = this.module(declaration.name === "" ? owner : name, declaration.span);
      draft.superclass ??= declaration.superclass;
      draft.members.push(...declaration.members);
    } else {
      this.declare(name, { ...declaration, name: lastSegment(name) });
    }
  }

  private addType(name: string, declared: Declaration): void {
    const { span, doc } = declared;
    const alias = declared.kind === "typeAlias" ? this.environment.alias(name) : undefined;
    const info = alias ?? (declared.kind === "interface" ? this.environment.module(name) : undefined);
    if (info?.place?.file !== this.path) return;
    const fullName = this.names.rename(alias ? "alias" : "interface", name);
    const vocabulary = withVariables(
      { ...this.names.vocabularyIn(namespaceOf(name)), variables: [] },
      info.typeParameters,
    );
    const typeParameters = info.typeParameters.map((each) => ({
      ...typeParameterSyntax(each, vocabulary),
      unchecked: each.variance !== "invariant",
    }));
    const annotations = lastSegment(fullName) === lastSegment(name) ? [] : [glossAnnotation("name", lastSegment(name))];
    const common = { name: lastSegment(fullName), span, doc, typeParameters, annotations };
    if (alias) {
      this.declare(fullName, { kind: "typeAlias", ...common, type: typeToSyntax(alias.body, vocabulary) });
      return;
    }
    // RBS refuses an interface that restates a method of one that it includes, so included methods are written out.
    const chain = this.environment
      .ancestry(name, "instance")
      .chain.filter((each) => this.environment.module(each.name)?.kind === "interface");
    const methods = new Set(chain.flatMap((each) => this.environment.ownMethodNames(each.name, "instance")));
    const members = [...methods].flatMap((method): Member[] => {
      const found = this.environment.findMethod(name, "instance", method);
      if (!found) return [];
      const bindings = bind(this.environment.module(found.method.owner)?.typeParameters ?? [], found.ancestor.args);
      const replace: Replacer = (part) => (part.kind === "variable" ? bindings.get(part.name) : undefined);
      const overloads = found.method.overloads.map((each) => {
        const guards = each.guards?.map((guard) => ({
          ...guard,
          claim: typeof guard.claim === "string" ? guard.claim : mapType(guard.claim, replace),
        }));
        return overloadToSyntax({ ...mapSignature(each, replace), guards }, vocabulary);
      });
      const own = found.method.doc?.file === this.path ? found.method.doc.span : undefined;
      return [
        {
          kind: "method",
          name: method,
          side: "instance",
          visibility: "public",
          overloads,
          extendsOverloads: false,
          span,
          doc: own,
        },
      ];
    });
    this.declare(fullName, { kind: "interface", ...common, selfTypes: [], members, declarations: [] });
  }
}

/** The RBS for one Gloss file, less what hand-written or library signatures declare. `text` is the file's own. */
export function exportFile(program: ProgramToExport, declarations: FileSummary, text: string): string {
  const exporter = new Exporter(program, declarations.path);
  for (const named of nameBodies(program.world.environment, declarations)) if (named) exporter.addBody(named);
  exporter.addGlobals(declarations);
  const comments = ({ doc }: Declaration | Member): string[] =>
    (doc ? text.slice(doc.start, doc.end).split("\n") : [])
      .map((line) => line.trim())
      .filter((line) => line.startsWith("#") && !INSTRUCTION.test(line));
  const items = exporter.top.toSorted((a, b) => a.span.start - b.span.start).map(toRbs);
  return printItems(items, comments)
    .map((line) => `${line}\n`)
    .join("");
}
