import type { FrameworkInputs, Located, LocatedCall, ProgramView } from "../frameworks/framework.js";
import type { Definition } from "../index/file-summary.js";
import type { Side } from "../signatures/ast.js";
import { cached } from "../source/maps.js";
import type { Catalog, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import type { Ancestor } from "./environment.js";
import type { ConstantLookup } from "./lookup.js";
import { isAttachable } from "./library-parts.js";
import type { MethodTables, Sources } from "./method-tables.js";
import { hiddenName, isHidden } from "./names.js";

export interface WrittenProgram {
  readonly catalog: Catalog;
  readonly lookup: ConstantLookup;
  /** Without what frameworks add. */
  readonly chains: Chains;
  readonly tables: MethodTables;
}

/** One ancestor's methods, and the names that Ruby lists for it. */
interface MethodHolder {
  readonly owner: string;
  readonly table: ReadonlyMap<string, Sources>;
  readonly listed: ReadonlySet<string> | undefined;
}

function locate({ path, nesting }: Part): Located {
  return { file: path, nesting };
}

/** What frameworks may ask about the program. It holds positions, so it lasts until the next edit. */
export function programView({ catalog, lookup, chains, tables }: WrittenProgram, inputs: FrameworkInputs): ProgramView {
  const ancestors = new Map<string, readonly string[]>();
  const calls = new Map<string, readonly LocatedCall[]>();
  const ancestorsOf = (module: string): readonly string[] =>
    cached(ancestors, module, () => chains.of(module, "instance").ancestors.map(({ name }) => name));
  const superclassOf = (module: string): string | undefined => lookup.parentsOf(module).superclass?.name;
  const hooksRunOn = (module: string): string[] => {
    const superclass = superclassOf(module);
    if (superclass === undefined) return [];
    const inherited = new Set(ancestorsOf(superclass));
    const own = ancestorsOf(module).filter((name) => name !== module && !inherited.has(name));
    return own.reverse().flatMap((name) => (isHidden(name) ? [] : hiddenName(name, "included")));
  };
  const holders = new Map<Ancestor, MethodHolder>();
  const holderOf = ({ name, side }: Ancestor): MethodHolder => {
    const listed = catalog.inventory(name)?.[side];
    return { owner: name, table: tables.of(name, side), listed: listed && new Set(listed) };
  };
  const holderLists = new Map<readonly Ancestor[], readonly MethodHolder[]>();
  // Each call in a class body is looked up, along dozens of ancestors of which many have no methods on that side.
  const holdersAlong = (module: string, side: Side): readonly MethodHolder[] => {
    const { ancestors } = chains.of(module, side);
    return cached(holderLists, ancestors, () =>
      ancestors
        .map((each) => cached(holders, each, () => holderOf(each)))
        .filter(({ table, listed }) => table.size > 0 || listed),
    );
  };
  const partsRunOn = (module: string): Part[] =>
    [...hooksRunOn(module), module].flatMap((name) => catalog.ownPartsOf(name));
  return {
    ...inputs,
    files: () => [...catalog.slots.keys()],
    modules: () => [...catalog.projectModules()].filter((name) => !isHidden(name)),
    kindOf: (module) => catalog.kindOf(module),
    isDescribed: (module) => catalog.moduleEntries(module).length > 0,
    lists: (module, constant) => catalog.inventory(module)?.constants.includes(constant) ?? false,
    superclassOf,
    ancestorsOf,
    isIncomplete: (module) => chains.of(module, "instance").gap !== undefined,
    descendantsOf: (module) =>
      chains
        .descendants({ name: module, side: "instance" })
        .flatMap(({ name, side }) => (side === "instance" && !isHidden(name) ? name : [])),
    gemsMayAttach: (method, gems) => isAttachable(catalog.sources, method, gems),
    bodiesOf: (module) => catalog.ownPartsOf(module).map((part) => ({ ...locate(part), body: part.body })),
    callsOn: (module) =>
      cached(calls, module, () =>
        partsRunOn(module).flatMap((part) => part.body.calls.map((call) => ({ ...call, ...locate(part) }))),
      ),
    notesOn: (module, key) => partsRunOn(module).flatMap(({ body }) => body.notes?.[key] ?? []),
    findMethod: (module, side, name) => {
      for (const { owner, table, listed } of holdersAlong(module, side)) {
        const sources = table.get(name);
        if (!sources && !listed?.has(name)) continue;
        const last = sources?.written.findLast(({ declaration }) => declaration.kind !== "visibility");
        return { owner, written: last && { ...locate(last.part), method: last.declaration } };
      }
      return undefined;
    },
    findDefinitions: (module, side, name) => {
      const found: (Located & { readonly method: Definition })[] = [];
      for (const { table } of holdersAlong(module, side)) {
        for (const { part, declaration } of table.get(name)?.written ?? [])
          if (declaration.kind === "def") found.push({ ...locate(part), method: declaration });
      }
      return found;
    },
    findModule: (path, nesting) => lookup.module(path, { nesting }),
    findConstantValue: (path, nesting) => {
      const name = lookup.path(path, { nesting }, {});
      const [site, other] = name === undefined ? [] : catalog.constantSites(name);
      return site?.constant.value && !other ? { ...locate(site.part), value: site.constant.value } : undefined;
    },
  };
}
