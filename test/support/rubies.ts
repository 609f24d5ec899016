import { spawnSync } from "node:child_process";
import { delimiter } from "node:path";
import { fileURLToPath } from "node:url";

export interface Ruby {
  /** An absolute path. */
  readonly executable: string;
  /** Such as "3.4.1". */
  readonly version: string;
}

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunOptions {
  cwd?: string;
  input?: string;
  /** Added to this process's environment; `undefined` removes a variable. */
  env?: NodeJS.ProcessEnv;
}

export function runProgram(executable: string, args: readonly string[], options: RunOptions = {}): Outcome {
  const { status, stdout, stderr, error } = spawnSync(executable, args, {
    ...options,
    env: { ...process.env, ...options.env },
    encoding: "utf8",
    timeout: 100_000,
    maxBuffer: 2 ** 28,
  });
  if (error && status === null) throw error;
  return { status, stdout, stderr };
}

function probe(command: string): Ruby | undefined {
  const script = 'require "rbconfig"; puts RbConfig.ruby, RUBY_VERSION';
  const { status, stdout } = spawnSync(command, ["--disable-gems", "-e", script], { encoding: "utf8" });
  const [executable, version] = status === 0 ? stdout.split("\n") : [];
  return executable && version && atLeast(version, "3.1") ? { executable, version } : undefined;
}

function atLeast(version: string, minimum: string): boolean {
  return version.localeCompare(minimum, "en", { numeric: true }) >= 0;
}

function findRubies(): Ruby[] {
  const listed = (process.env.GLOSS_TEST_RUBIES ?? "").split(delimiter).filter(Boolean);
  const found = [probe("ruby") ?? []].flat();
  for (const command of listed) {
    const ruby = probe(command);
    if (!ruby) throw new Error(`GLOSS_TEST_RUBIES lists ${command}, which is not Ruby 3.1 or later`);
    if (!found.some(({ executable }) => executable === ruby.executable)) found.push(ruby);
  }
  return found;
}

/** The Ruby on PATH, then those that `GLOSS_TEST_RUBIES` lists. */
export const rubies: readonly Ruby[] = findRubies();

/** The first native Ruby of at least that version that can `require` the libraries. */
export function findRuby(minimum = "3.1", libraries: readonly string[] = []): Ruby | undefined {
  const loads = (ruby: Ruby) =>
    runProgram(ruby.executable, [...libraries.map((name) => `-r${name}`), "-e", ""]).status === 0;
  return rubies.find((ruby) => atLeast(ruby.version, minimum) && (libraries.length === 0 || loads(ruby)));
}

/** For `test.skipIf(lacks(findRuby("3.4"), "Ruby 3.4"))`. CI installs every tool, so there a missing one fails. */
export function lacks(tool: unknown, name: string): boolean {
  if (!tool && process.env.CI === "true") throw new Error(`CI=true, but ${name} is missing`);
  return !tool;
}

/** Runs Ruby 3.4 inside Node. It sees the machine's files, but has no gems, sockets, threads or subprocesses. */
export function runRubyWasm(args: readonly string[], options: RunOptions = {}): Outcome {
  const script = fileURLToPath(new URL("../../scripts/ruby-wasm.js", import.meta.url));
  return runProgram(process.execPath, [script, ...args], options);
}

/** Runs `ruby ARGS` on the first native Ruby, or on ruby.wasm where there is none. */
export function runRuby(args: readonly string[], options: RunOptions = {}): Outcome {
  const [ruby] = rubies;
  return ruby ? runProgram(ruby.executable, args, options) : runRubyWasm(args, options);
}
