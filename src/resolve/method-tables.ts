import type { AliasMember, AttributeMember, Member, MethodMember, Side, Visibility } from "../signatures/ast.js";
import { cached, pushTo } from "../source/maps.js";
import type { FoundMethod, MethodInfo } from "./environment.js";
import type { MethodChange, MethodDeclaration } from "../index/file-summary.js";
import type { Catalog, Entry, Part } from "./catalog.js";
import type { ModuleSide } from "./chains.js";
import { lastSegment } from "./names.js";

export type MethodFinder = (name: string, side: Side, method: string, after?: ModuleSide) => FoundMethod | undefined;

export interface Written<D extends MethodDeclaration = MethodDeclaration> {
  readonly part: Part;
  readonly declaration: D;
}

export interface Signed {
  readonly entry: Entry;
  readonly member: MethodMember | AttributeMember | AliasMember;
  /** For a `def`. It depends on names alone, so it lasts through edits to other modules. */
  resolved?: MethodInfo;
}

/** Everything that one side of a module says about one method. */
export interface Sources {
  readonly written: Written[];
  readonly signed: Signed[];
  /** Set if the signatures alone settle the method. It lasts through edits to other modules. */
  resolved?: MethodInfo;
}

export type Defining = Written<Exclude<MethodDeclaration, MethodChange>>;

/** What is left of a method once its definitions and changes have run. */
export interface FinalMethod {
  /** More than one where we cannot tell which runs last. */
  readonly definitions: readonly Defining[];
  readonly visibility: Visibility | undefined;
  readonly isUndefined: boolean;
}

function namesOf({ member }: Signed): string[] {
  if (member.kind !== "attribute" || member.access === "reader") return [member.name];
  return member.access === "writer" ? [`${member.name}=`] : [member.name, `${member.name}=`];
}

/** Order is known within a file, but not between files. */
export function finalMethodOf(written: readonly Written[]): FinalMethod {
  let definitions: Defining[] = [];
  let visibility: Visibility | undefined;
  let isUndefined = false;
  for (const { part, declaration } of written) {
    const { kind } = declaration;
    if (kind === "visibility") {
      visibility = declaration.visibility;
      continue;
    }
    if (!declaration.conditional) definitions = definitions.filter((each) => each.part.slot !== part.slot);
    if (kind === "undef") isUndefined ||= !declaration.conditional;
    else if (kind !== "remove") {
      definitions.push({ part, declaration: declaration as Defining["declaration"] });
      visibility = undefined;
    }
  }
  return { definitions, visibility, isUndefined: isUndefined && definitions.length === 0 };
}

/** The methods of each module by name, with no type resolved. */
export class MethodTables {
  private readonly tables: Record<Side, Map<string, Map<string, Sources>>> = {
    instance: new Map(),
    singleton: new Map(),
  };

  constructor(private readonly catalog: Catalog) {}

  forget(name: string): void {
    for (const side of ["instance", "singleton"] as const) this.tables[side].delete(name);
  }

  of(name: string, side: Side): ReadonlyMap<string, Sources> {
    return this.tables[side].get(name) ?? cached(this.tables[side], name, () => this.build(name, side));
  }

  /** Whether Ruby has the method before any library is loaded. */
  isRubysOwn({ name, side }: ModuleSide, method: string): boolean {
    return this.catalog.sets.some((set) => set.features && set.inventory?.(name)?.[side].includes(method));
  }

  includesInterface(name: string): boolean {
    const isInterface = (member: Member): boolean =>
      member.kind === "mixin" && lastSegment(member.target.name).startsWith("_");
    return this.catalog
      .moduleEntries(name)
      .some(({ origin, declaration }) => origin === "project" && declaration.members.some(isInterface));
  }

  private build(name: string, side: Side): Map<string, Sources> {
    const table = new Map<string, Sources>();
    const sourcesOf = (method: string): Sources =>
      cached(table, method, () => ({ written: [], signed: [], resolved: undefined }));
    for (const entry of this.catalog.moduleEntries(name)) {
      for (const member of entry.declaration.members) {
        if (member.kind === "mixin" || member.kind === "variable") continue;
        if (member.side !== side && member.side !== "both") continue;
        const signed = { entry, member, resolved: undefined };
        for (const method of namesOf(signed)) sourcesOf(method).signed.push(signed);
      }
    }
    const byFile = new Map<string, Written[]>();
    for (const part of this.catalog.partsOf(name)) {
      for (const declaration of part.body.methods) {
        if (declaration.side === side) pushTo(byFile, part.path, { part, declaration });
      }
    }
    for (const list of byFile.values()) {
      list.sort((a, b) => a.declaration.offset - b.declaration.offset);
      for (const written of list) sourcesOf(written.declaration.name).written.push(written);
    }
    return table;
  }
}
