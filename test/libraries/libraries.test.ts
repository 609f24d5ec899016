import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { openLibraries } from "../../src/host/libraries/index.js";
import { lacks, rubies } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

/** The files of a Ruby, whose core declares a class that tells which Ruby it is. */
function ruby(prefix: string, marker: string) {
  const rbs = `${prefix}/lib/ruby/gems/3.3.0/gems/rbs-3.4.0`;
  return {
    [`${prefix}/bin/ruby`]: "",
    [`${rbs}/core/marker.rbs`]: `# Größe\nclass ${marker}\n  def size: () -> Integer\nend\n`,
    [`${rbs}/stdlib/net-http/0/http.rbs`]: "module Net\n  class HTTP\n  end\nend\n",
    [`${rbs}/stdlib/net-http/0/manifest.yaml`]: "dependencies:\n  - name: uri\n",
    [`${rbs}/stdlib/uri/0/uri.rbs`]: "module URI\nend\n",
    [`${rbs}/stdlib/timeout/0/timeout.rbs`]: "module Timeout\nend\n",
    [`${prefix}/lib/ruby/3.3.0/net/http.rb`]: 'require_relative "protocol"\n',
    [`${prefix}/lib/ruby/3.3.0/net/protocol.rb`]: 'require "timeout"\n',
    [`${prefix}/lib/ruby/3.3.0/ostruct.rb`]: "",
  };
}

const GEMS = "ruby/lib/ruby/gems/3.3.0/gems";

function open(machine: TempProject, env = {}, cache = false) {
  const defaults = { HOME: machine.path("home"), PATH: machine.path("ruby/bin") };
  return openLibraries({ root: machine.path("app"), cache, env: { ...defaults, ...env } });
}

function namesOf(libraries, feature: string) {
  const resolution = libraries.resolve(feature);
  return resolution.kind === "signatures"
    ? resolution.sets.flatMap((set) => [...set.names()]).join(" ")
    : resolution.kind;
}

describe("finding Ruby", () => {
  const managed = (folder: string) => ({
    ...ruby("ruby", "OnPath"),
    ...ruby(`home/${folder}/3.3.2`, "Older"),
    ...ruby(`home/${folder}/3.3.10`, "Newer"),
  });

  test.each([
    ["rbenv", ".rbenv/shims", ".rbenv/versions", { "app/.ruby-version": "ruby-3.3.2\r\n" }, "Older"],
    ["rbenv's global version", ".rbenv/shims", ".rbenv/versions", { "home/.rbenv/version": "3.3.10" }, "Newer"],
    ["rbenv's system version", ".rbenv/shims", ".rbenv/versions", { "app/.ruby-version": "system" }, "OnPath"],
    ["asdf", ".asdf/shims", ".asdf/installs/ruby", { ".tool-versions": "nodejs 20\nruby 3.3.2\n" }, "Older"],
    [
      "mise",
      ".local/share/mise/shims",
      ".local/share/mise/installs/ruby",
      { "app/mise.toml": '[tools]\nruby = "3.3"' },
      "Newer",
    ],
  ])("%s", (_name, shims, installs, pin, expected) => {
    const machine = tempProject({ ...managed(installs), ...pin });
    const PATH = [machine.path(`home/${shims}`), machine.path("ruby/bin")].join(delimiter);
    expect([...open(machine, { PATH }).core.names()]).toEqual([expected]);
  });

  test("a manager's or conda's Ruby serves when the PATH has none", () => {
    const machine = tempProject({ ...managed(".rbenv/versions"), ...ruby("conda", "Conda") });
    expect(open(machine, { PATH: "" }).core).toBeUndefined();
    expect(open(machine, { PATH: "", CONDA_PREFIX: machine.path("conda") }).core.has("Conda")).toBe(true);
    expect(open(machine, { PATH: "", RBENV_VERSION: "3.3.2" }).core.has("Older")).toBe(true);
  });

  test("a wrapper script is asked once, and never if it is the project's", () => {
    const machine = tempProject(ruby("hidden", "Hidden"));
    const home = machine.path("hidden/lib/ruby/gems/3.3.0");
    for (const script of ["wrapper/bin/ruby", "app/bin/ruby"]) {
      machine.write({
        [script]: `#!/bin/sh\necho "ran$RUBYOPT" >> "${machine.path("log")}"\necho 3.3.0\necho "${home}"\necho\n`,
      });
      chmodSync(machine.path(script), 0o755);
    }
    expect(open(machine, { PATH: machine.path("app/bin") }).core).toBeUndefined();
    expect(machine.has("log")).toBe(false);
    const env = { PATH: machine.path("wrapper/bin"), RUBYOPT: "-rbundler/setup" };
    expect([1, 2].map(() => open(machine, env, true).core.has("Hidden"))).toEqual([true, true]);
    expect(machine.read("log")).toBe("ran\n");
  });
});

describe("resolving a require", () => {
  const files = {
    ...ruby("ruby", "Core"),
    [`${GEMS}/till-1.9.0/lib/till.rb`]: "",
    [`${GEMS}/till-1.9.0/sig/till.rbs`]: "class OldTill end",
    [`${GEMS}/till-1.10.0-x86_64-linux/lib/till.rb`]: "",
    [`${GEMS}/till-1.10.0-x86_64-linux/lib/cash_register.rb`]: "",
    [`${GEMS}/till-1.10.0-x86_64-linux/sig/till.rbs`]: "class Till end",
    [`${GEMS}/till-1.10.0-x86_64-linux/sig/_private/secret.rbs`]: "class Secret end",
    [`${GEMS}/till-1.10.0-x86_64-linux/sig/manifest.yaml`]: "dependencies:\n  - name: uri\n",
    [`${GEMS}/../specifications/till-1.10.0-x86_64-linux.gemspec`]: "s.add_runtime_dependency(%q<coin>.freeze, [])",
    [`${GEMS}/coin-2.0/sig/coin.rbs`]: "class Coin end",
    [`${GEMS}/plain-core-1.0/lib/plain/core.rb`]: "",
  };

  test.each([
    ["net/http", "Net Net::HTTP Timeout URI"],
    ["net-http", "Net Net::HTTP URI"],
    ["set", ""],
    ["ostruct", "untyped"],
    ["till", "Till URI Coin"],
    ["cash_register", "Till URI Coin"],
    ["plain/core", "untyped"],
    ["till/nothing", "unknown"],
    ["nothing", "unknown"],
  ])("%s", (feature, expected) => {
    expect(namesOf(open(tempProject(files)), feature)).toBe(expected);
  });

  test("Gemfile.lock chooses versions, paths and checkouts", () => {
    const lock = `GIT\n  remote: git@example.com:shop/scale.git\n  revision: 0123456789abcdef\n  specs:\n    scale (0.1)\n
PATH\n  remote: ../bag\n  specs:\n    bag (0.2)\n
GEM\n  specs:\n    absent (3.0)\n    till (1.9.0)\n      coin (>= 1)\n`;
    const libraries = open(
      tempProject({
        ...files,
        "app/Gemfile.lock": lock.replaceAll("\n", "\r\n"),
        "app/.bundle/config": '---\nBUNDLE_PATH: "deps"\n',
        "app/deps/ruby/3.3.0/bundler/gems/scale-0123456789ab/sig/scale.rbs": "class Scale end",
        "bag/sig/bag.rbs": "class Bag end",
      }),
    );
    const found = ["till", "scale", "bag", "absent/part"].map((feature) => namesOf(libraries, feature));
    expect(found).toEqual(["OldTill Coin", "Scale", "Bag", "untyped"]);
  });

  test("a gem's own project does not load its installed copy", () => {
    expect(namesOf(open(tempProject({ ...files, "app/till.gemspec": "" })), "till")).toBe("untyped");
  });

  test("a collection loads without a require, wins over a gem, and says what is not installed", () => {
    const entry = (name, version, source) => `- name: ${name}\n  version: ${version}\n  source:\n    type: ${source}\n`;
    const gems = [entry("till", "1.10", "git"), entry("uri", "'0'", "stdlib"), entry("lost", "1", "git")];
    const libraries = open(
      tempProject({
        ...files,
        "app/rbs_collection.lock.yaml": `path: .sigs\ngems:\n${gems.join("")}`,
        "app/.sigs/till/1.9/till.rbs": "class Wrong end",
        "app/.sigs/till/1.10/till.rbs": "class Collected end",
      }),
    );
    expect(libraries.always.flatMap((set) => [...set.names()])).toEqual(["Collected", "URI", "Coin"]);
    expect(libraries.diagnostics()).toMatchObject([
      { code: "signature", message: expect.stringMatching(/of lost .*install/) },
    ]);
  });

  test("a gem that the collection ignores is untyped, though it has signatures", () => {
    const machine = tempProject({
      ...files,
      "app/rbs_collection.yaml": "gems:\n  - name: till\n    ignore: true\n  - name: coin\n    ignore: false\n",
      "app/rbs_collection.lock.yaml": "path: .sigs\n",
    });
    expect(["till", "coin"].map((feature) => namesOf(open(machine), feature))).toEqual(["untyped", "Coin"]);
  });

  test("BUNDLE_GEMFILE names the lock file, and conda's gems are found without GEM_HOME", () => {
    const machine = tempProject({
      ...files,
      "app/next/gems.locked": "GEM\n  specs:\n    till (1.9.0)\n",
      "ruby/share/rubygems/gems/scale-1.0/sig/scale.rbs": "class Scale end",
    });
    const libraries = open(machine, { BUNDLE_GEMFILE: "next/gems.rb" });
    expect(["till", "scale"].map((feature) => namesOf(libraries, feature))).toEqual(["OldTill", "Scale"]);
  });

  test("a collection file that is not YAML is one warning", () => {
    const libraries = open(tempProject({ ...files, "app/rbs_collection.lock.yaml": "gems: [\n" }));
    expect(libraries.diagnostics().map(({ message }) => message)).toEqual([expect.stringContaining("not valid YAML")]);
  });

  test("a broken signature is one warning, and the rest loads", () => {
    const broken = "class Coin\n  def a: (\n  def b: (\nend\nclass Note end\n";
    const machine = tempProject({ ...files, [`${GEMS}/coin-2.0/sig/coin.rbs`]: broken });
    for (const libraries of [open(machine, {}, true), open(machine, {}, true)]) {
      expect(namesOf(libraries, "coin")).toBe("Coin Note");
      expect(libraries.diagnostics()).toMatchObject([{ code: "signature", span: { start: broken.indexOf("def b") } }]);
    }
  });
});

describe("the index cache", () => {
  const sizeOf = (machine, cache = true) =>
    open(machine, {}, cache).core.entries("Core")[0].declaration.members[0].overloads;

  test("gives what parsing gives, also when damaged", () => {
    const machine = tempProject(ruby("ruby", "Core"));
    const parsed = sizeOf(machine, false);
    expect(parsed[0].function.returns).toMatchObject({ name: "Integer", span: { start: 37, end: 44 } });
    expect(machine.has("home")).toBe(false);
    expect([sizeOf(machine), sizeOf(machine)]).toEqual([parsed, parsed]);
    const folder = machine.path("home/.cache/gloss/signatures");
    const entries = readdirSync(folder).map((name) => join(folder, name));
    const good = entries.map((path) => readFileSync(path, "utf8"));
    for (const path of entries) writeFileSync(path, readFileSync(path, "utf8").replace(/Integer|Core/, "Damaged"));
    expect(sizeOf(machine)).toEqual(parsed);
    expect(entries.map((path) => readFileSync(path, "utf8"))).toEqual(good);
  });

  test("is done without when it cannot be written", () => {
    expect(sizeOf(tempProject({ ...ruby("ruby", "Core"), "home/.cache": "not a folder" }))).toHaveLength(1);
  });

  test("follows a gem's edits", () => {
    const machine = tempProject({ ...ruby("ruby", "Core"), [`${GEMS}/coin-2.0/sig/coin.rbs`]: "class Coin end" });
    expect(namesOf(open(machine, {}, true), "coin")).toBe("Coin");
    machine.write({ [`${GEMS}/coin-2.0/sig/coin.rbs`]: "class Token end" });
    expect(namesOf(open(machine, {}, true), "coin")).toBe("Token");
  });
});

describe.skipIf(lacks(rubies[0], "Ruby"))("a real Ruby", () => {
  test.each(rubies)("$version", ({ executable }) => {
    const libraries = open(tempProject(), { PATH: dirname(executable) });
    expect(
      ["String", "File::Stat", "_ToS", "$stdout", "Set", "StringIO"].filter((name) => !libraries.core.has(name)),
    ).toEqual([]);
    expect(namesOf(libraries, "net/http").split(" ")).toEqual(expect.arrayContaining(["Net::HTTP", "URI", "Timeout"]));
    expect(namesOf(libraries, "digest/sha2")).toContain("Digest::SHA256");
    expect(["English", "json/nothing"].map((feature) => namesOf(libraries, feature))).toEqual(["untyped", "unknown"]);
    expect(libraries.describe()[0]).toContain(dirname(executable));
  });
});
