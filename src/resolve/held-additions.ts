import type { Side } from "../signatures/ast.js";
import type { Catalog, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import type { ConstantLookup } from "./lookup.js";
import type { MethodTables } from "./method-tables.js";
import { hiddenName, qualify } from "./names.js";

/** The methods that the project gives to modules which it holds in variables. Any class may be one of those. */
export class HeldAdditions {
  private names: Record<Side, Set<string>> | undefined;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly chains: Chains,
    private readonly tables: MethodTables,
  ) {}

  has(side: Side, method: string): boolean {
    return (this.names ??= this.collect())[side].has(method);
  }

  private collect(): Record<Side, Set<string>> {
    const names = { instance: new Set<string>(), singleton: new Set<string>() };
    const isHeld = ({ body: { target } }: Part): boolean => target.kind === "unknown" && target.isHeld === true;
    for (const part of [...this.catalog.slots.values()].flatMap(({ parts }) => parts.filter(isHeld))) {
      for (const { side, name } of part.body.methods) names[side].add(name);
      for (const { side, target } of part.body.mixins) {
        const mixin = typeof target === "object" ? this.lookup.module(target.path, part) : undefined;
        if (mixin === undefined || this.catalog.kindOf(mixin) !== "module") continue;
        this.addMethods(names[side], mixin);
        if (side === "singleton") continue;
        this.addMethods(names.instance, hiddenName(mixin, "included"));
        this.addMethods(names.singleton, qualify(mixin, "ClassMethods"));
      }
    }
    return names;
  }

  private addMethods(names: Set<string>, module: string): void {
    for (const { name, side } of this.chains.of(module, "instance").ancestors) {
      for (const method of this.tables.of(name, side).keys()) names.add(method);
    }
  }
}
