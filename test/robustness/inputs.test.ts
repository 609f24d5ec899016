import { expect, test } from "vitest";
import { MemoryProject } from "../support/memory-project.js";
import { tempProject } from "../support/temp-project.js";
import { INPUT_KINDS, inputFuzzer, RAILS_APP, SORBET_APP } from "./input-fuzzer.js";

test.each(INPUT_KINDS)("a mutated %s causes no fault", (kind) => {
  const inputNumber = inputFuzzer(tempProject().root, [kind]);
  for (let number = 0; number < 15; number++) {
    const { files, run } = inputNumber(number);
    expect(run, JSON.stringify(files)).not.toThrow();
  }
});

const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const drawn = (text: string) => ({ "config/routes.rb": `Rails.application.routes.draw do\n${text}\nend\n` });
const dumped = (text: string) => ({ "db/structure.sql": text });

test.each([
  ["a concern that uses itself many times", drawn(`concern(:a) { concerns :a, :a, :a, :a, :a }\nconcerns :a`), true],
  ["loops within loops", drawn(`${"%w[a b c d e f].each { |x| ".repeat(20)}${"}".repeat(20)}`), true],
  ["resources within resources", drawn(`${"resources(:a, :b, :c, :d) { ".repeat(20)}${"}".repeat(20)}`), true],
  ["a path that doubles", drawn(`a = "a"\n${times(60, () => 'a = "#{a}#{a}"')}\nget a`), false],
  ["a list that doubles", drawn(`a = [:a]\n${times(60, () => "a = [a, a]")}\nresources a`), false],
  [
    "tables that each inherit twice",
    dumped(`CREATE TABLE t0 (a int);\n${times(60, (n) => `CREATE TABLE t${n + 1} (a int) INHERITS (t${n}, t${n});`)}`),
    false,
  ],
  ["quotes of dollars that never end", dumped(times(100_000, (n) => `$a${n}$`)), false],
  ["one long string", dumped(`SELECT '${"a".repeat(4_000_000)}`), false],
])("%s cannot hold up a check", (_name, files, isRefused) => {
  const memory = new MemoryProject({ ...RAILS_APP, ...files, "app/models/z.rb": "1.lenght\n" });
  expect(memory.verdicts().filter((each) => each.startsWith("app/models/z"))).toEqual(["app/models/z.rb:1 no-method"]);
  expect(memory.check().some(({ message }) => message.includes("steps"))).toBe(isRefused);
});

test.each([
  ["deep nesting", `${times(2000, (n) => `${" ".repeat(n)}module A`)}\n`],
  ["one long name", `class ${"A::".repeat(100_000)}A; end\n`],
  [
    "a deep type",
    `class A\n  sig { returns(${"T.nilable(".repeat(20_000)}A${")".repeat(20_000)}) }\n  def a; end\nend\n`,
  ],
])("an .rbi file with %s cannot hold up a check", (_name, text) => {
  const memory = new MemoryProject({ ...SORBET_APP, "sorbet/rbi/gems/big@1.0.rbi": text, "src/z.gl": "1.lenght\nA\n" });
  expect(memory.verdicts()).toContain("src/z.gl:1 no-method");
});

test.each(["db/schema.rb", "db/structure.sql", "config/routes.rb", "sorbet/rbi/a.rbi"])(
  "a %s of over 4 MB is refused",
  (name) => {
    const memory = new MemoryProject({
      ...(name.endsWith(".rbi") ? SORBET_APP : RAILS_APP),
      [name]: "#".repeat(5 * 2 ** 20),
    });
    expect(memory.verdicts().filter((each) => each.startsWith(name))).toHaveLength(1);
  },
);
