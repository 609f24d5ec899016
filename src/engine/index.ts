import type { Config } from "../config/config.js";
import { Engine } from "./engine.js";
import type { Toolchain } from "./host.js";
import type { FileSystem } from "./inputs/file-system.js";
import { Inputs } from "./inputs/inputs.js";
import type { Project, ProjectOptions } from "./project.js";

/** Reads nothing until the first question. */
export function openEngine(toolchain: Toolchain, config: Config, files: FileSystem, options: ProjectOptions): Project {
  return new Engine(new Inputs(config, files, toolchain, options.include ?? []), toolchain, options);
}
