import type { Side } from "../signatures/ast.js";
import { readDeprecation } from "../signatures/deprecation.js";
import { cached, pushTo } from "../source/maps.js";
import { union, UNTYPED } from "../types/construct.js";
import { bind, substitute } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import type { Assignment, Declared, Origin, ValueInfo } from "./environment.js";
import type { VariableDeclaration, Write } from "../index/file-summary.js";
import type { Catalog, Entry, Part } from "./catalog.js";
import { type Chains, keyOfSide, type ModuleSide } from "./chains.js";
import { placeIn, scopeOfEntry } from "./lookup.js";
import { ROOT_MODULES } from "./names.js";
import type { Openness } from "./openness.js";
import { type TypeResolver, withImplicitNil } from "./types.js";

interface Site {
  readonly from: Part | Entry;
  readonly file: string;
  readonly origin: Origin;
  readonly variable: VariableDeclaration;
}

interface Typed extends Declared {
  readonly owner: string;
  readonly origin: Origin;
  readonly type: Type;
}

export function assignmentAt(file: string, { offset, within }: Write): Assignment {
  return within === undefined ? { file, offset } : { file, offset, body: within };
}

function placesOf({ file, variable }: Site): Declared {
  return { place: placeIn(file, variable.span), doc: placeIn(file, variable.doc) };
}

function assignmentsOf(sites: readonly Site[]): Assignment[] {
  return sites.flatMap(({ file, variable }) => (variable.write ? [assignmentAt(file, variable.write)] : []));
}

/** Adding to a variable's collection does not declare the variable, so those sites are kept apart. */
function additionsKey(name: string): string {
  return `<<${name}`;
}

/** No type can say that a Hash has a default, so that is read off what is assigned. */
function withDefault(type: Type, sites: readonly Site[]): Type {
  const writes = sites.filter(({ variable }) => variable.write);
  const isDefaulted = writes.length > 0 && writes.every(({ variable }) => variable.defaulted);
  return isDefaulted && type.kind === "instance" ? { ...type, defaulted: true } : type;
}

/** Instance, class and global variables. */
export class Variables {
  private readonly tables = new Map<string, Map<string, Site[]>>();
  private readonly relativeLists = new Map<string, readonly ModuleSide[]>();
  /** For a list of relatives, the tables that hold anything. Most of a class's ancestors have no variables. */
  private readonly filledTables = new Map<readonly ModuleSide[], readonly Map<string, Site[]>[]>();
  private readonly found = new Map<string, ValueInfo | undefined>();
  private globals: Map<string, Site[]> | undefined;
  private foreign: ReadonlySet<string> | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly chains: Chains,
    private readonly openness: Openness,
    private readonly types: TypeResolver,
  ) {}

  forget(modules: readonly string[]): void {
    for (const name of modules) {
      for (const side of ["instance", "singleton"] as const) this.tables.delete(keyOfSide({ name, side }));
    }
    this.found.clear();
    this.filledTables.clear();
    this.globals = undefined;
  }

  find(module: string, side: Side, name: string): ValueInfo | undefined {
    if (name.startsWith("$")) return cached(this.found, name, () => this.global(name));
    const holder: ModuleSide = { name: module, side: name.startsWith("@@") ? "instance" : side };
    return cached(this.found, `${keyOfSide(holder)}${name}`, () => this.variable(holder, name));
  }

  private isChangedFromOutside(name: string): boolean {
    this.foreign ??= new Set([...this.catalog.slots.values()].flatMap(({ file }) => file.foreignVariables));
    return this.foreign.has(name);
  }

  isUnassigned(holder: ModuleSide, name: string, trustsLibraries: boolean): boolean {
    const isQuiet = (each: ModuleSide): boolean =>
      this.chains.of(each.name, "instance").gap === undefined &&
      !this.openness.isOpened(each.name, "variables") &&
      (trustsLibraries ||
        ROOT_MODULES.has(each.name) ||
        ["Kernel", "Comparable", "Enumerable", "Class", "Module"].includes(each.name) ||
        !this.catalog.isLibrary(each.name)) &&
      this.sites(each, name).every(({ variable }) => variable.type && !variable.write);
    return !this.isChangedFromOutside(name) && this.relatives(holder).every(isQuiet);
  }

  ownNames(module: string, side: Side): string[] {
    return [...this.table({ name: module, side }).keys()].filter((name) => name.startsWith("@"));
  }

  /** The type that the nearest ancestor of that origin writes down, in terms of the holder's type parameters. */
  declaredType(holder: ModuleSide, name: string, origin: Origin = "project"): Typed | undefined {
    for (const ancestor of this.chains.of(holder.name, holder.side).ancestors) {
      if (ancestor.name === "Object" && holder.name !== "Object") continue;
      const typed = this.sites(ancestor, name).filter((site) => site.variable.type && site.origin === origin);
      const declared = typed.filter(({ variable }) => !variable.implied).slice(0, 1);
      const chosen = declared.length > 0 ? declared : typed;
      if (!chosen[0]) continue;
      const written = union(chosen.map((site) => this.typeAt(ancestor, site)));
      const type = substitute(written, bind(this.types.typeParametersOf(ancestor.name), ancestor.args));
      return { owner: ancestor.name, origin, type, ...placesOf(chosen[0]) };
    }
    return undefined;
  }

  private variable(holder: ModuleSide, name: string): ValueInfo | undefined {
    const { ancestors, gap } = this.chains.of(holder.name, holder.side);
    const inherited = ancestors.filter((each) => each.name !== "Object" || holder.name === "Object");
    const initialized = inherited.some((each) => this.sites(each, name).some(({ variable }) => variable.inInitialize));
    const plain = { name, assignments: [], assignedElsewhere: false, initialized };
    const declared = this.declaredType(holder, name);
    if (declared && (declared.type.kind !== "instance" || declared.type.name !== "Hash"))
      return { ...plain, ...declared };
    const relatives = this.relatives(holder);
    const sites = this.sitesAmong(relatives, name);
    if (declared) return { ...plain, ...declared, type: withDefault(declared.type, sites) };
    const owner = inherited.findLast((each) => this.sites(each, name).length > 0);
    const first = (owner ? this.sites(owner, name) : sites)[0];
    if (!first) return undefined;
    // A library's type for a variable applies only if the project never assigns that variable.
    const library = sites.every(({ origin }) => origin === "library") && this.declaredType(holder, name, "library");
    if (library) return { ...plain, ...library };
    const hasUnknownAncestor =
      gap !== undefined || (name.startsWith("@") && this.chains.of(holder.name, "instance").gap !== undefined);
    const assignedElsewhere =
      (hasUnknownAncestor && !sites.some(({ variable }) => variable.inCallback)) ||
      this.isChangedFromOutside(name) ||
      sites.some(({ variable }) => !variable.write) ||
      relatives.some((each) => this.openness.isOpened(each.name, "variables"));
    const assignments = assignmentsOf(sites);
    return {
      ...plain,
      ...placesOf(first),
      owner: (owner ?? holder).name,
      origin: first.origin,
      assignments,
      additions: assignmentsOf(this.sitesAmong(relatives, additionsKey(name))),
      assignedElsewhere,
    };
  }

  /** Every module whose methods may run on the same object as the holder's. */
  private relatives(holder: ModuleSide): readonly ModuleSide[] {
    return cached(this.relativeLists, keyOfSide(holder), () => {
      // The top level's variables are those of one object, `main`.
      if (ROOT_MODULES.has(holder.name)) return [holder];
      const hasFunctions = this.catalog
        .partsOf(holder.name)
        .some(({ body }) => body.methods.some((each) => each.kind === "alias" && each.side !== each.originalSide));
      const otherSide: ModuleSide = { name: holder.name, side: holder.side === "instance" ? "singleton" : "instance" };
      const objects = [holder, ...(hasFunctions ? [otherSide] : []), ...this.chains.descendants(holder)];
      const all = objects.flatMap(({ name, side }) => this.chains.of(name, side).ancestors);
      return [...new Map(all.filter(({ name }) => name !== "Object").map((each) => [keyOfSide(each), each])).values()];
    });
  }

  private typeAt(owner: ModuleSide, { from, variable }: Site): Type {
    const outer = "slot" in from ? this.types.scopeOf(from, owner.side) : this.types.scopeIn(owner.name, from);
    const scope = this.types.withParameters(variable.typeParameters ?? [], outer);
    // A method's type variables mean nothing outside it.
    const local = scope.typeParameters.slice(0, variable.typeParameters?.length ?? 0);
    return variable.type ? substitute(this.types.type(variable.type, scope), bind(local, [])) : UNTYPED;
  }

  private sitesAmong(relatives: readonly ModuleSide[], name: string): Site[] {
    const tables = cached(this.filledTables, relatives, () =>
      relatives.map((each) => this.table(each)).filter((table) => table.size > 0),
    );
    const sites: Site[] = [];
    for (const table of tables) for (const site of table.get(name) ?? []) sites.push(site);
    return sites;
  }

  private sites(module: ModuleSide, name: string): readonly Site[] {
    return this.table(module).get(name) ?? [];
  }

  private table(module: ModuleSide): Map<string, Site[]> {
    return cached(this.tables, keyOfSide(module), () => {
      const table = new Map<string, Site[]>();
      const add = (site: Site): void => {
        const { name, side } = site.variable;
        if ((name.startsWith("@@") ? "instance" : side) === module.side)
          pushTo(table, site.variable.fills ? additionsKey(name) : name, site);
      };
      for (const from of this.catalog.moduleEntries(module.name)) {
        const site = { from, file: from.file, origin: from.origin === "project" ? "project" : "library" } as const;
        for (const member of from.declaration.members) {
          if (member.kind === "variable") add({ ...site, variable: member });
          else if (member.kind === "attribute" && member.variable !== undefined) {
            add({ ...site, variable: { ...member, name: member.variable, implied: true } });
          }
        }
      }
      for (const from of this.catalog.partsOf(module.name)) {
        const origin = from.slot.isLibrary ? "library" : "project";
        for (const variable of from.body.variables) add({ from, file: from.path, origin, variable });
      }
      return table;
    });
  }

  private global(name: string): ValueInfo | undefined {
    const plain = { name, owner: "Object", assignments: [], assignedElsewhere: false, initialized: true };
    const sites = (this.globals ??= this.indexGlobals()).get(name) ?? [];
    const typed = sites.find(({ variable }) => variable.type);
    if (typed) {
      const type = this.typeAt({ name: "Object", side: "instance" }, typed);
      return { ...plain, ...placesOf(typed), origin: "project", type };
    }
    const [entry] = this.catalog.entries(name);
    if (entry?.declaration.kind === "global") {
      const { type, span, doc, annotations } = entry.declaration;
      return {
        ...plain,
        origin: entry.origin === "project" ? "project" : "library",
        place: placeIn(entry.file, span),
        doc: placeIn(entry.file, doc),
        deprecated: readDeprecation(annotations ?? []),
        type: withImplicitNil(this.types.type(type, { ...scopeOfEntry(entry), typeParameters: [] }), annotations),
      };
    }
    const assignedElsewhere = sites.some(({ variable }) => !variable.write);
    return (
      sites[0] && {
        ...plain,
        ...placesOf(sites[0]),
        origin: "project",
        assignments: assignmentsOf(sites),
        assignedElsewhere,
      }
    );
  }

  private indexGlobals(): Map<string, Site[]> {
    const globals = new Map<string, Site[]>();
    for (const { file, parts } of this.catalog.slots.values()) {
      for (const variable of file.globals) {
        const from = parts[variable.lexicalBody ?? 0] as Part;
        pushTo(globals, variable.name, { from, file: file.path, origin: "project", variable });
      }
    }
    return globals;
  }
}
