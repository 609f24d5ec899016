import { realpathSync } from "node:fs";
import { basename, delimiter, isAbsolute, join, sep } from "node:path";
import { isWithin } from "../../config/paths.js";
import { kindOf, namesIn } from "../disk.js";
import {
  allPinFiles,
  asdfFiles,
  findPin,
  MISE_TOOL,
  miseFiles,
  type Pin,
  rbenvFiles,
  TOOL_VERSIONS,
  VERSION_FILE,
  versionIn,
} from "./pins.js";
import { compareVersions } from "./versions.js";

// Version managers are followed through their files. Running a shim costs more than a whole warm build, and some
// shims run hooks from the project.

export type EnvironmentVariables = Readonly<Record<string, string | undefined>>;

export interface RubyCandidate {
  readonly executable: string;
  /** False for a shim, and for anything that the project itself put on the PATH. */
  readonly mayRun: boolean;
  /** Where its manager installs gems, if that is not inside the Ruby. */
  readonly gemHomes?: readonly string[];
  /** The user chose it with a version manager, so it wins over the project's pin. */
  readonly isActivated?: boolean;
  readonly isOnPath?: boolean;
}

interface Manager {
  /** chruby and RVM have none: they change the PATH. */
  readonly shims?: string;
  /** Holds a folder for each version. */
  readonly installs: string;
  /** The versions that are asked for here, the most binding first. */
  wanted(): (string | undefined)[];
  gemHomes?(name: string): string[];
}

/** A manager with shims heeds a variable, then a pin, and only then the user's default. */
const RANK_OF_DEFAULT = 2;
const EXECUTABLE = process.platform === "win32" ? "ruby.exe" : "ruby";

function managersOf(root: string, home: string, env: EnvironmentVariables): Manager[] {
  const rbenv = env.RBENV_ROOT ?? join(home, ".rbenv");
  const asdf = env.ASDF_DATA_DIR ?? join(home, ".asdf");
  const mise = env.MISE_DATA_DIR ?? join(env.XDG_DATA_HOME ?? join(home, ".local/share"), "mise");
  const miseConfig = env.MISE_CONFIG_DIR ?? join(env.XDG_CONFIG_HOME ?? join(home, ".config"), "mise");
  const chruby = (installs: string): Manager => ({
    installs,
    wanted: () => [findPin(root, rbenvFiles)?.version],
    gemHomes: (name) => [join(home, ".gem/ruby", withoutEngine(name))],
  });
  const rvm = (folder: string): Manager => ({
    installs: join(folder, "rubies"),
    wanted: () => [
      findPin(root, rbenvFiles)?.version,
      versionIn(join(folder, "config/alias"), /^default=(?:ruby-)?([^\s@]+)/m),
    ],
    gemHomes(name: string): string[] {
      const gemset = findPin(root, () => ({ ".ruby-gemset": VERSION_FILE, ".ruby-version": /@(\S+)/ }))?.version;
      return [gemset === undefined ? name : `${name}@${gemset}`, `${name}@global`].map((each) =>
        join(folder, "gems", each),
      );
    },
  });
  return [
    {
      shims: join(rbenv, "shims"),
      installs: join(rbenv, "versions"),
      wanted: () => [
        env.RBENV_VERSION,
        findPin(root, rbenvFiles)?.version,
        versionIn(join(rbenv, "version"), VERSION_FILE),
      ],
    },
    {
      shims: join(asdf, "shims"),
      installs: join(asdf, "installs/ruby"),
      wanted: () => [
        env.ASDF_RUBY_VERSION,
        findPin(root, asdfFiles)?.version,
        versionIn(join(home, ".tool-versions"), TOOL_VERSIONS),
      ],
    },
    {
      shims: join(mise, "shims"),
      installs: join(mise, "installs/ruby"),
      wanted: () => [
        env.MISE_RUBY_VERSION,
        findPin(root, miseFiles(env.MISE_ENV))?.version,
        versionIn(env.MISE_GLOBAL_CONFIG_FILE ?? join(miseConfig, "config.toml"), MISE_TOOL),
      ],
    },
    ...[join(home, ".rubies"), "/opt/rubies"].map(chruby),
    ...[env.rvm_path ?? join(home, ".rvm"), "/usr/local/rvm"].map(rvm),
  ];
}

function withoutEngine(name: string): string {
  return name.replace(/^ruby-/, "");
}

/** `3.3` stands for the newest `3.3.x`. A name is only ever matched against what is installed. */
function installedAs(manager: Manager, wanted: string): RubyCandidate | undefined {
  const names = namesIn(manager.installs).sort((a, b) => compareVersions(withoutEngine(b), withoutEngine(a)));
  const matches = (name: string): boolean =>
    wanted === "latest" ? /^\d/.test(name) : name.startsWith(`${wanted}.`) || name.startsWith(`${wanted}-p`);
  const name =
    names.find((each) => withoutEngine(each) === wanted) ?? names.find((each) => matches(withoutEngine(each)));
  const executable = name && realFile(join(manager.installs, name, "bin", EXECUTABLE));
  return executable ? { executable, mayRun: false, gemHomes: manager.gemHomes?.(name) } : undefined;
}

function chosenBy(manager: Manager): RubyCandidate | undefined {
  if (namesIn(manager.installs).length === 0) return undefined;
  for (const [rank, wanted] of manager.wanted().entries()) {
    if (wanted === "system") return undefined;
    const candidate = wanted && installedAs(manager, wanted);
    if (candidate) return { ...candidate, isActivated: manager.shims !== undefined && rank < RANK_OF_DEFAULT };
  }
  return undefined;
}

function realFile(path: string): string | undefined {
  return kindOf(path) === "file" ? realpathSync.native(path) : undefined;
}

/** The Ruby that the project asks for. A version file in the home folder is the user's default, so it does not count. */
export function projectPin(root: string, home: string, env: EnvironmentVariables): Pin | undefined {
  const pin = findPin(root, allPinFiles(env.MISE_ENV), home);
  return pin?.version === "system" ? undefined : pin;
}

/** The Ruby of that version that any manager has installed. */
export function managedRuby(
  version: string,
  root: string,
  home: string,
  env: EnvironmentVariables,
): RubyCandidate | undefined {
  return managersOf(root, home, env)
    .map((manager) => installedAs(manager, version))
    .find((candidate) => candidate !== undefined);
}

/** In the order of the PATH. Then those of version managers and conda, for an editor that started without a shell's PATH. */
export function* rubyCandidates(root: string, home: string, env: EnvironmentVariables): Generator<RubyCandidate> {
  const managers = managersOf(root, home, env);
  for (const entry of (env.PATH ?? "").split(delimiter).filter((path) => isAbsolute(path))) {
    const directory = entry.endsWith(sep) ? entry.slice(0, -1) : entry;
    const manager = managers.find(({ shims }) => shims === directory);
    const chosen = manager && chosenBy(manager);
    const executable = manager ? chosen?.executable : realFile(join(directory, EXECUTABLE));
    if (executable === undefined) continue;
    const isProjects = isWithin(root, directory) || isWithin(root, executable);
    const isActivated = chosen?.isActivated ?? managers.some(({ installs }) => isWithin(installs, directory));
    yield { executable, mayRun: !isProjects && basename(directory) !== "shims", isActivated, isOnPath: true };
  }
  for (const manager of managers) {
    const chosen = chosenBy(manager);
    if (chosen) yield chosen;
  }
  const conda = env.CONDA_PREFIX && realFile(join(env.CONDA_PREFIX, "bin", EXECUTABLE));
  if (conda) yield { executable: conda, mayRun: false };
}
