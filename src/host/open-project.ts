import type { Config } from "../config/config.js";
import { loadBuiltinSignatures, supplementLoader } from "./builtin-signatures.js";
import { openEngine } from "../engine/index.js";
import { frameworkSignature } from "./frameworks.js";
import { DISK } from "./file-system.js";
import { openLibraries } from "./libraries/index.js";
import { loadParser } from "./load-parser.js";
import { once } from "../source/maps.js";
import { diskStore } from "./cache/disk-store.js";
import { collectSooner } from "./v8-flags.js";
import type { Toolchain } from "../engine/host.js";
import type { Project, ProjectOptions } from "../engine/project.js";

export type { Toolchain };

export async function loadToolchain(root: string, options: Pick<ProjectOptions, "cache" | "ruby">): Promise<Toolchain> {
  return {
    parser: await loadParser(),
    builtinSignatures: once(loadBuiltinSignatures),
    frameworkSignature,
    supplements: supplementLoader(),
    libraries: once(() => openLibraries({ root, cache: options.cache ?? false, ruby: options.ruby })),
    store: diskStore("projects"),
    onLargeProject: collectSooner,
  };
}

/** For opening many projects in one process, without loading the toolchain for each. */
export function openProjectWith(toolchain: Toolchain, config: Config, options: ProjectOptions = {}): Project {
  return openEngine(toolchain, config, options.files ?? DISK, options);
}

export async function openProject(config: Config, options: ProjectOptions = {}): Promise<Project> {
  return openProjectWith(await loadToolchain(config.root, options), config, options);
}
