import { realpathSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join, sep } from "node:path";
import { isWithin } from "../../config/paths.js";
import { kindOf, namesIn, readText } from "../libraries/disk.js";
import { newestFirst } from "./versions.js";

// Version managers are followed through their files. Running a shim costs more than a whole warm build, and some
// shims run hooks from the project.

export type Environment = Readonly<Record<string, string | undefined>>;

interface Manager {
  readonly shims: string;
  /** Holds a folder for each version. */
  readonly installs: string;
  /** The versions that are asked for here, the most binding first. */
  wanted(): (string | undefined)[];
}

const EXECUTABLE = process.platform === "win32" ? "ruby.exe" : "ruby";
const VERSION_FILE = /^\s*(?:ruby-)?([^\s#]+)/;
const TOOL_VERSIONS = /^ruby[ \t]+([^\s#]+)/m;
const MISE_TOOL = /^[ \t]*["']?ruby["']?[ \t]*=[^"'\n]*["']([^"'\n]+)["']/m;

function versionIn(file: string, pattern: RegExp): string | undefined {
  return pattern.exec(readText(file) ?? "")?.[1];
}

/** The version in the nearest folder, from `root` up, that has one of the files. */
function pinned(root: string, files: Readonly<Record<string, RegExp>>): string | undefined {
  for (let directory = root; ; directory = dirname(directory)) {
    for (const [name, pattern] of Object.entries(files)) {
      const version = versionIn(join(directory, name), pattern);
      if (version !== undefined) return version;
    }
    if (dirname(directory) === directory) return undefined;
  }
}

function managersOf(root: string, home: string, env: Environment): Manager[] {
  const rbenv = env.RBENV_ROOT ?? join(home, ".rbenv");
  const asdf = env.ASDF_DATA_DIR ?? join(home, ".asdf");
  const mise = env.MISE_DATA_DIR ?? join(env.XDG_DATA_HOME ?? join(home, ".local/share"), "mise");
  const versionFile = { ".ruby-version": VERSION_FILE };
  const toolFiles = { ".tool-versions": TOOL_VERSIONS, ...versionFile };
  const miseFiles = { "mise.local.toml": MISE_TOOL, "mise.toml": MISE_TOOL, ".mise.toml": MISE_TOOL, ...toolFiles };
  return [
    {
      shims: join(rbenv, "shims"),
      installs: join(rbenv, "versions"),
      wanted: () => [env.RBENV_VERSION, pinned(root, versionFile), versionIn(join(rbenv, "version"), VERSION_FILE)],
    },
    {
      shims: join(asdf, "shims"),
      installs: join(asdf, "installs/ruby"),
      wanted: () => [
        env.ASDF_RUBY_VERSION,
        pinned(root, toolFiles),
        versionIn(join(home, ".tool-versions"), TOOL_VERSIONS),
      ],
    },
    {
      shims: join(mise, "shims"),
      installs: join(mise, "installs/ruby"),
      wanted: () => [
        env.MISE_RUBY_VERSION,
        pinned(root, miseFiles),
        versionIn(join(env.XDG_CONFIG_HOME ?? join(home, ".config"), "mise/config.toml"), MISE_TOOL),
      ],
    },
  ];
}

/** `3.3` stands for the newest `3.3.x`. A name is only ever matched against what is installed. */
function chosenBy(manager: Manager): string | undefined {
  const installed = newestFirst(namesIn(manager.installs));
  if (installed.length === 0) return undefined;
  for (const wanted of manager.wanted()) {
    if (wanted === "system") return undefined;
    if (!wanted) continue;
    const version =
      installed.find((name) => name === wanted) ?? installed.find((name) => name.startsWith(`${wanted}.`));
    if (version !== undefined) return join(manager.installs, version, "bin", EXECUTABLE);
  }
  return undefined;
}

function realFile(path: string | undefined): string[] {
  return path !== undefined && kindOf(path) === "file" ? [realpathSync.native(path)] : [];
}

export interface RubyCandidate {
  readonly executable: string;
  /** False for a shim, and for anything that the project itself put on the PATH. */
  readonly mayRun: boolean;
}

/** In the order of the PATH. Then those of version managers and conda, for an editor that started without a shell's PATH. */
export function* rubyCandidates(root: string, home: string, env: Environment): Generator<RubyCandidate> {
  const managers = managersOf(root, home, env);
  for (const entry of (env.PATH ?? "").split(delimiter).filter((path) => isAbsolute(path))) {
    const directory = entry.endsWith(sep) ? entry.slice(0, -1) : entry;
    const manager = managers.find(({ shims }) => shims === directory);
    for (const executable of realFile(manager ? chosenBy(manager) : join(directory, EXECUTABLE))) {
      const isProjects = isWithin(root, directory) || isWithin(root, executable);
      yield { executable, mayRun: !isProjects && basename(directory) !== "shims" };
    }
  }
  const conda = env.CONDA_PREFIX ? join(env.CONDA_PREFIX, "bin", EXECUTABLE) : undefined;
  for (const executable of [...managers.map(chosenBy), conda].flatMap(realFile)) yield { executable, mayRun: false };
}
