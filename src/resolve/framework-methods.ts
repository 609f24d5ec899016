import type { Located, LocatedMethod, MethodView } from "../frameworks/framework.js";
import type { Definition } from "../index/file-summary.js";
import type { Side } from "../signatures/ast.js";
import { cached } from "../source/maps.js";
import type { Catalog, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import type { Ancestor } from "./environment.js";
import type { MethodTables, Sources } from "./method-tables.js";

type Ancestors = readonly Ancestor[];

/** One ancestor's methods, and the names that Ruby lists for it. */
interface MethodHolder {
  readonly owner: string;
  readonly table: ReadonlyMap<string, Sources>;
  readonly listed: ReadonlySet<string> | undefined;
}

const listedNames = new WeakMap<readonly string[], ReadonlySet<string>>();

export function locate({ path, nesting }: Part): Located {
  return { file: path, nesting };
}

/**
 * Answers the questions of frameworks about methods, and remembers what they asked. What they add to modules stays valid
 * through an edit to any method that they never asked about.
 */
export class FrameworkMethods implements MethodView {
  private readonly holders = new Map<Ancestor, MethodHolder>();
  private readonly holderLists = new Map<Ancestors, readonly MethodHolder[]>();
  /** For each name, the lists of ancestors that it was sought along. */
  private readonly soughtAlong = new Map<string, Set<Ancestors>>();
  private readonly soughtEverywhere = new Set<string>();
  /** For each module, the prefixes whose methods were listed. */
  private readonly listedPrefixes = new Map<string, Set<string>>();

  /** `chains` lacks what frameworks add. */
  constructor(
    private readonly catalog: Catalog,
    private readonly chains: Chains,
    private readonly tables: MethodTables,
  ) {}

  /** Whether an answer may be different once a module's method of that name is added, changed or removed. */
  wasAskedAbout(module: string, method: string): boolean {
    return (
      this.soughtEverywhere.has(method) ||
      [...(this.listedPrefixes.get(module) ?? [])].some((prefix) => method.startsWith(prefix)) ||
      [...(this.soughtAlong.get(method) ?? [])].some((ancestors) => ancestors.some(({ name }) => name === module))
    );
  }

  /** After an edit to the bodies of these modules. */
  forget(modules: readonly string[]): void {
    for (const ancestor of this.holders.keys()) if (modules.includes(ancestor.name)) this.holders.delete(ancestor);
    this.holderLists.clear();
  }

  readonly findMethod: MethodView["findMethod"] = (module, side, name) => {
    for (const { owner, table, listed } of this.holdersFor(module, side, name)) {
      const sources = table.get(name);
      if (!sources && !listed?.has(name)) continue;
      const last = sources?.written.findLast(({ declaration }) => declaration.kind !== "visibility");
      return { owner, written: last && { ...locate(last.part), method: last.declaration } };
    }
    return undefined;
  };

  readonly findDefinitions: MethodView["findDefinitions"] = (module, side, name) => {
    const found: LocatedMethod<Definition>[] = [];
    for (const { table } of this.holdersFor(module, side, name)) {
      const sources = table.get(name);
      if (!sources) continue;
      for (const { part, declaration } of sources.written)
        if (declaration.kind === "def") found.push({ ...locate(part), method: declaration });
    }
    return found;
  };

  readonly methodsIn: MethodView["methodsIn"] = (module, prefix = "") => {
    cached(this.listedPrefixes, module, () => new Set<string>()).add(prefix);
    return this.catalog.ownPartsOf(module).flatMap((part) =>
      part.body.methods
        .filter(({ name }) => name.startsWith(prefix))
        .sort((a, b) => a.offset - b.offset)
        .map((method) => ({ ...locate(part), method })),
    );
  };

  readonly isWrittenAnywhere: MethodView["isWrittenAnywhere"] = (name) => {
    this.soughtEverywhere.add(name);
    const writes = ({ body }: Part): boolean => body.methods.some((each) => each.name === name);
    return this.catalog.visibleModules().some((module) => this.catalog.ownPartsOf(module).some(writes));
  };

  /** Each call in a class body is looked up, along dozens of ancestors of which many have no methods on that side. */
  private holdersFor(module: string, side: Side, method: string): readonly MethodHolder[] {
    const { ancestors } = this.chains.of(module, side);
    cached(this.soughtAlong, method, () => new Set<Ancestors>()).add(ancestors);
    return cached(this.holderLists, ancestors, () =>
      ancestors
        .map((each) => cached(this.holders, each, () => this.holderOf(each)))
        .filter(({ table, listed }) => table.size > 0 || listed),
    );
  }

  private holderOf({ name, side }: Ancestor): MethodHolder {
    const names = this.catalog.inventory(name)?.[side];
    const listed = names && cached(listedNames, names, () => new Set(names));
    return { owner: name, table: this.tables.of(name, side), listed };
  }
}
