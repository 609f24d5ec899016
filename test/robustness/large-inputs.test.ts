import { expect, test } from "vitest";
import { MemoryProject } from "../support/memory-project.js";
import { LARGE_INPUTS } from "./large-inputs.js";

const CONFIG = { ".gloss.yml": "type_checking_strictness: default" };

test.each(LARGE_INPUTS)("$size $name are checked, and a mistake beside them is found", ({ files, size }) => {
  const memory = new MemoryProject({ ...CONFIG, ...files(size), "src/z.gl": "1.lenght\n" });
  expect(memory.verdicts()).toEqual(["src/z.gl:1 no-method"]);
});

test.each([
  ["nesting", `${"[".repeat(50_000)}${"]".repeat(50_000)}`],
  ["a chain", `1${".succ".repeat(50_000)}`],
  ["a type", `x : ${"Array[".repeat(5000)}Integer${"]".repeat(5000)} = []`],
  ["a macro", "{% for a in 1..9999 %}{% for b in 1..9999 %}{{a}}{{b}}\n{% end %}{% end %}"],
])("%s past the limit is refused", (_, text) => {
  const memory = new MemoryProject({ ...CONFIG, "src/a.gl": text });
  expect(memory.verdicts()).toEqual(["src/a.gl:1 limit"]);
});

test("classes, mixins and aliases that are defined by each other are reported", () => {
  const text = "class A < B; end\nclass B < A; end\nA.new.to_s\ntype X = Y\ntype Y = X\ndef f(v : X) : Y = v\n";
  const verdicts = new MemoryProject({ ...CONFIG, "src/a.gl": text }).verdicts();
  expect(new Set(verdicts.map((verdict) => verdict.split(" ")[1]))).toEqual(new Set(["cycle"]));
});
