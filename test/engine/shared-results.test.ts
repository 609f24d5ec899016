import { beforeEach, expect, test, vi } from "vitest";
import { infer } from "../../src/check/index.js";
import { checkAround } from "../../src/engine/analysis/by-definition.js";
import { MemoryProject } from "../support/memory-project.js";

vi.mock("../../src/check/index.js", { spy: true });
vi.mock("../../src/engine/analysis/by-definition.js", { spy: true });
beforeEach(() => void vi.clearAllMocks());

const FILES = {
  ".gloss.yml": "type_checking_strictness: default",
  "src/a.gl": "class A\n  def size = 1\nend\n",
  "src/b.gl": "A.new.size.upcase\n",
};

function resultsOfB(): string {
  const other = new MemoryProject(FILES, { incremental: true });
  other.project.precheck(other.path("src/b.gl"));
  const results = other.project.resultsOf([other.path("src/b.gl")]);
  vi.clearAllMocks();
  return results;
}

test("another copy's results spare the check of a file, and the inferences that it made", () => {
  const memory = new MemoryProject(FILES, { incremental: true });
  memory.project.addResults(resultsOfB());
  expect(memory.project.uncheckedFiles()).toEqual([memory.path("src/a.gl")]);
  expect(memory.verdicts()).toEqual(["src/b.gl:1 no-method"]);
  expect(vi.mocked(checkAround).mock.calls.map(([{ path }]) => path)).toEqual([memory.path("src/a.gl")]);
  expect(infer).not.toHaveBeenCalled();
});

test("they are not used if a file that they depend on reads differently here", () => {
  const memory = new MemoryProject({ ...FILES, "src/a.gl": 'class A\n  def size = "1"\nend\n' }, { incremental: true });
  memory.project.addResults(resultsOfB());
  expect(memory.verdicts()).toEqual([]);
});

test("the share of unsaved checks counts the files that were checked here", () => {
  const memory = new MemoryProject(FILES, { incremental: true });
  expect(memory.project.unsavedShare()).toBe(0);
  memory.project.precheck(memory.path("src/b.gl"));
  expect(memory.project.unsavedShare()).toBe(0.5);
});
