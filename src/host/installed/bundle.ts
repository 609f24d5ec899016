import { basename, dirname, join, resolve } from "node:path";
import { kindOf, readText } from "../libraries/disk.js";
import type { Environment } from "./find-ruby.js";

export interface LockedGem {
  readonly version: string;
  /** The folder of a gem that the Gemfile names by `path:`. */
  readonly path?: string;
  /** The name of the checkout of a gem that the Gemfile names by `git:`. */
  readonly checkout?: string;
  readonly dependencies: string[];
}

/** What Bundler has recorded. The Gemfile itself is code, so it is never read. */
export interface Bundle {
  readonly lockfile: string;
  readonly gems: ReadonlyMap<string, LockedGem>;
  /** Where `bundle install` puts gems, if not with Ruby's own. */
  readonly installPath: string;
}

/** Bundler names a checkout after its repository and this much of the revision. */
const REVISION_LENGTH = 12;

function parseLockfile(text: string, directory: string): Map<string, LockedGem> {
  const gems = new Map<string, LockedGem>();
  for (const section of text.split(/^(?=[A-Z])/m)) {
    const source = /^(GEM|GIT|PATH)\b/.exec(section)?.[1];
    if (source === undefined) continue;
    const remote = /^ {2}remote: (.*)/m.exec(section)?.[1] ?? "";
    const revision = /^ {2}revision: (\w+)/m.exec(section)?.[1] ?? "";
    const repository = basename(remote.replace(":", "/"), ".git");
    const place = {
      ...(source === "PATH" && { path: resolve(directory, remote) }),
      ...(source === "GIT" && { checkout: `${repository}-${revision.slice(0, REVISION_LENGTH)}` }),
    };
    let gem: LockedGem | undefined;
    for (const [, indent, name = "", version = ""] of section.matchAll(/^( {4}| {6})(\S+)(?: \(([^-)]*))?/gm)) {
      if (indent?.length === 4) gems.set(name, (gem = { version, ...place, dependencies: [] }));
      else gem?.dependencies.push(name);
    }
  }
  return gems;
}

/** The nearest of the files, from `root` up. */
export function findUpwards(root: string, names: readonly string[]): string | undefined {
  for (let directory = root; ; directory = dirname(directory)) {
    const found = names.map((name) => join(directory, name)).find((path) => kindOf(path) === "file");
    if (found !== undefined || dirname(directory) === directory) return found;
  }
}

function lockfileOf(gemfile: string): string {
  return basename(gemfile) === "gems.rb" ? join(dirname(gemfile), "gems.locked") : `${gemfile}.lock`;
}

export function readBundle(root: string, home: string, env: Environment): Bundle | undefined {
  const named = env.BUNDLE_GEMFILE ? lockfileOf(resolve(root, env.BUNDLE_GEMFILE)) : undefined;
  const lockfile = named ?? findUpwards(root, ["Gemfile.lock", "gems.locked"]);
  const text = lockfile === undefined ? undefined : readText(lockfile);
  if (lockfile === undefined || text === undefined) return undefined;
  const directory = dirname(lockfile);
  const configured = (folder: string): string | undefined =>
    /^BUNDLE_PATH: *["']?([^"'\r\n]+)/m.exec(readText(join(folder, ".bundle/config")) ?? "")?.[1];
  const installPath = configured(directory) ?? env.BUNDLE_PATH ?? configured(home) ?? "vendor/bundle";
  return { lockfile, gems: parseLockfile(text, directory), installPath: resolve(directory, installPath) };
}
