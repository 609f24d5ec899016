import { homedir } from "node:os";
import { basename, join } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { NOWHERE } from "../../source/span.js";
import { cacheFolder } from "../cache/cache-folder.js";
import { LibraryCache } from "../libraries/cache.js";
import { kindOf } from "../disk.js";
import { type Bundle, readBundle } from "./bundle.js";
import { type Collection, readCollection } from "./collection.js";
import { type EnvironmentVariables, managedRuby, projectPin, type RubyCandidate, rubyCandidates } from "./find-ruby.js";
import { type Gem, Gems } from "./gems.js";
import { type Installation, installationOf, versionOf } from "./installation.js";
import type { Pin } from "./pins.js";

/** The Ruby, the gems and the signatures that a project has on this machine. */
export interface Installed {
  readonly installation?: Installation;
  /** The project's pin chose the Ruby, in place of the one on the PATH. */
  readonly overridesPath: boolean;
  readonly gems: Gems;
  /** The rbs gem, which holds the signatures of core and the standard library. */
  readonly rbs?: Gem;
  readonly bundle?: Bundle;
  readonly collection?: Collection;
  /** Warnings of what the project asks for and does not have. A framework stands in for the `described` gems. */
  readonly problems: (described: readonly string[]) => readonly Diagnostic[];
}

export interface SearchOptions {
  readonly env?: EnvironmentVariables;
  readonly cache?: LibraryCache;
  /** `false` leaves out every Ruby on the machine. */
  readonly ruby?: false;
}

/** A long list means that the bundle was never installed, and a few names show that. */
const GEMS_NAMED = 5;

export function homeOf(env: EnvironmentVariables): string {
  return env.HOME ?? homedir();
}

export function findInstalled(root: string, { env = process.env, ruby, ...options }: SearchOptions = {}): Installed {
  const home = homeOf(env);
  const cache = options.cache ?? new LibraryCache(cacheFolder("signatures", env));
  const bundle = readBundle(root, home, env);
  const collection = readCollection(root);
  const pin = projectPin(root, home, env);
  const pinned = pin && managedRuby(pin.version, root, home, env);

  // The first Ruby that has signatures; failing that, the first Ruby, for its gems.
  let first: Choice | undefined;
  let signed: Choice | undefined;
  for (const { installation, overridesPath } of ruby === false ? [] : rubiesInOrder(root, env, cache, pin, pinned)) {
    const gems = new Gems(installation, bundle);
    // With no signatures of core, far less would be checked than with another version's.
    const rbs = gems.find("rbs") ?? gems.newest("rbs");
    first ??= { installation, overridesPath, gems };
    if (!rbs || !kindOf(join(rbs.directory, "core"))) continue;
    signed = { installation, overridesPath, gems, rbs };
    break;
  }
  const choice: Choice = signed ?? first ?? { overridesPath: false, gems: new Gems(undefined, bundle) };
  const problems = (described: readonly string[]): Diagnostic[] => [
    ...(pin && !pinned ? missingRuby(pin, first?.installation, choice.installation) : []),
    ...bundleProblems(bundle, choice.gems, choice.rbs, described),
    ...collectionProblems(collection, choice.gems),
  ];
  return { ...choice, bundle, collection, problems };
}

type Choice = Pick<Installed, "installation" | "overridesPath" | "gems" | "rbs">;

/** The pinned Ruby comes first, unless the PATH leads to that version or to one that the user has switched to. */
function* rubiesInOrder(
  root: string,
  env: EnvironmentVariables,
  cache: LibraryCache,
  pin: Pin | undefined,
  pinned: RubyCandidate | undefined,
): Generator<{ installation: Installation; overridesPath: boolean }> {
  const home = homeOf(env);
  let waiting = pinned && installationOf(pinned, home, env, cache);
  for (const candidate of rubyCandidates(root, home, env)) {
    const installation = installationOf(candidate, home, env, cache);
    if (!installation) continue;
    const isPinned =
      candidate.isOnPath &&
      (candidate.isActivated || (pin && `${versionOf(installation)}.`.startsWith(`${pin.version}.`)));
    if (waiting && !isPinned) yield { installation: waiting, overridesPath: true };
    waiting = undefined;
    yield { installation, overridesPath: false };
  }
  if (waiting) yield { installation: waiting, overridesPath: true };
}

function warning(file: string, message: string): Diagnostic[] {
  return [{ file, span: NOWHERE, code: "signature", message }];
}

function missingRuby(
  { version, file }: Pin,
  first: Installation | undefined,
  used: Installation | undefined,
): Diagnostic[] {
  if (!first || !used) return [];
  const [wanted, present] = [`${version.replace(/-p\d+$/, "")}.`, `${versionOf(first)}.`];
  const isThere = /^\d/.test(version)
    ? present.startsWith(wanted) || wanted.startsWith(present)
    : version === "latest" || first.executable.includes(version);
  const instead = `${used.executable} (${versionOf(used)})`;
  return isThere ? [] : warning(file, `This asks for Ruby ${version}, which is not installed, so ${instead} is used.`);
}

function bundleProblems(
  bundle: Bundle | undefined,
  gems: Gems,
  rbs: Gem | undefined,
  described: readonly string[],
): Diagnostic[] {
  if (!bundle) return [];
  if (bundle.failure !== undefined)
    return warning(
      bundle.lockfile,
      `This lock file cannot be read, so each gem's newest version is used: ${bundle.failure}.`,
    );
  const absent = [...bundle.gems].flatMap(([name, { version }]) => {
    const other = gems.newest(name);
    if (!other || described.includes(name) || gems.find(name) || gems.hasSpecification(name, version)) return [];
    return `${name} ${version} (${other.version} is${other === rbs ? ", and is used" : ""})`;
  });
  if (absent.length === 0) return [];
  const more = absent.length > GEMS_NAMED ? ` and ${absent.length - GEMS_NAMED} more` : "";
  const names = absent.slice(0, GEMS_NAMED).join(", ") + more;
  return warning(
    bundle.lockfile,
    `Locked but not installed: ${names}. Such gems are untyped until you run \`bundle install\`.`,
  );
}

function collectionProblems(collection: Collection | undefined, gems: Gems): Diagnostic[] {
  if (!collection) return [];
  const others = [...collection.gems].flatMap(([name, { version, directory, shipsWithGem }]) => {
    const used = directory === undefined ? shipsWithGem && gems.find(name, version)?.version : basename(directory);
    return used && version !== undefined && used !== version ? `${name} ${used} in place of ${version}` : [];
  });
  const message = `The signatures of another version are used: ${others.join(", ")}. Run \`rbs collection update\`.`;
  return [...collection.problems, ...(others.length > 0 ? warning(collection.lockfile, message) : [])];
}
