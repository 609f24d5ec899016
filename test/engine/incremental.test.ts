import { describe, expect, onTestFinished, test, vi } from "vitest";
import { checkCall } from "../../src/check/calls/call.js";
import { infer } from "../../src/check/index.js";
import type { ReportedDiagnostic } from "../../src/diagnostics/diagnostic.js";
import { Answers } from "../../src/engine/analysis/answers.js";
import { checkAlone, checkAround } from "../../src/engine/analysis/by-definition.js";
import type { ProjectOptions } from "../../src/engine/project.js";
import { type FragmentTexts, fragmentTexts } from "../../src/engine/analysis/fragment-texts.js";
import { checkInParts } from "../../src/engine/analysis/file-check.js";
import { Units } from "../../src/engine/units.js";
import { Snapshot } from "../../src/engine/analysis/snapshot.js";
import { diskStore } from "../../src/host/cache/disk-store.js";
import { builtinToolchain, MemoryProject } from "../support/memory-project.js";
import { Random } from "../support/random.js";
import { tempProject } from "../support/temp-project.js";
import { FILE_NAMES, RandomProgram } from "./random-program.js";

vi.mock("../../src/check/index.js", { spy: true });
vi.mock("../../src/check/calls/call.js", { spy: true });
vi.mock("../../src/engine/analysis/by-definition.js", { spy: true });
vi.mock("../../src/engine/analysis/file-check.js", { spy: true });

const CONFIG = "type_checking_strictness: default\nstrict_require: true\ncheck: [lib/checked.rb]\n";
const SEEDS = Number(process.env.GLOSS_TEST_SEEDS ?? 4);
const STEPS = 100;

type Compared = "the editor" | "the cache";

function compareWithFresh(seed: number, compared: readonly Compared[] = ["the editor", "the cache"]) {
  vi.stubEnv("XDG_CACHE_HOME", tempProject().root);
  onTestFinished(() => void vi.unstubAllEnvs());
  const toolchain = { ...builtinToolchain, store: diskStore("projects") };
  const random = new Random(seed);
  const program = new RandomProgram(random);
  const saved = new Map(FILE_NAMES.map((name) => [name, program.file(name)]));
  const unsaved = new Map<string, string>();
  const config = CONFIG.replace("default", seed % 4 === 3 ? "strict" : "default");
  const open = (options: ProjectOptions) =>
    new MemoryProject({ ".gloss.yml": config, ...Object.fromEntries([...saved, ...unsaved]) }, options, toolchain);
  const live = open({ incremental: true, cache: true });
  const { project } = live;
  // What an editor would show if it asked only about stale files.
  const shown = new Map<string, readonly ReportedDiagnostic[]>();
  const show = (path: string) => shown.set(path, project.check([path]).diagnostics);
  let count = 0;
  for (let step = 0; step < STEPS; step++) {
    const name = random.pick(FILE_NAMES);
    const before = unsaved.get(name) ?? saved.get(name);
    const text = before === undefined ? program.file(name) : program.edit(name, before);
    const action = random.below(12);
    if (action < 5) {
      unsaved.set(name, text);
      project.setText(live.path(name), text);
    } else if (action < 8) {
      unsaved.delete(name);
      project.clearText(live.path(name));
    } else if (action < 11) {
      live.save(name, saved.set(name, text).get(name));
    } else {
      saved.delete(name);
      live.save(name);
    }
    // Questions come in any order, and sometimes only after several changes.
    if (random.oneIn(2)) show(live.path(random.pick(FILE_NAMES)));
    if (random.oneIn(3)) project.facts(live.path(random.pick(FILE_NAMES)), random.pick([undefined, 40]));
    if (random.oneIn(5)) continue;
    const uncached = open({ cache: false });
    const fresh = uncached.check();
    count += fresh.length;
    if (compared.includes("the cache")) {
      // A new engine, as each command starts one. Some commands are given paths, and some do not check types.
      const path = live.path(random.pick(FILE_NAMES));
      const started = open({ cache: true });
      const command = random.pick([
        ...Array(3).fill((each: MemoryProject) => [each.check(), each.project.emit(path)]),
        (each: MemoryProject) => each.project.check([path]),
        (each: MemoryProject) => [each.project.checkSyntax(), each.project.emit(path)],
      ]);
      expect(command(started), `step ${step}`).toEqual(command(uncached));
      started.project.saveCache();
    }
    if (!compared.includes("the editor")) continue;
    const present = [...project.sources().map(({ path }) => path), ...project.signatureFiles()].sort();
    present.filter((path) => project.isStale(path)).forEach(show);
    expect(
      present.flatMap((path) => shown.get(path)),
      `step ${step}`,
    ).toEqual(fresh);
    expect(live.check(), `step ${step}`).toEqual(fresh);
    if (random.oneIn(10)) project.saveCache();
  }
  expect(count).toBeGreaterThan(STEPS);
}

test.each([...Array(SEEDS).keys()])("after each random change, the diagnostics are a fresh check's (seed %i)", (seed) =>
  compareWithFresh(seed),
);

function blindedBy(change: (texts: FragmentTexts) => Partial<FragmentTexts>) {
  return vi.spyOn(Units.prototype, "fragmentTexts").mockImplementation(function (this: Units, unit) {
    const texts = fragmentTexts(this.tree(unit), this.summary(unit));
    return { ...texts, ...change(texts) };
  });
}

const BLIND_SPOTS = [
  ["edits to a file", () => vi.spyOn(Snapshot.prototype, "dependOn").mockImplementation(() => {})],
  [
    "edits to a method",
    () =>
      blindedBy(({ definitions }) => ({
        definitions: new Map([...definitions].map(([offset, text]) => [offset, { ...text, digest: "" }])),
      })),
  ],
  ["edits outside methods", () => blindedBy(() => ({ outside: "" }))],
  ["changed declarations", () => vi.spyOn(Snapshot.prototype, "environmentDigest", "get").mockReturnValue("")],
  ["changed answers and inferred types", () => vi.spyOn(Answers.prototype, "digest").mockReturnValue("")],
] as const;

describe.each(["the editor", "the cache"] as const)("that comparison catches it if %s", (compared) => {
  test.each(BLIND_SPOTS)("is blind to %s", (_, blind) => {
    const spy = blind();
    onTestFinished(() => spy.mockRestore());
    expect(() => [...Array(SEEDS).keys()].forEach((seed) => compareWithFresh(seed, [compared]))).toThrow(
      /^step \d+: expected/,
    );
  });
});

function expectOneErrorAfterEdit(_title: string, text: string, from: string, to: string) {
  const memory = new MemoryProject({ ".gloss.yml": CONFIG, "src/a.gl": text }, { incremental: true });
  expect(memory.check()).toEqual([]);
  memory.save("src/a.gl", text.replace(from, to));
  expect(memory.check()).toHaveLength(1);
}

const PROBE = "defined?(Nope)";
test.each([
  ["a probe for a name", `return unless ${PROBE}\ndef f = Nope\n`, PROBE, "rand > 0.5"],
  ["a pragma", `# frozen_string_literal: false\ndef e = 1\ndef f = "a" << "b"\n`, "false", "true"],
  ["a heredoc after its end", "def f = <<~A\n  #{1.abs}\nA\n", "abs", "nope"],
  [
    "a macro's values",
    "{% for t in %w[String] %}\ndef e = 1\ndef f(a : {{t}}) = [(a : {{t}}).upcase]\n{% end %}\n",
    "String",
    "Float",
  ],
  [
    "the body of another method that its check reads",
    "class A\n  def initialize(@n : Integer)\n    puts n\n  end\n\n  def n : Integer = @n\nend\n",
    "= @n",
    "= 1",
  ],
  ["a method that it calls", "def e = 1\ndef f = e.abs\n", "1", "'a'"],
])("a method is checked again after a change to %s", expectOneErrorAfterEdit);

test.each([
  ["a probe that a method keeps", `def self.has? = ${PROBE}\nNope if has?\n`, PROBE, "rand > 0.5"],
  ["a variable that a method reads", "class A\n  @n : Integer\n  def f = 1\nend\n", "= 1", "= @n"],
  ["a method in a block", "1.times do\n  def f = 1.abs\nend\n", "abs", "nope"],
  ["a method of one object", "a = Object.new\ndef a.f = 1.abs\n", "abs", "nope"],
  ["a method inside one of those", "def ARGV.f\n  class << self\n    def g = 1.abs\n  end\nend\n", "abs", "nope"],
  ["a method's receiver", "class A\n  def self.f = 1\nend\n", "self", "Nope"],
  ["a heredoc that runs into a method", "puts <<~A; def f\n  #{1.abs}\nA\n  1\nend\n", "abs", "nope"],
  ["the result of a method that it calls", "def e = 1\ne.abs\n", "1", "'a'"],
])("the code outside methods is checked again after a change to %s", expectOneErrorAfterEdit);

test("each method is checked again when its file asks for another level", () => {
  const text = "# typed: true\ndef e = 1\ndef f = 2\n";
  const config = "check: [lib]\nframeworks: [sorbet]\n";
  const memory = new MemoryProject({ ".gloss.yml": config, "lib/a.rb": text }, { incremental: true });
  expect(memory.check()).toEqual([]);
  memory.save("lib/a.rb", text.replace("true", "strong"));
  expect(memory.verdicts()).toEqual(["lib/a.rb:2 missing-annotation", "lib/a.rb:3 missing-annotation"]);
});

test("files that require each other, or themselves, are each loaded once", () => {
  const memory = new MemoryProject({
    ".gloss.yml": CONFIG,
    "src/a.gl": 'require "b"\nrequire_relative "a"\ndef a = 1\nc.nope\n',
    "lib/b.rb": 'require "c"\nrequire "a"\n',
    "lib/c.rb": 'require_relative "b"\ndef c = a\n',
  });
  expect(memory.verdicts()).toEqual(["src/a.gl:4 no-method"]);
});

test.each([
  [
    "adds a nested `def` with the name of a later one",
    "class A\n  def a\n    1\n  end\n\n  def b\n    1.upcase\n  end\nend\n",
    "    1\n",
    "    def b = 2\n",
  ],
  ["turns a heredoc into code", "class A\n  def sql = <<~SQL\n    1.nope\n  SQL\nend\n", "<<~SQL", "SQL"],
  [
    "gives a `def` inside a block a local with the name of the block's parameter",
    "class A\n  X = Enumerator.new do |y|\n    def b\n      1\n    end\n    y << 1\n  end\n  def c = X.first.zork\nend\n",
    "      1\n",
    "      y = 1\n",
  ],
])("the verdict is a fresh check's after an edit inside a method that %s", (_, text, from, to) => {
  const open = (source: string) =>
    new MemoryProject({ ".gloss.yml": CONFIG, "lib/checked.rb": source }, { incremental: true });
  const memory = open(text);
  memory.check();
  memory.save("lib/checked.rb", text.replace(from, to));
  expect(memory.verdicts()).toEqual(open(text.replace(from, to)).verdicts());
  expect(memory.verdicts().join()).toContain("no-method");
});

describe("an edit rechecks what used it, and no more", () => {
  const files = {
    ".gloss.yml": CONFIG,
    "src/shop.gl":
      "class Shop\n  def price = 1.5\n  def name : String = 'a'\n  def sell(n : Integer) = n.times { nil }\nend\n",
    "src/till.gl": "def total = Shop.new.price\n",
    "src/report.gl": "total.floor\n",
    "src/sign.gl": "Shop.new.name.upcase\n",
    "src/wrong.gl": "Shop.new.sell('x')\n",
  };

  function rechecked(from: string, to: string): string[] {
    const memory = new MemoryProject(files, { incremental: true });
    const { project } = memory;
    memory.check();
    expect(project.sources().filter(({ path }) => project.isStale(path))).toEqual([]);
    project.setText(memory.path("src/shop.gl"), files["src/shop.gl"].replace(from, to));
    vi.clearAllMocks();
    memory.check();
    return vi.mocked(checkInParts).mock.calls.map(([, path]) => memory.nameOf(path));
  }

  test("a body whose type is written, and a file with a note that points past it", () => {
    expect(rechecked("'a'", "'longer'")).toEqual(["src/shop.gl", "src/wrong.gl"]);
  });

  test("a body whose inferred type stays the same", () => {
    expect(rechecked("1.5", "2.5 * 2.5")).toEqual(["src/shop.gl", "src/wrong.gl"]);
  });

  test("within a file, only the method that was edited is checked and inferred again", () => {
    rechecked("1.5", "2.5");
    expect(vi.mocked(checkAlone).mock.calls.map(([{ name }]) => name)).toEqual(["price"]);
    expect(infer).toHaveBeenCalledTimes(1);
    expect(vi.mocked(checkAround).mock.calls.map(([file]) => file.path)).toEqual([expect.stringMatching(/wrong.gl$/)]);
  });

  test.each([
    ["an edit to another method", "1.5", "2.5 + 2.5", 0],
    ["a syntax error in another method", "1.5", "[1.5,", 0],
    ["an edit to the method that assigns it", "= 1\n", "= 2\n", 1],
  ])("an inferred variable or constant, after %s", (_, from, to, inferences) => {
    const text =
      "class Till\n  K = 'k'\n  def initialize\n    @n = 1\n  end\n  def a\n    1.5\n  end\n  def b = K * @n\nend\n";
    const memory = new MemoryProject({ ".gloss.yml": CONFIG, "lib/checked.rb": text }, { incremental: true });
    expect(memory.check()).toEqual([]);
    vi.clearAllMocks();
    memory.project.setText(memory.path("lib/checked.rb"), text.replace(from, to));
    memory.check();
    expect(vi.mocked(infer).mock.calls.filter(([query]) => "name" in query)).toHaveLength(inferences);
    expect(vi.mocked(checkAlone).mock.calls.map(([{ name }]) => name)).not.toContain("b");
  });

  test.each([
    ["a fix", "'a'.upcsae", []],
    ["a note in another file", "Shop.new.sell('x')", []],
    ["a note in the same method", "n : Integer = 1; n = 'a'", []],
    ["a note elsewhere in its file", "typed('x')", ["wrong"]],
  ])("a finding with %s follows its method when the text above grows", (_, code, checkedAgain) => {
    const text = `def first = 1\ndef typed(n : Integer) = n\ndef wrong\n  ${code}\nend\n`;
    const open = (source: string) => new MemoryProject({ ...files, "src/a.gl": source }, { incremental: true });
    const memory = open(text);
    expect(memory.verdicts()[0]).toMatch(/^src\/a.gl:4 /);
    const longer = text.replace("= 1\n", "= 1 +\n  'é'.size\n");
    const fresh = open(longer).check();
    vi.clearAllMocks();
    memory.save("src/a.gl", longer);
    expect(memory.check()).toEqual(fresh);
    expect(vi.mocked(checkAlone).mock.calls.map(([{ name }]) => name)).toEqual(["first", ...checkedAgain]);
  });

  test("an inferred type, through another inferred type", () => {
    expect(rechecked("1.5", "[1.5]")).toEqual(["src/report.gl", "src/shop.gl", "src/wrong.gl"]);
  });

  test("a method in which a changed type causes an error", () => {
    const memory = new MemoryProject(
      { ...files, "src/till.gl": "def total = Shop.new.price.floor\n" },
      { incremental: true },
    );
    const before = memory.verdicts();
    memory.save("src/shop.gl", files["src/shop.gl"].replace("1.5", "[1.5]"));
    expect(memory.verdicts()).toEqual(["src/till.gl:1 no-method", ...before]);
    memory.save("src/shop.gl", files["src/shop.gl"]);
    expect(memory.verdicts()).toEqual(before);
  });

  test("a body is walked once, for its result and for its errors", () => {
    const memory = new MemoryProject({ ".gloss.yml": CONFIG, "src/a.gl": "def one = 1.succ\none\n" });
    vi.clearAllMocks();
    expect(memory.check()).toEqual([]);
    expect(vi.mocked(checkCall).mock.calls.map(([, { name }]) => name)).toEqual(["one", "succ"]);
  });

  test("a file that is readied for edits is checked in full, with the same verdict", () => {
    const memory = new MemoryProject(files, { incremental: true });
    const before = memory.verdicts();
    vi.clearAllMocks();
    memory.project.prepareForEdits(memory.path("src/shop.gl"));
    expect(memory.verdicts()).toEqual(before);
    expect(vi.mocked(checkAlone).mock.calls.map(([{ name }]) => name)).toEqual(["price", "name", "sell"]);
  });

  test("a declaration", () => {
    expect(rechecked(": String", ": String?")).toEqual(["src/shop.gl", "src/sign.gl", "src/wrong.gl"]);
  });
});
