import { cpSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { gloss } from "../support/gloss.js";
import { runProgram, type Outcome, type Ruby, type RunOptions } from "../support/rubies.js";
import { REPOSITORY, TempProject, tempProject } from "../support/temp-project.js";

export interface Mistake {
  readonly file: string;
  /** Text that the file has once, and what to put there. */
  readonly replace: readonly [string, string];
  readonly code: string;
  /** Text on the line that gets the error, if that is not the changed line; with its file, if that is another. */
  readonly at?: string;
  readonly atFile?: string;
}

function copyOf(name: string, project: TempProject): TempProject {
  const filter = (path: string) => basename(path) !== "build";
  cpSync(join(REPOSITORY, "examples", name), project.root, { recursive: true, filter });
  return project;
}

/** Makes Gloss read that Ruby's signatures. */
export function preferring(ruby: Ruby | undefined): NodeJS.ProcessEnv {
  return ruby ? { PATH: dirname(ruby.executable) } : {};
}

/** A copy of an example, built once for the tests of the enclosing `describe`. */
export function builtExample(name: string, ruby: Ruby | undefined) {
  let project: TempProject;
  beforeAll(() => {
    project = copyOf(name, new TempProject());
    const { status, stdout } = gloss(project.root, ["build", "--format", "json"], { env: preferring(ruby) });
    expect(JSON.parse(stdout)).toEqual({ diagnostics: [] });
    expect(status).toBe(0);
  });
  afterAll(() => project.remove());

  return {
    project: () => project,

    /** Runs the program, which must never show a backtrace or one of Ruby's warnings about its own files. */
    run(args: readonly string[] = [], options: RunOptions = {}): Outcome {
      const env = { LC_ALL: "C.UTF-8", ...options.env };
      const outcome = runProgram(ruby!.executable, ["build/main.rb", ...args], { cwd: project.root, ...options, env });
      expect(outcome.stderr).not.toMatch(/\.rb:\d+:in |build\/\w+\.rb:\d+: warning/);
      return outcome;
    },

    /** Plants the mistake in another copy. It must be the one thing that Gloss reports. */
    expectReported({ file, replace: [before, after], code, at = after, atFile = file }: Mistake): void {
      const broken = copyOf(name, tempProject());
      const parts = broken.read(file).split(before);
      expect(parts).toHaveLength(2);
      broken.write({ [file]: parts.join(after) });
      const line =
        broken
          .read(atFile)
          .split("\n")
          .findIndex((text) => text.includes(at)) + 1;

      const { status, stdout } = gloss(broken.root, ["build", "--format", "json"], { env: preferring(ruby) });
      expect(JSON.parse(stdout).diagnostics).toMatchObject([{ file: atFile, line, code, severity: "error" }]);
      expect(status).toBe(1);
      expect(broken.has("build")).toBe(false);
    },
  };
}

export function lines(...texts: string[]): string {
  return texts.map((text) => `${text}\n`).join("");
}
