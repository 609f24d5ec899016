import { beforeEach, expect, test, vi } from "vitest";
import { infer } from "../../src/check/index.js";
import { checkAround } from "../../src/engine/analysis/by-definition.js";
import { builtinToolchain, MemoryProject } from "../support/memory-project.js";

vi.mock("../../src/check/index.js", { spy: true });
vi.mock("../../src/engine/analysis/by-definition.js", { spy: true });
beforeEach(() => void vi.resetAllMocks());

const FILES = {
  ".gloss.yml": "type_checking_strictness: default",
  "src/a.gl": "class A\n  def size = 1\nend\n",
  "src/b.gl": "A.new.size.succ\n1.succ(2)\n",
};
const FAULT = new Error("a fault");

function fail(): never {
  throw FAULT;
}

function outcomeOf(memory: MemoryProject) {
  const { diagnostics, faults } = memory.project.check();
  return { faults, diagnostics: diagnostics.map(({ file, code }) => `${memory.nameOf(file)} ${code}`) };
}

function expectFaultInAOnly(memory: MemoryProject): void {
  expect(outcomeOf(memory)).toEqual({
    faults: [{ file: memory.path("src/a.gl"), error: FAULT }],
    diagnostics: ["src/b.gl argument-count"],
  });
}

test("a fault while checking names its file, and the others are checked", () => {
  vi.mocked(checkAround).mockImplementationOnce(fail);
  expectFaultInAOnly(new MemoryProject(FILES));
});

test("a fault while inferring names the file of the definition, for as long as it lasts", () => {
  vi.mocked(infer).mockImplementation(fail);
  const memory = new MemoryProject(FILES, { incremental: true });
  expectFaultInAOnly(memory);
  memory.save("src/c.gl", "");
  expectFaultInAOnly(memory);
});

test("a fault while parsing names its file, causes no errors elsewhere, and goes with the next edit", () => {
  const parse = vi.spyOn(builtinToolchain.parser, "parse").mockImplementationOnce(fail);
  const memory = new MemoryProject(FILES, { incremental: true });
  expectFaultInAOnly(memory);
  expect(memory.project.emit(memory.path("src/a.gl"))).toBeUndefined();
  parse.mockRestore();
  memory.save("src/a.gl", `${FILES["src/a.gl"]}\n`);
  expect(outcomeOf(memory).faults).toEqual([]);
});

test("a heredoc name too long for the grammar's scanner does not spoil later files", () => {
  const name = "A".repeat(300);
  const memory = new MemoryProject(
    { ...FILES, "src/a.gl": `x : String = <<${name}\nhi\n${name}\n` },
    { incremental: true },
  );
  memory.check();
  memory.save("src/a.gl", "class A\n  def size : Integer = <<TEXT\nhi\nTEXT\nend\n");
  expect(memory.verdicts()).toEqual(["src/a.gl:2 return-type", "src/b.gl:2 argument-count"]);
});
