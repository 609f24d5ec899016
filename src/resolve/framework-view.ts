import type { FrameworkInputs, Located, LocatedCall, ProgramView } from "../frameworks/framework.js";
import { cached } from "../source/maps.js";
import type { Catalog, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import type { ConstantLookup } from "./lookup.js";
import { isAttachable } from "./library-parts.js";
import type { MethodTables } from "./method-tables.js";
import { hiddenName, isHidden } from "./names.js";

export interface WrittenProgram {
  readonly catalog: Catalog;
  readonly lookup: ConstantLookup;
  /** Without what frameworks add. */
  readonly chains: Chains;
  readonly tables: MethodTables;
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
      for (const ancestor of chains.of(module, side).ancestors) {
        const sources = tables.of(ancestor.name, ancestor.side).get(name);
        if (!sources && catalog.inventory(ancestor.name)?.[ancestor.side].includes(name))
          return { owner: ancestor.name };
        if (!sources) continue;
        const last = sources.written.findLast(({ declaration }) => declaration.kind !== "visibility");
        return { owner: ancestor.name, written: last && { ...locate(last.part), method: last.declaration } };
      }
      return undefined;
    },
    findDefinitions: (module, side, name) =>
      chains
        .of(module, side)
        .ancestors.flatMap((ancestor) => tables.of(ancestor.name, ancestor.side).get(name)?.written ?? [])
        .flatMap(({ part, declaration }) =>
          declaration.kind === "def" ? { ...locate(part), method: declaration } : [],
        ),
    findModule: (path, nesting) => lookup.module(path, { nesting }),
    findConstantValue: (path, nesting) => {
      const name = lookup.path(path, { nesting }, {});
      const [site, other] = name === undefined ? [] : catalog.constantSites(name);
      return site?.constant.value && !other ? { ...locate(site.part), value: site.constant.value } : undefined;
    },
  };
}
