import type { Config } from "../config/config.js";
import { librariesInCore } from "../config/ruby-version.js";
import { frameworksNamed } from "../frameworks/index.js";
import { type LibrarySources, NO_SOURCES } from "../resolve/library-sources.js";
import type { ProjectFiles } from "./inputs/discover.js";
import type { Libraries, LibrarySet, SourceReader } from "./libraries.js";
import type { Source } from "./project.js";
import type { RequireRequest, RequireResolver } from "./requires.js";

/** Everything that the sources load. Ruby has one namespace, so all of it is visible from every file. */
export interface Links {
  /** The sources, and the project's other files that they require. Sorted by path. */
  readonly files: ReadonlyMap<string, Source["language"]>;
  /** Ruby's core first. */
  readonly librarySets: readonly LibrarySet[];
  /** What is required from outside the project. */
  readonly features: ReadonlySet<string>;
  /** What is loaded but has neither source nor signatures. Sorted. */
  readonly untyped: readonly string[];
  readonly sources: LibrarySources;
}

/** The load path is not known, so a file is taken to be required by its path under a `lib`. */
const FEATURE = /^.*[\\/]lib[\\/](.+)\.(?:rb|gl)$/;

export function link(
  config: Config,
  inventory: ProjectFiles,
  resolver: RequireResolver,
  libraries: Libraries,
  requiresOf: (path: string, language: Source["language"]) => readonly RequireRequest[],
  /** Without it, the libraries' source is not read. */
  reader?: SourceReader,
): Links {
  const files = new Map(inventory.sources.map(({ path, language }) => [path, language]));
  for (const path of inventory.autoloaded)
    if (!files.has(path)) files.set(path, path.endsWith(".gl") ? "gloss" : "ruby");
  const frameworks = frameworksNamed(config.frameworks);
  const sets = new Set(libraries.always);
  const untyped = new Set<string>();
  const features = new Set([
    ...config.libraries,
    ...librariesInCore(config.rubyVersion),
    ...frameworks.flatMap((framework) => framework.libraries ?? []),
  ]);
  let requiresBundle = false;
  for (const name of features) {
    const library = libraries.resolve(name);
    if (library.kind === "signatures") for (const set of library.sets) sets.add(set);
    else untyped.add(name);
  }
  // Iteration reaches the entries that it adds.
  for (const [path, language] of files) {
    for (const request of requiresOf(path, language)) {
      const resolution = resolver.resolve(path, request);
      requiresBundle ||= request.kind === "bundle";
      if (resolution.kind !== "source" && frameworks.some(({ features }) => features?.test(request.path))) continue;
      const isOutside = resolution.kind !== "source" && resolution.kind !== "excluded";
      if (isOutside && request.kind !== "require_relative") features.add(request.path);
      if (resolution.kind === "signatures") for (const set of resolution.sets) sets.add(set);
      else if (resolution.kind !== "source") untyped.add(request.path);
      else if (!files.has(resolution.path)) files.set(resolution.path, resolution.language);
    }
  }
  const featureOf = (path: string): string | undefined =>
    FEATURE.exec(path.slice(config.root.length))?.[1]?.replaceAll("\\", "/");
  const loaded =
    reader &&
    libraries.loadSources(
      {
        features: [...features].sort(),
        requiresBundle,
        ownFeatures: new Set([...files.keys()].flatMap((path) => featureOf(path) ?? [])),
        standIns: {
          gems: frameworks.flatMap(({ gems }) => gems ?? []),
          features: frameworks.flatMap(({ features }) => features ?? []),
        },
      },
      reader,
    );
  for (const feature of loaded?.found ?? []) untyped.delete(feature);
  for (const name of loaded?.missing ?? []) untyped.add(name);
  for (const set of loaded?.sets ?? []) sets.add(set);
  return {
    sources: loaded?.sources ?? NO_SOURCES,
    files: files.size > inventory.sources.length ? new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1))) : files,
    librarySets: [...(libraries.core ? [libraries.core] : []), ...[...sets].sort((a, b) => (a.name < b.name ? -1 : 1))],
    features,
    untyped: [...untyped].sort(),
  };
}
