import { expect } from "vitest";
import { gloss } from "../support/gloss.js";
import { type Files, type TempProject, tempProject } from "../support/temp-project.js";
import { runners } from "./support.js";

export interface Finding {
  readonly file: string;
  readonly line: number;
  readonly code: string;
  readonly severity: string;
  readonly message: string;
}

export const projectOf = (files: Files, settings = "") =>
  tempProject({ ".gloss.yml": `type_checking_strictness: default\n${settings}`, ...files });

export function findingsOf(project: Pick<TempProject, "root">, ...args: string[]): Finding[] {
  const { stdout, stderr, status } = gloss(project.root, [...args, "--format", "json"]);
  expect(status, stderr).toBeLessThan(2);
  return JSON.parse(stdout).diagnostics;
}

/** Each line that ends in `# error: CODE` gets that code, and no other line gets any. Gives the messages. */
export function expectMarked(files: Record<string, string>, settings = "", command = ["check"]): string[] {
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => {
      const code = /# error: ([\w-]+)$/.exec(line)?.[1];
      return code ? [`${file}:${index + 1} ${code}`] : [];
    }),
  );
  const found = findingsOf(projectOf(files, settings), ...command);
  const places = [...new Set(found.map(({ file, line, code }) => `${file}:${line} ${code}`))];
  expect(places.sort(), found.map(({ message }) => message).join("\n")).toEqual(marked.sort());
  return found.map(({ message }) => message);
}

/** Builds `src/main.gl` without a finding, and expects the same lines from each Ruby. */
export function expectPrinted(files: Files, lines: readonly string[]): TempProject {
  const project = projectOf(files);
  expect(findingsOf(project, "build")).toEqual([]);
  for (const { version, run } of runners) {
    const { stdout, stderr } = run([project.path("main.rb")]);
    expect({ version, stderr, lines: stdout.trimEnd().split("\n") }).toEqual({ version, stderr: "", lines });
  }
  return project;
}
