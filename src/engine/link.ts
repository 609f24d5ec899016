import type { Config } from "../config/config.js";
import { frameworksNamed } from "../frameworks/index.js";
import type { Inventory } from "./inputs/discover.js";
import type { Libraries, LibrarySet } from "./libraries.js";
import type { Source } from "./project.js";
import type { Request, RequireResolver } from "./requires.js";

/** Everything that the sources load. Ruby has one namespace, so all of it is visible from every file. */
export interface Links {
  /** The sources, and the project's other files that they require. Sorted by path. */
  readonly files: ReadonlyMap<string, Source["language"]>;
  /** Ruby's core first. */
  readonly librarySets: readonly LibrarySet[];
  /** What is loaded but has neither source nor signatures. Sorted. */
  readonly untyped: readonly string[];
}

export function link(
  config: Config,
  inventory: Inventory,
  resolver: RequireResolver,
  libraries: Libraries,
  requiresOf: (path: string, language: Source["language"]) => readonly Request[],
): Links {
  const files = new Map(inventory.sources.map(({ path, language }) => [path, language]));
  for (const path of inventory.autoloaded)
    if (!files.has(path)) files.set(path, path.endsWith(".gl") ? "gloss" : "ruby");
  const frameworks = frameworksNamed(config.frameworks);
  const sets = new Set(libraries.always);
  const untyped = new Set<string>();
  for (const name of [...config.libraries, ...frameworks.flatMap((framework) => framework.libraries ?? [])]) {
    const library = libraries.resolve(name);
    if (library.kind === "signatures") for (const set of library.sets) sets.add(set);
    else untyped.add(name);
  }
  // Iteration reaches the entries that it adds.
  for (const [path, language] of files) {
    for (const request of requiresOf(path, language)) {
      const resolution = resolver.resolve(path, request);
      if (resolution.kind !== "source" && frameworks.some(({ features }) => features?.test(request.path))) continue;
      if (resolution.kind === "signatures") for (const set of resolution.sets) sets.add(set);
      else if (resolution.kind !== "source") untyped.add(request.path);
      else if (!files.has(resolution.path)) files.set(resolution.path, resolution.language);
    }
  }
  return {
    files: files.size > inventory.sources.length ? new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1))) : files,
    librarySets: [...(libraries.core ? [libraries.core] : []), ...[...sets].sort((a, b) => (a.name < b.name ? -1 : 1))],
    untyped: [...untyped].sort(),
  };
}
