import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { gloss } from "../support/gloss.js";
import { runProgram } from "../support/rubies.js";
import type { TempProject } from "../support/temp-project.js";

/** Builds without the checker, which these tests are not about. Standard output and error come together. */
export function build(project: TempProject, ...args: string[]) {
  const { status, stdout, stderr } = gloss(project.root, ["build", "--no-check", ...args]);
  return { status, said: stdout + stderr };
}

export function tryGit(project: TempProject, ...args: string[]) {
  const env = { GIT_CONFIG_GLOBAL: "/dev/null", GIT_CONFIG_SYSTEM: "/dev/null" };
  const settings = ["user.name=Test", "user.email=test@example.invalid", "init.defaultBranch=main"];
  return runProgram("git", [...settings.flatMap((each) => ["-c", each]), ...args], { cwd: project.root, env });
}

export function git(project: TempProject, ...args: string[]): string {
  const { status, stdout, stderr } = tryGit(project, ...args);
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

export function commit(project: TempProject): void {
  git(project, "add", "--all");
  git(project, "commit", "--message", "Change");
}

export function change(project: TempProject, name: string, from: string, to: string): void {
  expect(project.read(name)).toContain(from);
  project.write({ [name]: project.read(name).replace(from, to) });
}

/** The text of every file where a person could find their work again: not drafts, and not Gloss's own records. */
export function allText(project: TempProject): string {
  return readdirSync(project.root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => !/\/\.gloss-tmp-|\/\.gloss\/built\/|\/unfinished\.json$/.test(path))
    .map((path) => readFileSync(path, "utf8"))
    .join("\n");
}
