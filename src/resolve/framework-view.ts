import type { FrameworkInputs, LocatedCall, MethodView, ProgramView } from "../frameworks/framework.js";
import { cached } from "../source/maps.js";
import type { Catalog, Part } from "./catalog.js";
import type { Chains } from "./chains.js";
import { locate } from "./framework-methods.js";
import type { ConstantLookup } from "./lookup.js";
import { isAttachable } from "./library-parts.js";
import { hiddenName, isHidden } from "./names.js";

export interface WrittenProgram {
  readonly catalog: Catalog;
  readonly lookup: ConstantLookup;
  /** Without what frameworks add. */
  readonly chains: Chains;
  readonly methods: MethodView;
}

/** What frameworks may ask about the program. It holds positions, so it lasts until the next edit. */
export function programView(
  { catalog, lookup, chains, methods }: WrittenProgram,
  inputs: FrameworkInputs,
): ProgramView {
  const { findMethod, findDefinitions, methodsIn, isWrittenAnywhere } = methods;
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
    modules: () => catalog.visibleModules(),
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
    findMethod,
    findDefinitions,
    methodsIn,
    isWrittenAnywhere,
    findModule: (path, nesting) => lookup.module(path, { nesting }),
    findConstantValue: (path, nesting) => {
      const name = lookup.path(path, { nesting }, {});
      const [site, other] = name === undefined ? [] : catalog.constantSites(name);
      return site?.constant.value && !other ? { ...locate(site.part), value: site.constant.value } : undefined;
    },
  };
}
