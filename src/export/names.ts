import { alternatives } from "../check/relations/alternatives.js";
import type { Environment } from "../resolve/environment.js";
import { lastSegment, ownerOf, qualify } from "../resolve/names.js";
import { annotated } from "../signatures/gloss-annotations.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { UNTYPED } from "../types/construct.js";
import { bind, someType, substitute } from "../types/substitute.js";
import type { RecordType, Type } from "../types/type.js";
import { namespaceOf, type ProgramToExport } from "./program.js";
import type { NamedType, RbsVocabulary } from "./to-syntax.js";

/** Words that RBS does not take as the name of an alias. */
const KEYWORDS: ReadonlySet<string> = new Set(
  `alias as attr_accessor attr_reader attr_writer bool bot class def end extend false in include instance interface module
  nil out prepend private public self singleton top true type unchecked untyped use void`.split(/\s+/),
);

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toLowerCase();
}

/** `A::B` gives `A::B` and `A`. */
function scopesOf(module: string): string[] {
  return module === "" ? [] : [module, ...scopesOf(namespaceOf(module))];
}

/** The names that a program's types have in RBS, where aliases are in lower case and interfaces start with `_`. */
export class RbsNames {
  /** What a reader of the exported files has as well. */
  readonly external: readonly SignatureSet[];
  private readonly environment: Environment;

  constructor(private readonly program: ProgramToExport) {
    this.environment = program.world.environment;
    this.external = program.signatureSets.filter(({ origin }) => origin !== "builtin");
  }

  isExternal(name: string): boolean {
    return this.external.some((set) => set.has(name));
  }

  /**
   * Whether RBS will know the class or module. It has no signature if only plain Ruby defines it, or a gem's source, or
   * what Gloss knows of a framework.
   */
  isDeclared(name: string): boolean {
    const module = this.environment.module(name);
    if (!module || !/^[\w:]+$/.test(name)) return false;
    // Of Gloss's own sets, only the one for Ruby itself lists features.
    const isRubys = this.program.signatureSets.some((set) => set.features !== undefined && set.has(name));
    return isRubys || this.isExternal(name) || this.program.isBuilt(module.place?.file ?? "");
  }

  /** The full name in RBS of an alias, enum or interface that a Gloss file declares. */
  rename(kind: "alias" | "interface", name: string): string {
    const [namespace, last] = [ownerOf(name), lastSegment(name)];
    if (kind === "alias" && this.environment.module(name)) return `${name}::t`;
    const wanted = kind === "alias" ? snakeCase(last) : last.replace(/^(?!_)/, "_");
    const isTaken =
      KEYWORDS.has(wanted) || this.program.signatureSets.some((set) => set.has(qualify(namespace, wanted)));
    return qualify(namespace, isTaken ? wanted + (kind === "alias" ? "_type" : "Type") : wanted);
  }

  /** For types written inside `module`; the empty string is the top level. */
  vocabularyIn(module: string): RbsVocabulary {
    const scopes = scopesOf(module);
    const variables = this.environment.module(module)?.typeParameters.map(({ name }) => name) ?? [];
    return {
      variables,
      glossForms: { recordBehind: (type) => this.recordBehind(type) },
      name: (type, inReach) => {
        const name = this.fullNameOf(type);
        return typeof name === "string" ? this.shorten(name, lastSegment(type.name), scopes, inReach) : name;
      },
    };
  }

  private recordBehind(type: Type): RecordType | undefined {
    const [only, second] = alternatives(this.environment, type);
    return only?.kind === "record" && !second ? only : undefined;
  }

  private fullNameOf(type: NamedType): string | Type {
    const { kind, name } = type;
    if (kind === "instance" || kind === "singleton") return this.isDeclared(name) ? name : UNTYPED;
    if (this.isExternal(name)) return this.externalName(kind, name);
    const alias = kind === "alias" ? this.environment.alias(name) : undefined;
    const file = (alias ?? this.environment.module(name))?.place?.file;
    if (file !== undefined && this.program.isBuilt(file)) return this.rename(kind, name);
    const isFlat = alias && !someType(alias.body, (part) => part.kind === "alias");
    return isFlat ? substitute(alias.body, bind(alias.typeParameters, type.args)) : UNTYPED;
  }

  /** A signature that Gloss exported earlier, such as a gem's, has a name for Gloss and another for RBS. */
  private externalName(kind: "alias" | "interface", name: string): string {
    const declaration = this.external.flatMap((set) => set.entries(name))[0]?.declaration;
    if (kind === "alias" && declaration?.kind === "module") return `${name}::t`;
    const inRbs = annotated(declaration, "rbs-name");
    return inRbs === undefined ? name : qualify(ownerOf(name), inRbs);
  }

  /** RBS looks a name's first segment up in the enclosing modules, and nowhere else. */
  private shorten(name: string, glossName: string, scopes: readonly string[], variables: readonly string[]): string {
    const home = scopes.find((scope) => name.startsWith(`${scope}::`));
    const short = home === undefined ? name : name.slice(home.length + 2);
    const [first = ""] = short.split("::");
    const nearer = home === undefined ? scopes : scopes.slice(0, scopes.indexOf(home));
    // The environment knows an alias or interface by the name that it has in Gloss.
    const rivals = /^[A-Z]/.test(first) ? [first] : [first, glossName];
    const isHidden = nearer
      .flatMap((scope) => rivals.map((rival) => `${scope}::${rival}`))
      .some((rival) => this.environment.module(rival) ?? this.environment.alias(rival) ?? this.isExternal(rival));
    // A constant that holds a class becomes a class alias.
    const isAliased = nearer.some(
      (scope) => scope !== "Object" && this.environment.ownConstantNames(scope).includes(first),
    );
    return isHidden || isAliased || variables.includes(short) ? `::${name}` : short;
  }
}
