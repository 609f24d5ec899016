import { homedir } from "node:os";
import { join } from "node:path";
import { cacheFolder } from "../cache/cache-folder.js";
import { type Bundle, readBundle } from "../installed/bundle.js";
import { LibraryCache } from "./cache.js";
import { Catalog } from "./catalog.js";
import { readCollection } from "../installed/collection.js";
import { kindOf } from "./disk.js";
import { StandardFeatures } from "./features.js";
import { type Environment, rubyCandidates } from "../installed/find-ruby.js";
import { type Gem, Gems } from "../installed/gems.js";
import { type Installation, installationOf } from "../installed/installation.js";
import type { Libraries, LibrarySet, Resolution } from "../../engine/libraries.js";
import { FeatureResolver } from "./resolve.js";

export type { Libraries, LibrarySet, Resolution };

export interface LibraryOptions {
  readonly root: string;
  readonly cache: boolean;
  /** `false` leaves out everything that is installed on the machine. */
  readonly ruby?: false;
  readonly env?: Environment;
}

interface FoundRuby {
  readonly installation?: Installation;
  readonly gems: Gems;
  readonly rbs?: Gem;
}

/** The first Ruby that has signatures; failing that, the first Ruby, for its gems. */
function findRuby(
  root: string,
  home: string,
  env: Environment,
  bundle: Bundle | undefined,
  cache: LibraryCache,
): FoundRuby {
  let first: FoundRuby | undefined;
  for (const candidate of rubyCandidates(root, home, env)) {
    const installation = installationOf(candidate, home, env, cache);
    if (!installation) continue;
    const gems = new Gems(installation, bundle);
    const rbs = gems.find("rbs");
    if (rbs && kindOf(join(rbs.directory, "core"))) return { installation, gems, rbs };
    first ??= { installation, gems };
  }
  return first ?? { gems: new Gems(undefined, bundle) };
}

export function openLibraries({ root, cache: useCache, ruby, env = process.env }: LibraryOptions): Libraries {
  const home = env.HOME ?? homedir();
  const cache = new LibraryCache(useCache ? cacheFolder("signatures", env) : undefined);
  const bundle = readBundle(root, home, env);
  const collection = readCollection(root);
  const { installation, gems, rbs }: FoundRuby =
    ruby === false ? { gems: new Gems(undefined, bundle) } : findRuby(root, home, env, bundle, cache);
  const catalog = new Catalog({ root, rbs, gems, collection, cache });
  const resolver = new FeatureResolver(catalog, gems, new StandardFeatures(installation?.loadPath ?? []));
  const resolutions = new Map<string, Resolution>();
  return {
    core: catalog.core,
    always: catalog.setsOf([...(collection?.gems.keys() ?? [])]),
    resolve(feature: string): Resolution {
      const resolution = resolutions.get(feature) ?? resolver.resolve(feature);
      resolutions.set(feature, resolution);
      return resolution;
    },
    diagnostics: () => [...(collection?.problems ?? []), ...catalog.loaded().flatMap((set) => set.problems)],
    describe: () => [
      installation
        ? `Ruby: ${installation.executable} (${installation.abi.replace(/\.0$/, "")}), ${rbs ? `rbs ${rbs.version}` : "without the rbs gem"}`
        : "Ruby: none found",
      ...(bundle ? [`Gem versions: ${bundle.lockfile}`] : []),
      ...(collection ? [`Collection: ${collection.lockfile}`] : []),
      ...catalog.loaded().map(({ name, directories }) => `Signatures of ${name}: ${directories[0] ?? ""}`),
      ...[...resolutions].flatMap(([feature, { kind }]) =>
        kind === "signatures" ? [] : [`${kind === "untyped" ? "No signatures" : "Not found"}, so untyped: ${feature}`],
      ),
    ],
  };
}
