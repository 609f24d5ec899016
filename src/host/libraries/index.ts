import { cacheFolder } from "../cache/cache-folder.js";
import { LibraryCache } from "./cache.js";
import { LibraryCatalog } from "./catalog.js";
import { StandardFeatures } from "./features.js";
import type { EnvironmentVariables } from "../installed/find-ruby.js";
import { findInstalled } from "../installed/index.js";
import type { Libraries, LibraryResolution, LibrarySet } from "../../engine/libraries.js";
import { FeatureResolver } from "./resolve.js";
import { ProjectSources } from "./source/index.js";

export type { Libraries, LibrarySet, LibraryResolution };

export interface LibraryOptions {
  readonly root: string;
  readonly cache: boolean;
  /** `false` leaves out everything that is installed on the machine. */
  readonly ruby?: false;
  readonly env?: EnvironmentVariables;
}

export function openLibraries({ root, cache: useCache, ruby, env = process.env }: LibraryOptions): Libraries {
  const cache = new LibraryCache(useCache ? cacheFolder("signatures", env) : undefined);
  const { installation, gems, rbs, bundle, collection, problems } = findInstalled(root, { env, cache, ruby });
  const catalog = new LibraryCatalog({ root, rbs, gems, collection, cache });
  const standard = new StandardFeatures(installation?.loadPath ?? []);
  const resolver = new FeatureResolver(catalog, gems, standard);
  const sources = new ProjectSources(root, { gems, bundle, standard, catalog, cache });
  const resolutions = new Map<string, LibraryResolution>();
  return {
    core: catalog.core,
    lockedGems: [...(bundle?.gems.keys() ?? [])],
    always: catalog.setsOf([...(collection?.gems.keys() ?? [])]),
    resolve(feature: string): LibraryResolution {
      const resolution = resolutions.get(feature) ?? resolver.resolve(feature);
      resolutions.set(feature, resolution);
      return resolution;
    },
    loadSources: (request, reader) => sources.load(request, reader),
    hasSource: (feature) => sources.has(feature),
    diagnostics: (described = []) => [...problems(described), ...catalog.loaded().flatMap((set) => set.problems)],
    describe: () => [
      installation
        ? `Ruby: ${installation.executable} (${installation.abi.replace(/\.0$/, "")}), ${rbs ? `rbs ${rbs.version}` : "without the rbs gem"}`
        : "Ruby: none found",
      ...(bundle ? [`Gem versions: ${bundle.lockfile}`] : []),
      ...(collection ? [`Collection: ${collection.lockfile}`] : []),
      ...catalog.loaded().map(({ name, directories }) => `Signatures of ${name}: ${directories[0] ?? ""}`),
      ...sources.describe(),
      ...[...resolutions].flatMap(([feature, { kind }]) =>
        kind === "signatures" || sources.has(feature)
          ? []
          : [`${kind === "untyped" ? "No signatures" : "Not found"}, so untyped: ${feature}`],
      ),
    ],
  };
}
