import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtinToolchain, MemoryProject, toolchainOf } from "../support/memory-project.js";
import { rubies } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";
import { erase, runners } from "./support.js";

const page = readFileSync(join(REPOSITORY, "docs/language.md"), "utf8");
const blocks = Array.from(page.matchAll(/^```(.*)\n([^]*?)^```$/gm), ({ 1: kind, 2: text, index }) => ({
  kind,
  text,
  line: page.slice(0, index).split("\n").length,
}));
const examples = blocks.flatMap(({ kind, text, line }, index) => {
  if (kind !== "ruby") return [];
  const settings = blocks[index - 1]?.kind === "yaml" ? blocks[index - 1].text : "";
  const built = blocks[index + 1]?.kind === "ruby built" ? blocks[index + 1].text : undefined;
  return { text, line, built, settings: `type_checking_strictness: default\n${settings}` };
});
const toolchains = [builtinToolchain, ...rubies.map((ruby) => toolchainOf(ruby))];

test.each(examples)("the example at line $line gets the errors that it shows", ({ text, settings }) => {
  const shown = text.split("\n").flatMap((line, index) => {
    const code = /# error: (\S+)$/.exec(line)?.[1] ?? (line.includes("reveal_type(") ? "revealed-type" : undefined);
    return code ? `src/a.gl:${index + 1} ${code}` : [];
  });
  for (const toolchain of toolchains) {
    expect(new MemoryProject({ "src/a.gl": text, ".gloss.yml": settings }, {}, toolchain).verdicts()).toEqual(shown);
  }
});

test.each(examples.filter(({ built }) => built))("the example at line $line builds as shown", ({ text, built }) => {
  expect(erase(text)).toBe(built);
});

test.each(runners)("every example prints what it shows on Ruby $version", ({ version, run }) => {
  const runnable = examples.filter(({ text }) => !(version.startsWith("3.1") && text.includes("Data.define")));
  const project = tempProject();
  const paths = runnable.map(({ text, settings, line }) => {
    // A wrong statement at the top level would raise.
    const source = text.replace(/^\S.*# error: .*$/gm, "");
    const memory = new MemoryProject({ "src/a.gl": source, ".gloss.yml": settings });
    project.write({ [`${line}.rb`]: memory.project.emit(memory.path("src/a.gl"))!.bytes });
    return project.path(`${line}.rb`);
  });
  const printed = runnable.flatMap(({ text }) => Array.from(text.matchAll(/# => (.*)/g), ([, line]) => `${line}\n`));
  expect(printed.length).toBeGreaterThanOrEqual(runnable.length);
  expect(run(["-e", "ARGV.each { load _1 }", ...paths])).toEqual({ status: 0, stderr: "", stdout: printed.join("") });
});

test("the table of parameters is true", () => {
  const table = /^\| Parameter .*\n.*\n((?:\|.*\n)+)/m.exec(page)![1];
  for (const row of table.trim().split("\n")) {
    const [gloss, ruby] = Array.from(row.matchAll(/`([^`]+)` +\|/g), ([, code]) => code).filter(
      (code) => code !== "yield",
    );
    expect(erase(`def f(${gloss}); end`)).toBe(ruby ? `def f(${ruby}); end` : "def f; end");
  }
});

test("every type in the table of types is known", () => {
  const cells = /^\| Type .*\n.*\n((?:\|.*\n)+)/m.exec(page)![1].match(/^\| .*?(?<!\\)\|/gm)!;
  const types = cells.flatMap((cell) => cell.match(/`.*?`/g)!.map((code) => code.slice(1, -1).replace("\\", "")));
  const methods = types.map((type, index) => `  def m${index} : ${type} = raise\n`);
  expect(new MemoryProject({ "src/a.gl": `class A\n${methods.join("")}end\n` }).verdicts()).toEqual([]);
});
