import { dirname, join, resolve } from "node:path";
import { CONFIG_FILE_NAME } from "../../src/config/config.js";
import { parseConfig } from "../../src/config/parse.js";
import { memoryFileSystem } from "../../src/engine/inputs/file-system.js";
import { openLibraries } from "../../src/host/libraries/index.js";
import { loadToolchain, openProjectWith, type Toolchain } from "../../src/host/open-project.js";
import type { Project, ProjectOptions, Report } from "../../src/engine/project.js";
import { Lines } from "../../src/source/lines.js";
import type { Ruby } from "./rubies.js";

export const MEMORY_ROOT = resolve("/gloss-project");

/** Knows only the built-in signatures. */
export const builtinToolchain = await loadToolchain(MEMORY_ROOT, { ruby: false });

/** Libraries are looked up on disk, as for a project in `root`. */
export function toolchainOf(ruby: Ruby, root = MEMORY_ROOT): Toolchain {
  const env = { ...process.env, PATH: dirname(ruby.executable) };
  const libraries = openLibraries({ root, cache: true, env });
  return { ...builtinToolchain, libraries: () => libraries };
}

/** A project that never touches the disk. Names are relative to its root, and `.gloss.yml` may be one of them. */
export class MemoryProject {
  readonly project: Project;
  private readonly disk = new Map<string, string>();

  constructor(
    files: Readonly<Record<string, string>>,
    options: ProjectOptions = {},
    toolchain: Toolchain = builtinToolchain,
  ) {
    for (const [name, text] of Object.entries(files)) this.disk.set(this.path(name), text);
    const { config, problems } = parseConfig(files[CONFIG_FILE_NAME] ?? "", MEMORY_ROOT);
    if (problems.length > 0) throw new Error(problems.map(({ message }) => message).join("\n"));
    this.project = openProjectWith(toolchain, config, { ...options, files: memoryFileSystem(this.disk) });
  }

  path(name: string): string {
    return join(MEMORY_ROOT, name);
  }

  nameOf(path: string): string {
    return path.slice(MEMORY_ROOT.length + 1);
  }

  /** Saves a file or, without `text`, deletes it. */
  save(name: string, text?: string): void {
    if (text === undefined) this.disk.delete(this.path(name));
    else this.disk.set(this.path(name), text);
    this.project.filesChanged([this.path(name)]);
  }

  /** Throws the first fault. */
  check(): Report["diagnostics"] {
    const { diagnostics, faults } = this.project.check();
    if (faults[0]) throw faults[0].error;
    return diagnostics;
  }

  /** Such as `src/a.gl:3 no-method`. */
  verdicts(): string[] {
    return this.check().map(({ file, span, code }) => {
      const line = new Lines(this.project.text(file) ?? "").lineOf(span.start) + 1;
      return `${this.nameOf(file)}:${line} ${code}`;
    });
  }
}
