import { appendFileSync, chmodSync, readdirSync, statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { GLOSS, gloss, startGloss } from "../support/gloss.js";
import { runProgram } from "../support/rubies.js";
import { type Files, tempProject, type TempProject } from "../support/temp-project.js";
import { allText, build, commit, git } from "./support.js";

const SETTINGS = "type_checking_strictness: default\nfrozen_string_literals: false\n";
const NUMBERS = [...Array(40).keys()];
const MANY = Object.fromEntries(
  NUMBERS.flatMap((n) => [
    [`lib/f${n}.rb`, `class F${n}\n  def value = ${n}\n  def wrong = 1.nope\nend\n`],
    [`sig/f${n}.rbs`, `class F${n}\n  def value: () -> Integer\nend\n`],
  ]),
);

function imported(files: Files, ...args: string[]) {
  const project = tempProject({ ".gloss.yml": SETTINGS, ...files });
  return { project, ...gloss(project.root, ["import", ...args]) };
}

/** Starts an import, and stops the process once a file appears. */
async function importUntil(project: TempProject, name: string, signal: NodeJS.Signals) {
  const running = startGloss(project.root, ["import", "lib"]);
  while (!project.has(name) && running.child.exitCode === null) await setImmediate();
  running.child.kill(signal);
  return running;
}

describe("an import", () => {
  test("leaves a file that is saved meanwhile, with its signatures", async () => {
    const project = tempProject({ ".gloss.yml": SETTINGS, ...MANY });
    const running = await importUntil(project, ".gloss-import/unfinished.json", "SIGSTOP");
    const waiting = NUMBERS.filter((n) => !project.has(`src/lib/f${n}.gl`));
    const saved = waiting.slice(-3);
    for (const n of saved) appendFileSync(project.path(`lib/f${n}.rb`), `# saved ${n}\n`);
    running.child.kill("SIGCONT");
    expect([saved.length, (await running.exited).status]).toEqual([3, 0]);
    for (const n of saved) {
      expect(project.read(`lib/f${n}.rb`)).toBe(`${MANY[`lib/f${n}.rb`]}# saved ${n}\n`);
      expect([project.has(`src/lib/f${n}.gl`), project.has(`sig/f${n}.rbs`)]).toEqual([false, true]);
      expect(running.output).toContain(`lib/f${n}.rb stays as it is: it was saved during the import`);
    }
    expect(readdirSync(project.path("sig"))).toHaveLength(3);
  });

  test("that is killed is finished by the next", async () => {
    const project = tempProject({ ".gloss.yml": SETTINGS, ...MANY });
    await (
      await importUntil(project, "src/lib/f10.gl", "SIGKILL")
    ).exited;
    expect(gloss(project.root, ["import", "lib"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("cut short"),
    });
    for (const n of NUMBERS) expect(project.read(`src/lib/f${n}.gl`)).toContain("def value : Integer");
    expect(project.list().filter((name) => /^sig\/|gloss-tmp|unfinished|\.1$/.test(name))).toEqual([]);
    expect(gloss(project.root, ["build"]).stdout).toBe(
      "Built 40 files: up to date, no new errors, 40 in the baseline.\n",
    );
  });

  test("keeps permissions, makes src_dir, and goes on past a file that cannot be read", () => {
    const project = tempProject({
      ".gloss.yml": "src_dir: typed",
      "lib/a.rb": "1\n",
      "lib/b.rb": "2\n",
      "lib/c.rb": "3\n",
    });
    const modes = { "lib/a.rb": 0o600, "lib/b.rb": 0o000, "lib/c.rb": 0o744 };
    for (const [name, mode] of Object.entries(modes)) chmodSync(project.path(name), mode);
    // Root reads anything until it gives up that capability.
    const asUser = process.getuid?.() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : ["env"];
    const [program = "", ...args] = [...asUser, process.execPath, GLOSS, "import", "lib"];
    expect(runProgram(program, args, { cwd: project.root })).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("lib/b.rb stays as it is: it cannot be read: permission denied"),
    });
    const modeOf = (name: string) => statSync(project.path(name)).mode & 0o777;
    expect(["typed/lib/a.gl", "lib/a.rb", ".gloss-import/lib/a.rb"].map(modeOf)).toEqual([0o600, 0o600, 0o600]);
    expect(["typed/lib/c.gl", "lib/c.rb"].map(modeOf)).toEqual([0o744, 0o744]);
  });

  test("leaves vendored code, the schema and other projects alone", () => {
    const foreign = [
      "vendor/bundle/ruby/3.4.0/gems/x-1.0/lib/x.rb",
      "cache/gems/y-1.0/lib/y.rb",
      "cache/specifications/y-1.0.gemspec",
      "lib/mine/vendor/z.rb",
      "db/schema.rb",
      "db/queue_schema.rb",
      "inner/.gloss.yml",
      "inner/a.rb",
      "engines/shop/shop.gemspec",
      "engines/shop/lib/shop.rb",
    ];
    const own = ["app/models/vendor/bill.rb", "db/seeds.rb"];
    const { project, stderr } = imported(Object.fromEntries([...foreign, ...own].map((name) => [name, "\n"])), ".");
    const sources = () => project.list().filter((name) => name.startsWith("src/"));
    expect(sources()).toEqual(["src/app/models/vendor/bill.gl", "src/db/seeds.gl"]);
    expect(stderr.match(/ stays as it is/g)).toHaveLength(7);
    expect(gloss(project.root, ["import", "engines/shop/lib"]).status).toBe(0);
    expect(sources()).toContain("src/engines/shop/lib/shop.gl");
  });

  test("warns of uncommitted changes, hides its backups from git, and keeps blame", () => {
    const line = '  def greeting = "a line that is long enough for git to follow it"';
    const project = tempProject({ "lib/a.rb": `class A\n${line}\nend\n`, "lib/b.rb": "1\n" });
    git(project, "init");
    commit(project);
    const first = git(project, "rev-parse", "HEAD").trim();
    project.write({ "lib/b.rb": "2\n" });
    const { stdout, stderr } = gloss(project.root, ["import", "lib"]);
    expect(stderr).toContain("uncommitted changes in lib/b.rb, which");
    expect(stdout).toContain("git blame -C");
    commit(project);
    expect(git(project, "ls-files")).toBe("lib/a.rb\nlib/b.rb\nsrc/lib/a.gl\nsrc/lib/b.gl\n");
    const blamed = git(project, "blame", "-C", "--root", "-l", "src/lib/a.gl").split("\n");
    expect(blamed.find((each) => each.endsWith(line))).toContain(first);

    appendFileSync(project.path("lib/a.rb"), "# an editor's late save\n");
    expect(build(project).status).toBe(1);
    expect(allText(project)).toContain("late save");
  });

  test("warns of each require_relative that out_dir would break", () => {
    const { stderr } = imported(
      {
        ".gloss.yml": "out_dir: build",
        "lib/a.rb": 'require_relative "b"\nrequire_relative "../config/boot"\n',
        "lib/b.rb": "",
        "config/boot.rb": "",
        "test/a_test.rb": "require_relative '../lib/a'\n",
      },
      "lib",
      "--dry-run",
    );
    expect(stderr.match(/require_relative.* will break/g)).toEqual([
      'require_relative "../config/boot"` in lib/a.rb will break',
      'require_relative "../lib/a"` in test/a_test.rb will break',
    ]);
  });
});

describe("from rbs-inline", () => {
  const RUBY = `# A tally.
# @rbs generic T
class Tally < Array #[T]
  include Comparable
  # @rbs! type size = :small | :large

  # @rbs @count: Integer

  LIMIT = 3 #: Integer
  attr_reader :label #: String

  # @rbs (String label, ?colour: String) -> void
  def initialize(label, colour: nil)
    @label = colour ? colour + label : label
    @count = 0
  end

  # Adds.
  # @rbs step: Integer
  def bump(step) = (@count += step)
end
`;
  const SIGNATURES = `# A tally.
# @rbs generic T
class Tally[T] < Array[T]
  include Comparable

  type size = :small | :large

  @count: Integer

  LIMIT: Integer

  attr_reader label: String

  # @rbs (String label, ?colour: String) -> void
  def initialize: (String label, ?colour: String) -> void

  # Adds.
  # @rbs step: Integer
  def bump: (Integer step) -> untyped
end
`;

  test.each([
    ["sig/generated/tally.rbs", ""],
    ["sig/tally.rbs", "# Generated from lib/tally.rb with RBS::Inline\n\n"],
  ])("each type is written once, and %s goes", (name, banner) => {
    const { project, stdout } = imported({ "lib/tally.rb": RUBY, [name]: banner + SIGNATURES }, "lib");
    expect(stdout).toContain(`${name}: all of it goes inline`);
    expect([project.has(name), project.has(".gloss-baseline.json")]).toEqual([false, false]);
    expect(project.read("src/lib/tally.gl")).toBe(`# A tally.
class Tally[T] < Array[T]
  include Comparable
  # @rbs! type size = :small | :large

  @count : Integer

  LIMIT : Integer = 3
  attr_reader label : String

  def initialize(label : String, colour: : String? = nil)
    @label = colour ? colour + label : label
    @count = 0
  end

  # Adds.
  def bump(step : Integer) : untyped = (@count += step)
end
`);
  });

  test("a hand-written signature goes if it agrees with the comment, and else stays with the true reason", () => {
    const { project, stdout } = imported(
      {
        "lib/a.rb":
          "class A\n  #: (Integer) -> String\n  def same(n) = n.to_s\n  #: () -> Integer\n  def other = 1\nend\n",
        "sig/a.rbs": "class A\n  def same: (::Integer count) -> ::String\n  def other: () -> Numeric\nend\n",
      },
      "lib",
    );
    expect(project.read("sig/a.rbs")).toBe("class A\n  def other: () -> Numeric\nend\n");
    expect(stdout).toContain("signatures that differ from a type comment, and override it: A#other\n");
  });
});
