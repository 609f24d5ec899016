import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { isWithin, projectPath } from "../config/paths.js";

/** Git answers these questions at once; this only keeps a broken one from hanging a build. */
const TIMEOUT_MS = 20_000;
const MAX_ANSWER_BYTES = 2 ** 30;
/** The folders and files that mark a checkout of another system. */
const OTHER_SYSTEMS = [".hg", ".jj", ".sl", ".svn", ".bzr", ".pijul", "_darcs", ".fslckout"];

/** Where git may hold a file: the last commit, the index, or the index as one side of a merge conflict. */
const PLACES = { committed: "HEAD:", staged: ":0:", unmerged: ":2:" } as const;
export type GitVersions = Partial<Record<keyof typeof PLACES, Buffer>>;

/** Nothing if git is not installed, or fails. */
function git(folder: string, args: readonly string[], input = ""): Buffer | undefined {
  // A file system monitor is a program that the repository names, and a build runs none of those.
  const { status, stdout } = spawnSync("git", ["-c", "core.fsmonitor=false", "--no-optional-locks", ...args], {
    cwd: folder,
    input,
    timeout: TIMEOUT_MS,
    maxBuffer: MAX_ANSWER_BYTES,
  });
  return status === 0 ? stdout : undefined;
}

/** The git repository around a project. It is only ever read. */
export class Repository {
  private constructor(
    private readonly root: string,
    private readonly top: string,
  ) {}

  static around(root: string): Repository | undefined {
    const top = git(root, ["rev-parse", "--show-toplevel"])
      ?.toString()
      .replace(/\r?\n$/, "");
    return top ? new Repository(root, top) : undefined;
  }

  versionsOf(paths: readonly string[]): Map<string, GitVersions> {
    const places = Object.keys(PLACES) as (keyof typeof PLACES)[];
    const asked = paths.flatMap((path) => {
      const name = this.nameOf(path);
      return name === undefined ? [] : places.map((place) => ({ path, place, line: `${PLACES[place]}${name}\n` }));
    });
    const answer = git(this.top, ["cat-file", "--batch"], asked.map(({ line }) => line).join(""));
    const versions = new Map<string, GitVersions>();
    if (!answer) return versions;
    let at = 0;
    for (const { path, place } of asked) {
      const end = answer.indexOf("\n", at);
      const [, kind, size] = /^[0-9a-f]+ (\w+) (\d+)$/.exec(answer.toString("latin1", at, end)) ?? [];
      at = end + 1;
      if (size === undefined) continue;
      if (kind === "blob")
        versions.set(path, { ...versions.get(path), [place]: answer.subarray(at, at + Number(size)) });
      at += Number(size) + 1;
    }
    return versions;
  }

  /** Those of the files that are new, or differ from the last commit. */
  uncommitted(paths: readonly string[]): string[] {
    const status = git(this.root, ["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all", "--", "."]);
    const entries = status?.toString().split("\0") ?? [];
    const names = new Set<string | undefined>(entries.map((entry) => entry.slice("XY ".length)));
    return paths.filter((path) => names.has(this.nameOf(path)));
  }

  private nameOf(path: string): string | undefined {
    const real = join(realpathSync.native(this.root), relative(this.root, path));
    return isWithin(this.top, real) && !/[\r\n]/.test(real) ? projectPath(this.top, real) : undefined;
  }
}

/** Whether the project is under version control that Gloss cannot query: another system, or a git that fails. */
export function hasOtherVersionControl(root: string, repository: Repository | undefined): boolean {
  const markers = repository ? OTHER_SYSTEMS : [".git", ...OTHER_SYSTEMS];
  for (let folder = root; ; folder = dirname(folder)) {
    if (markers.some((name) => existsSync(join(folder, name)))) return true;
    if (dirname(folder) === folder) return false;
  }
}
