import { cached } from "../source/maps.js";
import { type Chains, keyOfSide, type ModuleSide } from "./chains.js";
import type { MethodInfo } from "./environment.js";
import type { MethodTables, Sources } from "./method-tables.js";
import type { Methods } from "./methods.js";
import { isHidden } from "./names.js";

/** The project's modules below one module. */
interface Heirs {
  readonly modules: readonly ModuleSide[];
  /** The methods of every ancestor that an heir has and the module itself lacks. */
  readonly ownTables: readonly ReadonlyMap<string, Sources>[];
}

/** Finds the methods that a module's heirs run in place of its own. */
export class Overrides {
  private readonly heirs = new Map<string, Heirs>();

  constructor(
    private readonly chains: Chains,
    private readonly tables: MethodTables,
    private readonly methods: Methods,
  ) {}

  of(module: ModuleSide, method: string, owner: string, limit: number): MethodInfo[] {
    const { modules, ownTables } = cached(this.heirs, keyOfSide(module), () => this.findHeirs(module));
    // A base class may have hundreds of heirs, and most of its methods have no override.
    if (!ownTables.some((table) => table.has(method))) return [];
    const overrides = new Map<string, MethodInfo>();
    for (const { name, side } of modules) {
      const found = this.methods.find(name, side, method)?.method;
      if (found && found.owner !== owner && overrides.set(found.owner, found).size === limit) break;
    }
    return [...overrides.values()];
  }

  private findHeirs({ name, side }: ModuleSide): Heirs {
    const { chains, tables } = this;
    const modules = chains
      .descendants({ name, side: "instance" })
      .filter((heir) => !isHidden(heir.name))
      .map((heir) => (side === "singleton" ? { name: heir.name, side } : heir));
    const ownTables = new Set<ReadonlyMap<string, Sources>>();
    // The search passes each superclass once, however many heirs share it.
    const visit = chains.searchFor((ancestor) => {
      const table = tables.of(ancestor.name, ancestor.side);
      if (table.size > 0) ownTables.add(table);
      return false;
    });
    for (const heir of modules) visit(heir);
    for (const ancestor of modules.length > 0 ? chains.of(name, side).ancestors : [])
      ownTables.delete(tables.of(ancestor.name, ancestor.side));
    return { modules, ownTables: [...ownTables] };
  }
}
