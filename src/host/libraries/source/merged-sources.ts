import type { LibraryConstantKind, LibraryFile, LibrarySources } from "../../../resolve/library-sources.js";
import { cached, pushTo } from "../../../source/maps.js";
import { sha1Of } from "../../cache/cache-folder.js";
import type { PackageOutline } from "./index-package.js";
import type { Package } from "./package.js";

/** A library as one program uses it. */
export interface UsedPackage {
  readonly package: Package;
  /** The files that the program's requires lead to. */
  readonly loaded: Set<number>;
  /** The files that the project has its own version of. */
  readonly replaced: ReadonlySet<number>;
  readonly isDescribed: boolean;
}

type Declared = readonly [UsedPackage, PackageOutline["constants"][number]];

const KINDS: readonly LibraryConstantKind[] = ["class", "module", "value", "implied"];

/** All the libraries of a program, as one index by name. */
export function mergeSources(
  used: readonly UsedPackage[],
  extras: Pick<LibrarySources, "standardFeatures" | "autoloadsProject" | "isApplication" | "ownExtension">,
): LibrarySources {
  let byName: Map<string, Declared[]> | undefined;
  const declared = (): ReadonlyMap<string, readonly Declared[]> => {
    if (byName) return byName;
    byName = new Map();
    for (const each of used) {
      const isKept = (constant: Declared[1]): boolean =>
        each.replaced.size === 0 ||
        constant.length === 2 ||
        constant.some((at, index) => index > 1 && !each.replaced.has(at as number));
      for (const constant of each.package.outline.constants)
        if (isKept(constant)) pushTo(byName, constant[0], [each, constant]);
    }
    return byName;
  };
  const decoded = new Map(used.map((each) => [each, new Map<number, LibraryFile | undefined>()]));
  const fileOf = (each: UsedPackage, index: number): LibraryFile | undefined =>
    cached(decoded.get(each) ?? new Map<number, LibraryFile | undefined>(), index, () => {
      const stored = each.replaced.has(index) ? undefined : each.package.file(index);
      return stored && { ...stored, isLoaded: each.loaded.has(index), isDescribed: each.isDescribed };
    });
  const native = new Map(
    used.flatMap(({ package: { outline, location }, isDescribed }) =>
      isDescribed ? [] : outline.native.map((name) => [name, location.name] as const),
    ),
  );
  const state = used.map(({ package: { fingerprint }, loaded, replaced, isDescribed }) => [
    fingerprint,
    [...loaded],
    [...replaced],
    isDescribed,
  ]);
  return {
    ...extras,
    fingerprint: sha1Of(JSON.stringify([state, extras])),
    kindOf(name) {
      const all = declared().get(name);
      return all && KINDS.find((kind) => all.some(([, constant]) => constant[1] === kind));
    },
    filesOf: (name) =>
      (declared().get(name) ?? []).flatMap(([each, [, , ...files]]) =>
        files.flatMap((index) => fileOf(each, index) ?? []),
      ),
    gapIn(name) {
      const library = native.get(name);
      if (library !== undefined) return { kind: "native-extension", library };
      const [broken] =
        declared()
          .get(name)
          ?.find(([each, [, kind]]) => kind && each.package.outline.problem !== undefined) ?? [];
      return broken && { kind: "unknown-library", library: broken.package.location.name };
    },
    ownsNamespace: (name) =>
      declared()
        .get(name)
        ?.some(([each]) => each.package.outline.namespaces.includes(name)) ?? false,
    names: () => [...declared()].flatMap(([name, all]) => (all.some(([, [, kind]]) => kind) ? name : [])),
    *methodNames() {
      for (const each of used) yield each.package.names();
    },
  };
}
