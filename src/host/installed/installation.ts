import { spawnSync } from "node:child_process";
import { basename, delimiter, dirname, join, parse } from "node:path";
import type { LibraryCache } from "../libraries/cache.js";
import { kindOf, namesIn, readText, stampOf } from "../disk.js";
import type { EnvironmentVariables, RubyCandidate } from "./find-ruby.js";
import { newestFirst } from "./versions.js";

/** Where one Ruby keeps its libraries. */
export interface Installation {
  readonly executable: string;
  /** Such as `3.4.0`, the name of its library folders. */
  readonly abi: string;
  /** Folders that hold `gems/` and `specifications/`. They need not exist. */
  readonly gemHomes: readonly string[];
  /** Those of them that Ruby knows only when chruby or RVM tells it. */
  readonly managerHomes?: readonly string[];
  readonly loadPath: readonly string[];
}

const ABI = /^\d+\.\d+\.\d+/;
/** Ruby starts in a tenth of a second; this only keeps a broken wrapper from hanging the build. */
const PROBE_TIMEOUT_MS = 5000;
const PROBE = 'puts RbConfig::CONFIG["ruby_version"], Gem.path.join("\\0"), $LOAD_PATH.join("\\0")';

/** The folder that Debian names after the architecture, such as `/usr/lib/x86_64-linux-gnu`. */
function multiarchFolder(lib: string): string {
  const processor = { x64: "x86_64", arm64: "aarch64" }[process.arch as string] ?? process.arch;
  return join(lib, `${processor}-linux-gnu`);
}

/** Reads the layout that Ruby's own installer makes, and Debian's, Homebrew's and conda's additions to it. */
function readLayout(executable: string, home: string, env: EnvironmentVariables): Installation | undefined {
  const prefix = dirname(dirname(executable));
  const lib = [join(prefix, "lib"), join(prefix, "lib64")].find((path) => kindOf(join(path, "ruby/gems")));
  if (lib === undefined) return undefined;
  const suffix = /\d+\.\d+/.exec(basename(executable))?.[0];
  const abi = newestFirst(namesIn(join(lib, "ruby/gems"))).find(
    (name) => ABI.test(name) && (suffix === undefined || name.startsWith(`${suffix}.`)),
  );
  if (abi === undefined) return undefined;
  const arch = multiarchFolder(lib);
  const homebrew = /^(.*)\/Cellar\//.exec(prefix)?.[1];
  const standard = join(lib, "ruby", abi);
  const gemHomes = [
    join(home, ".gem/ruby", abi),
    join(env.XDG_DATA_HOME ?? join(home, ".local/share"), "gem/ruby", abi),
    ...(homebrew === undefined ? [] : [join(homebrew, "lib/ruby/gems", abi)]),
    join(prefix, "share/rubygems"),
    ...(prefix === "/usr" ? [join("/var/lib/gems", abi), join("/usr/local/lib/ruby/gems", abi)] : []),
    ...[lib, arch].map((folder) => join(folder, "ruby/gems", abi)),
    ...[join(prefix, "share"), arch].map((folder) => join(folder, "rubygems-integration", abi)),
    join(prefix, "share/rubygems-integration/all"),
  ];
  const platforms = namesIn(standard).filter((name) => /-(linux|darwin|\w*bsd|mingw|mswin)/.test(name));
  const loadPath = [
    standard,
    ...platforms.map((name) => join(standard, name)),
    join(arch, "ruby", abi),
    ...[lib, arch].map((folder) => join(folder, "ruby/vendor_ruby", abi)),
    join(lib, "ruby/vendor_ruby"),
    join(lib, "ruby/site_ruby", abi),
  ];
  return { executable, abi, gemHomes, loadPath };
}

/** For a wrapper script or an unusual layout. The answer is cached, so that only the first run waits for Ruby. */
function askRuby(executable: string, env: EnvironmentVariables, cache: LibraryCache): Installation | undefined {
  const stamp = JSON.stringify([stampOf(executable), env.HOME, env.GEM_HOME, env.GEM_PATH]);
  const answer = cache.remember(executable, stamp, () => {
    // Away from the project, and without the variables that make Ruby load its Gemfile or other code.
    const { status, stdout } = spawnSync(executable, ["-e", PROBE], {
      cwd: parse(executable).root,
      env: { ...env, RUBYOPT: undefined, RUBYLIB: undefined, RUBYGEMS_GEMDEPS: undefined, BUNDLER_SETUP: undefined },
      stdio: ["ignore", "pipe", "ignore"],
      encoding: "utf8",
      timeout: PROBE_TIMEOUT_MS,
    });
    return status === 0 ? stdout : undefined;
  });
  const [abi = "", gemHomes, loadPath] = answer?.split(/\r?\n/) ?? [];
  if (gemHomes === undefined || loadPath === undefined) return undefined;
  return { executable, abi, gemHomes: gemHomes.split("\0"), loadPath: loadPath.split("\0") };
}

export function installationOf(
  { executable, mayRun, gemHomes: managerHomes = [] }: RubyCandidate,
  home: string,
  env: EnvironmentVariables,
  cache: LibraryCache,
): Installation | undefined {
  const found = readLayout(executable, home, env) ?? (mayRun ? askRuby(executable, env, cache) : undefined);
  const fromEnvironment = [env.GEM_HOME ?? "", ...(env.GEM_PATH ?? "").split(delimiter)].filter((path) => path !== "");
  return (
    found && {
      ...found,
      managerHomes,
      gemHomes: [...new Set([...fromEnvironment, ...managerHomes, ...found.gemHomes])],
    }
  );
}

/** Such as `3.4.1`, or only `3.4` where nothing tells more. */
export function versionOf({ executable, abi, loadPath }: Installation): string {
  const configuration = loadPath.map((folder) => join(folder, "rbconfig.rb")).find((file) => kindOf(file));
  return (
    /"RUBY_PROGRAM_VERSION"\] = "([\d.]+)"/.exec(readText(configuration ?? "") ?? "")?.[1] ??
    /^(?:ruby-)?(\d+\.\d+\.\d+)$/.exec(basename(dirname(dirname(executable))))?.[1] ??
    /^\d+\.\d+/.exec(abi)?.[0] ??
    abi
  );
}
