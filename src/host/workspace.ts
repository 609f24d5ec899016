import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { CONFIG_FILE_NAME, type Config } from "../config/config.js";
import { isWithin, pathMatcher, projectPath } from "../config/paths.js";
import type { Problem } from "../diagnostics/problem.js";
import { applyBaseline } from "./baseline-file.js";
import { loadToolchain, openProjectWith } from "./open-project.js";
import type { Fault, Project, ProjectOptions, Source } from "../engine/project.js";
import { UserError } from "./user-error.js";

export interface Verdict {
  readonly problems: readonly Problem[];
  readonly faults: readonly Fault[];
  /** Errors that the baseline hid, and its entries that are no longer errors. */
  readonly baseline?: { readonly known: number; readonly fixed: number };
}

/** A project, narrowed to the paths that a command was given. */
export class Workspace {
  constructor(
    readonly project: Project,
    /** Absolute files and folders. None means everything. */
    private readonly paths: readonly string[],
    /** Those of them that the configuration does not cover. */
    readonly included: readonly string[] = [],
  ) {}

  covers(file: string): boolean {
    return this.paths.length === 0 || this.paths.some((path) => isWithin(path, file));
  }

  sources(language?: Source["language"]): Source[] {
    return this.project
      .sources()
      .filter((source) => this.covers(source.path) && (!language || source.language === language));
  }

  /** Refuses to take a missing `src_dir` for an empty project, whose build would remove every output. */
  requireSources(): void {
    const { root, srcDir, check } = this.project.config;
    if (this.paths.length > 0 || this.project.sources().length > 0 || existsSync(srcDir)) return;
    if (check.some((path) => existsSync(resolve(root, path)))) return;
    throw new UserError(
      `there is no folder ${projectPath(root, srcDir)} (\`src_dir\`) in ${root}. ` +
        `Start a project with \`gloss init\`, set \`src_dir\` or \`check\` in ${CONFIG_FILE_NAME}, or name the files.`,
    );
  }

  /** The files to check, or `undefined` for all. */
  selection(): string[] | undefined {
    return this.paths.length === 0 ? undefined : filesOf(this.project).filter((file) => this.covers(file));
  }

  check(): Verdict {
    const selection = this.selection();
    const report = this.project.check(selection);
    const { diagnostics, known, unmatched } = applyBaseline(this.project, report.diagnostics);
    const complete = !selection && report.faults.length === 0;
    return { problems: diagnostics, faults: report.faults, baseline: { known, fixed: complete ? unmatched : 0 } };
  }

  checkSyntax(): Verdict {
    const { diagnostics, faults } = this.project.checkSyntax(this.selection());
    return { problems: diagnostics, faults };
  }
}

/** `names` are relative to `cwd`. One that the configuration does not cover is taken in for this run. */
export async function openWorkspace(
  config: Config,
  cwd: string,
  names: readonly string[],
  options: ProjectOptions,
): Promise<Workspace> {
  const paths = names.map((name) => resolve(cwd, name));
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new UserError(`${relative(cwd, missing)}: there is no such file or folder`);
  const toolchain = await loadToolchain(config.root, options);
  let project = openProjectWith(toolchain, config, options);
  const include = uncovered(project, paths);
  if (include.length > 0) {
    project = openProjectWith(toolchain, config, { ...options, include });
    const excluded = pathMatcher(config.root, config.exclude);
    const checked = pathMatcher(config.root, config.check);
    // Commit hooks pass every changed file, so an excluded one is passed over.
    const empty = uncovered(project, include).find((path) => !excluded(path) && !checked(path));
    if (empty !== undefined) throw new UserError(`${relative(cwd, empty) || "."}: found no Gloss or Ruby source there`);
  }
  const workspace = new Workspace(project, paths, include);
  workspace.requireSources();
  return workspace;
}

function filesOf(project: Project): string[] {
  return [...project.sources().map((source) => source.path), ...project.signatureFiles()];
}

function uncovered(project: Project, paths: readonly string[]): string[] {
  if (paths.length === 0) return [];
  const files = new Set(filesOf(project));
  return paths.filter((path) => !files.has(path) && ![...files].some((file) => isWithin(path, file)));
}
