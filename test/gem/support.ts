import { delimiter, dirname, join } from "node:path";
import { runProgram, type Outcome, type Ruby, type RunOptions } from "../support/rubies.js";
import { REPOSITORY, type TempProject } from "../support/temp-project.js";

/** The gem's Ruby, as the global set-up built it. */
export const GEM_LIB = join(REPOSITORY, "dist/gem/lib");

export function gemfile(...gems: string[]): string {
  return [`gem "gloss-lang", path: ${JSON.stringify(REPOSITORY)}`, ...gems.map((name) => `gem "${name}"`), ""].join(
    "\n",
  );
}

/** With that Ruby first on the PATH, and the gem on its load path. */
export function environment(ruby: Ruby | undefined): NodeJS.ProcessEnv {
  return {
    PATH: dirname(ruby?.executable ?? "") + delimiter + process.env.PATH,
    RUBYLIB: GEM_LIB,
    LANG: "C.UTF-8",
    NO_COLOR: "1",
    CI: undefined,
    // Vitest sets it, and Rake takes it for a file to test.
    TEST: undefined,
  };
}

/** Runs `ruby ARGS` in a project. Its paths are left out of the output. */
export function rubyIn(
  project: TempProject,
  ruby: Ruby | undefined,
  args: string[],
  options: RunOptions = {},
): Outcome {
  const { status, stdout, stderr } = runProgram(ruby?.executable ?? "ruby", args, {
    cwd: project.root,
    ...options,
    env: { ...environment(ruby), ...options.env },
  });
  const relative = (text: string) => text.replaceAll(`${project.root}/`, "");
  return { status, stdout: relative(stdout), stderr: relative(stderr) };
}

/** The arguments of `ruby` that run an installed gem's executable. */
export function executable(gem: string, name: string, ...args: string[]): string[] {
  return ["-e", `load($0 = Gem.bin_path("${gem}", "${name}"))`, "--", ...args];
}
