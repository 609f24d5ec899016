import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { Editor } from "../lsp/editor.js";
import { eventually, gloss, startGloss } from "../support/gloss.js";
import { findRuby, lacks, runProgram } from "../support/rubies.js";
import { type Files, tempProject } from "../support/temp-project.js";

// Each version of a gem, and each Ruby, declares a constant whose revealed type says which one was found.

const marker = (name: string, value: string) => `${name}: "${value}"\n`;
const till = (folder: string, value: string) => ({
  [`${folder}/sig/till.rbs`]: marker("TILL", value),
  [`${folder}/lib/till.rb`]: "",
});
const ruby = (prefix: string, value: string) => ({
  [`${prefix}/bin/ruby`]: "",
  [`${prefix}/lib/ruby/gems/3.3.0/gems/rbs-3.4.0/core/marker.rbs`]: marker("WHICH", value),
  [`${prefix}/lib/ruby/3.3.0/rbconfig.rb`]: `CONFIG["RUBY_PROGRAM_VERSION"] = "${/\d\.\d\.\d/.exec(prefix)?.[0] ?? "3.3.1"}"\n`,
});
const LOCK = "GEM\n  specs:\n    till (1.0.0)\n";
const GIT = "GIT\n  remote: https://example.invalid/shop.git\n  revision: 0123456789abcdef\n";
const CHECKOUT = "ruby/lib/ruby/gems/3.3.0/bundler/gems/shop-0123456789ab";
const lockedIn = (path: string) => till(`${path}/ruby/3.3.0/gems/till-1.0.0`, "locked");
const config = (key: string, value: string) => `---\n${key}: "${value}"\n`;

function check(source: string, files: Files, env: Record<string, string> = {}) {
  const machine = tempProject({
    ...ruby("ruby", "system"),
    ...till("ruby/lib/ruby/gems/3.3.0/gems/till-2.0.0", "newest"),
    "app/src/a.gl": source,
    ...files,
  });
  const variables = Object.entries({ HOME: "ROOT/home", PATH: "ROOT/ruby/bin", ...env });
  const { stdout } = gloss(machine.path("app"), ["check", "--format", "json"], {
    env: {
      GEM_HOME: undefined,
      GEM_PATH: undefined,
      ...Object.fromEntries(variables.map(([key, value]) => [key, value.replaceAll("ROOT", machine.root)])),
    },
  });
  const messages = (code: string): string[] =>
    JSON.parse(stdout)
      .diagnostics.filter((each) => each.code === code)
      .map(({ message }) => message);
  return {
    found: /"(\w+)"|untyped/.exec(messages("revealed-type")[0] ?? "")?.[1] ?? "untyped",
    warnings: messages("signature"),
  };
}
const gemFound = (files: Files, env = {}) =>
  check('require "till"\nreveal_type(TILL)\n', { "app/Gemfile": "", ...files }, env);
const rubyFound = (files: Files, env = {}) => check("reveal_type(WHICH)\n", files, env);

describe("the locked gem is found through", () => {
  const locked = { "app/Gemfile.lock": LOCK };
  test.each<[string, Files, Record<string, string>?]>([
    [
      "BUNDLE_APP_CONFIG",
      { ...locked, "app/conf/config": config("BUNDLE_PATH", "deps"), ...lockedIn("app/deps") },
      { BUNDLE_APP_CONFIG: "conf" },
    ],
    [
      "BUNDLE_USER_CONFIG and ~",
      { ...locked, mine: config("BUNDLE_PATH", "~/gems"), ...lockedIn("home/gems") },
      { BUNDLE_USER_CONFIG: "ROOT/mine" },
    ],
    [".bundle/ruby", { ...locked, ...lockedIn("app/.bundle") }],
    [
      "BUNDLE_GEMFILE in .bundle/config",
      {
        "app/.bundle/config": config("BUNDLE_GEMFILE", "ci/old.rb"),
        "app/ci/old.rb.lock": LOCK,
        ...lockedIn("app/ci/vendor/bundle"),
      },
    ],
    [
      "the Gemfile's lockfile",
      { "app/Gemfile": 'lockfile "other.lock"\n', "app/other.lock": LOCK, ...lockedIn("app/vendor/bundle") },
    ],
    [
      "the lockfile setting",
      {
        "app/.bundle/config": config("BUNDLE_LOCKFILE", "other.lock"),
        "app/other.lock": LOCK,
        ...lockedIn("app/vendor/bundle"),
      },
    ],
    [
      "a git gem's glob",
      {
        "app/Gemfile.lock": `${GIT}  glob: gems/*/*.gemspec\n  specs:\n    till (1.0.0)\n`,
        [`${CHECKOUT}/gems/register/main.gemspec`]: 'Gem::Specification.new { |s| s.name = "till" }',
        ...till(`${CHECKOUT}/gems/register`, "locked"),
      },
    ],
    [
      "local.NAME",
      {
        "app/Gemfile.lock": `${GIT}  specs:\n    shop-core (1.0.0)\n    till (1.0.0)\n`,
        "home/.bundle/config": config("BUNDLE_LOCAL__SHOP___CORE", "~/shop"),
        "home/shop/till/till.gemspec": "",
        ...till("home/shop/till", "locked"),
        ...till(CHECKOUT, "checkout"),
      },
    ],
  ])("%s", (_name, files, env = {}) => {
    expect(gemFound(files, env)).toEqual({ found: "locked", warnings: [] });
  });
});

test.each(["", "./", "*".repeat(70_000)])("a git gem's glob that is no pattern finds no gemspec (%#)", (glob) => {
  const files = {
    "app/Gemfile.lock": `${GIT}  glob: ${glob}\n  specs:\n    till (1.0.0)\n`,
    [`${CHECKOUT}/gems/register/main.gemspec`]: 'Gem::Specification.new { |s| s.name = "till" }',
    ...till(`${CHECKOUT}/gems/register`, "locked"),
  };
  expect(gemFound(files).found).toBe("untyped");
});

test.each([
  ["a locked version that is not installed", { "app/Gemfile.lock": LOCK }, "untyped", "till 1.0.0 (2.0.0 is)"],
  ["a lock file with a merge conflict", { "app/Gemfile.lock": `<<<<<<< ours\n${LOCK}` }, "newest", "merge conflict"],
  ["a lock file that is a folder", { "app/Gemfile.lock/x": "" }, "newest", "cannot be read"],
])("%s gets a warning", (_name, files, found, warning) => {
  expect(gemFound(files)).toEqual({ found, warnings: [expect.stringContaining(warning)] });
});

describe("a project's pin", () => {
  test.each([
    ["chruby", "home/.rubies/ruby-3.3.5", { "app/.ruby-version": "3.3.5\n" }],
    ["RVM", "home/.rvm/rubies/ruby-3.3.5", { "app/.rvmrc": "rvm use ruby-3.3.5@shop\n" }],
    [
      "mise",
      "home/.local/share/mise/installs/ruby/3.3.5",
      { "app/.config/mise/config.toml": '[tools]\nruby = { os = "linux", version = "3.3.5" }\n' },
    ],
  ])("beats the system Ruby with %s", (_name, prefix, pin) => {
    expect(rubyFound({ ...ruby(prefix, "pinned"), ...pin })).toEqual({ found: "pinned", warnings: [] });
  });

  test("leads to RVM's gemset", () => {
    const files = {
      ...ruby("home/.rvm/rubies/ruby-3.3.5", "pinned"),
      "app/.ruby-version": "ruby-3.3.5",
      "app/.ruby-gemset": "shop\n",
    };
    expect(gemFound({ ...files, ...till("home/.rvm/gems/ruby-3.3.5@shop/gems/till-1.0.0", "gemset") }).found).toBe(
      "gemset",
    );
  });

  test("yields to a Ruby that the user has switched to", () => {
    const files = {
      ...ruby("home/.rubies/3.3.5", "pinned"),
      ...ruby("home/.rubies/3.3.6", "switched"),
      "app/.ruby-version": "3.3.5",
    };
    expect(rubyFound(files, { PATH: "ROOT/home/.rubies/3.3.6/bin" }).found).toBe("switched");
  });

  test("that is not installed gets a warning, unless the PATH has it", () => {
    expect(rubyFound({ "app/.ruby-version": "3.4.2" }).warnings).toEqual([
      expect.stringContaining("Ruby 3.4.2, which is not installed"),
    ]);
    expect(rubyFound({ "app/.ruby-version": "3.3" }).warnings).toEqual([]);
  });
});

test.each([
  [
    "the gemspec",
    { "a.gemspec": 'spec.required_ruby_version = Gem::Requirement.new("< 5", ">= 3.2.1")', ".ruby-version": "3.4" },
    "3.2",
  ],
  ["a gemspec from before 3.1", { "a.gemspec": "s.required_ruby_version = '>= 2.7'" }, "3.1"],
  [".ruby-version", { ".ruby-version": "ruby-4.0.1\n" }, "4.0"],
  ["the installed Ruby", {}, "3.3"],
])("init takes ruby_version from %s", (_name, files, version) => {
  const [project, machine] = [tempProject(files), tempProject(ruby("ruby", "system"))];
  gloss(project.root, ["init"], { env: { PATH: machine.path("ruby/bin"), HOME: machine.path("home") } });
  expect(project.read(".gloss.yml")).toContain(`\nruby_version: "${version}"\n`);
});

describe("library signatures are read again", () => {
  const FILES = {
    ".gloss.yml": "",
    "src/a.gl": 'require "till"\nx : String = TILL\ny : String = COIN\n',
    "Gemfile.lock": "PATH\n  remote: gems/till\n  specs:\n    till (1.0.0)\n",
    "rbs_collection.lock.yaml":
      "path: .gem_rbs_collection\ngems:\n- name: coin\n  version: '1.0'\n  source:\n    type: git\n",
    ...till("gems/till", "fine"),
  };
  const EDIT = { "gems/till/sig/till.rbs": "TILL: Integer\n" };
  const INSTALL = { ".gem_rbs_collection/coin/1.0/coin.rbs": "COIN: Integer\n" };

  test("by watch", async () => {
    const project = tempProject(FILES);
    const watch = startGloss(project.root, ["watch"]);
    await watch.waitFor("Built 1 file");
    project.write(EDIT);
    await watch.waitFor("Build failed: 1 error");
    project.write(INSTALL);
    await watch.waitFor("Build failed: 2 errors");
  });

  test("by the server", async () => {
    const editor = await Editor.start(FILES);
    const shows = (lines: number[]) =>
      eventually(() => expect(editor.diagnostics("src/a.gl")?.map(({ range }) => range.start.line + 1)).toEqual(lines));
    try {
      editor.type("src/a.gl", FILES["src/a.gl"]);
      await shows([]);
      editor.disk.write(EDIT);
      await shows([2]);
      editor.disk.write(INSTALL);
      await shows([2, 3]);
    } finally {
      await editor.stop();
    }
  });
});

const real = findRuby("3.4");
test.skipIf(lacks(real, "Ruby 3.4"))("run loads the gems that Bundler locked, and that were checked against", () => {
  const project = tempProject({
    "src/a.gl": 'require "till"\nputs TILL\n',
    ".bundle/config": config("BUNDLE_GEMFILE", "ci/Gemfile"),
    Gemfile: "",
    "ci/Gemfile": 'gem "till", path: "../shop", glob: "gems/*/*.gemspec"\n',
    "shop/gems/till/till.gemspec":
      'Gem::Specification.new("till", "1.0") { |s| s.summary = "A till"; s.authors = ["Gloss"] }',
    "shop/gems/till/lib/till.rb": 'TILL = "from the bundle"\n',
    "shop/gems/till/sig/till.rbs": "TILL: String\n",
  });
  const env = { PATH: dirname(real.executable), HOME: project.path("home") };
  const bundle = join(dirname(real.executable), "bundle");
  expect(runProgram(real.executable, [bundle, "lock", "--local"], { cwd: project.root, env })).toMatchObject({
    status: 0,
  });
  expect(gloss(project.root, ["run", "src/a.gl", "--verbose"], { env })).toMatchObject({
    stdout: "from the bundle\n",
    stderr: expect.stringContaining(project.path("shop/gems/till/sig")),
  });
});
