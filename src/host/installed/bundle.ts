import { lstatSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { kindOf, readText } from "../disk.js";
import { causeOf } from "../system-error.js";
import { BundlerSettings, expandPath } from "./bundler-settings.js";
import type { EnvironmentVariables } from "./find-ruby.js";

export interface LockedGem {
  readonly version: string;
  /** The folder of a gem that the Gemfile names by `path:`, or of a repository that `local.NAME` overrides. */
  readonly path?: string;
  /** The name of the checkout of a gem that the Gemfile names by `git:`. */
  readonly checkout?: string;
  /** Where the gemspecs lie within that folder or checkout. */
  readonly glob?: string;
  readonly dependencies: string[];
}

/** What Bundler has recorded. The Gemfile itself is code, so it is never run. */
export interface Bundle {
  readonly gemfile: string;
  readonly lockfile: string;
  readonly gems: ReadonlyMap<string, LockedGem>;
  /** Where `bundle install` may have put gems, if not with Ruby's own. */
  readonly installPaths: readonly string[];
  /** Why the lock file cannot be used. There are then no `gems`. */
  readonly failure?: string;
}

export interface BundleFiles {
  readonly gemfile: string;
  /** It need not exist. Nothing after `lockfile false`. */
  readonly lockfile: string | undefined;
  readonly settings: BundlerSettings;
  /** Every file that had a say. */
  readonly consulted: readonly string[];
}

/** Bundler names a checkout after its repository and this much of the revision. */
const REVISION_LENGTH = 12;
const LOCKFILE_CALL = /^lockfile[ (]+(?:false\b|["']([^"'#\n]+)["']\)?[ \t]*(?:#.*)?\r?$)/m;

function parseLockfile(
  text: string,
  directory: string,
  home: string,
  settings: BundlerSettings,
): Map<string, LockedGem> {
  const gems = new Map<string, LockedGem>();
  for (const section of text.split(/^(?=[A-Z])/m)) {
    const source = /^(GEM|GIT|PATH)\b/.exec(section)?.[1];
    if (source === undefined) continue;
    const field = (name: string): string | undefined => new RegExp(`^ {2}${name}: (.*)`, "m").exec(section)?.[1];
    const remote = field("remote") ?? "";
    const lines = [...section.matchAll(/^( {4}| {6})(\S+)(?: \(([^-)]*))?/gm)];
    let place: Pick<LockedGem, "path" | "checkout" | "glob"> = {};
    if (source === "PATH") place = { path: expandPath(remote, directory, home), glob: field("glob") };
    if (source === "GIT") {
      // An override for one gem moves its whole repository.
      const path = lines.flatMap(
        ([, indent, name]) => (indent?.length === 4 && settings.path(`local.${name}`)) || [],
      )[0];
      const checkout = `${basename(remote.replace(":", "/"), ".git")}-${field("revision")?.slice(0, REVISION_LENGTH)}`;
      place = { ...(path === undefined ? { checkout } : { path }), glob: field("glob") };
    }
    let gem: LockedGem | undefined;
    for (const [, indent, name = "", version = ""] of lines) {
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

export function findBundleFiles(root: string, home: string, env: EnvironmentVariables): BundleFiles {
  const nearest = findUpwards(root, ["gems.rb", "Gemfile", "gems.locked", "Gemfile.lock"]) ?? join(root, "Gemfile");
  const first = env.BUNDLE_GEMFILE
    ? expandPath(env.BUNDLE_GEMFILE, root, home)
    : nearest.replace(/\.locked$/, ".rb").replace(/\.lock$/, "");
  // The settings beside one Gemfile may name another, whose own settings then apply.
  const configured = new BundlerSettings(dirname(first), home, { ...env, BUNDLE_GEMFILE: env.BUNDLE_GEMFILE && first });
  const gemfile = configured.path("gemfile") ?? first;
  const folder = dirname(gemfile);
  const settings = folder === dirname(first) ? configured : new BundlerSettings(folder, home, env);

  const call = LOCKFILE_CALL.exec(readText(gemfile) ?? "");
  const usual = basename(gemfile) === "gems.rb" ? join(folder, "gems.locked") : `${gemfile}.lock`;
  const named = env.BUNDLE_LOCKFILE ? resolve(root, env.BUNDLE_LOCKFILE) : settings.path("lockfile");
  const lockfile = named ?? (call ? call[1] && resolve(folder, call[1]) : usual);
  return {
    gemfile,
    lockfile,
    settings,
    consulted: [gemfile, lockfile ?? usual, ...configured.files, ...settings.files],
  };
}

export function readBundle(root: string, home: string, env: EnvironmentVariables): Bundle | undefined {
  const { gemfile, lockfile, settings } = findBundleFiles(root, home, env);
  if (lockfile === undefined) return undefined;
  const bundle = { gemfile, lockfile, installPaths: settings.installPaths() };
  const failing = (failure: string): Bundle => ({ ...bundle, gems: new Map(), failure });
  let text: string;
  try {
    if (!lstatSync(lockfile, { throwIfNoEntry: false })) return undefined;
    if (kindOf(lockfile) !== "file") return failing("it is not a file");
    text = readFileSync(lockfile, "utf8").replace(/^\ufeff/, "");
  } catch (error) {
    return failing(causeOf(error));
  }
  if (/^(<{7}|>{7}) /m.test(text)) return failing("it has a merge conflict");
  if (text.trim() !== "" && !/^(GEM|GIT|PATH|PLATFORMS|DEPENDENCIES)\r?$/m.test(text))
    return failing("it is not in Bundler's format");
  return { ...bundle, gems: parseLockfile(text, dirname(gemfile), home, settings) };
}
