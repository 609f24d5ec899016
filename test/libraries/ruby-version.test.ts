import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { lacks, rubies, runProgram } from "../support/rubies.js";
import { tempProject, type Files } from "../support/temp-project.js";

const USES = [
  "7.ceildiv(2)",
  "Data.define(:x)",
  "[1].fetch_values(0)",
  "[1].rfind(&:odd?)",
  '"-a".strip("-")',
  'String.new.append_as_bytes("a")',
  "(1..2).overlap?(2..3)",
  "Enumerator.product([1], [2])",
  "Math.expm1(1)",
  "Module.new.set_temporary_name(nil)",
  "ObjectSpace::WeakKeyMap.new",
  "Ractor::Port",
  "Random::DEFAULT",
  "Warning.categories",
  'File.exists?("a")',
  "Object.new.tainted?",
  "Set.new",
  'Pathname.new("a")',
  "Time.now.xmlschema",
  "SecureRandom.uuid_v7",
  'StringScanner.new("1").scan_integer',
  "7.bit_count",
];
const REQUIRES = 'require "securerandom"; require "strscan"\n';

function refusedLines(files: Files, installed: string): number[] {
  const { stdout } = gloss(tempProject(files).root, ["check", "--format", "json"], {
    env: { PATH: dirname(installed) },
  });
  const { diagnostics } = JSON.parse(stdout);
  expect(diagnostics.filter(({ code }) => code !== "ruby-version" && code !== "unknown-constant")).toEqual([]);
  return diagnostics.map(({ line }) => line);
}

describe.skipIf(lacks(rubies[0], "Ruby"))("ruby_version", () => {
  // Each Ruby judges, while the next one supplies the signatures.
  test.each(rubies.map((ruby, index) => ({ ...ruby, installed: rubies[(index + 1) % rubies.length].executable })))(
    "refuses just what Ruby $version cannot run",
    ({ executable, version, installed }) => {
      const script = `${REQUIRES}ARGV.each.with_index(2) { |use, line| eval(use) rescue puts line }`;
      const failing = runProgram(executable, ["-W0", "-e", script, "--", ...USES])
        .stdout.split("\n")
        .filter(Boolean);
      const files = {
        ".gloss.yml": `ruby_version: ${version}\ntype_checking_strictness: default\n`,
        "src/a.gl": REQUIRES + USES.join("\n"),
      };
      expect(refusedLines(files, installed)).toEqual(failing.map(Number));
    },
  );

  test("leaves a standard library alone that the Gemfile brings in another version", () => {
    const files = { ".gloss.yml": "ruby_version: 3.1", "src/a.gl": `${REQUIRES}SecureRandom.uuid_v7\n` };
    expect(refusedLines(files, rubies[0].executable)).toEqual([2]);
    const locked = gloss(tempProject({ ...files, "Gemfile.lock": "GEM\n  specs:\n    securerandom (0.4.1)\n" }).root, [
      "check",
    ]);
    expect(locked.status).toBe(0);
  });
});

test.each(rubies)("Minitest's expectations are on every object just where Ruby $version has them", ({ executable }) => {
  const script = 'require "minitest/spec"; print 1.respond_to?(:must_equal)';
  const exists = runProgram(executable, ["-e", script]).stdout === "true";
  const { root } = tempProject({ "a.rb": 'require "minitest/spec"\n1.must_equal 1\n1.must_eqaul 1\n' });
  const { stdout } = gloss(root, ["check", "a.rb", "--strictness", "default", "--format", "json"], {
    env: { PATH: dirname(executable) },
  });
  expect(JSON.parse(stdout).diagnostics.map(({ line, code }) => `${line} ${code}`)).toEqual(
    (exists ? [3] : [2, 3]).map((line) => `${line} no-method`),
  );
});

test("a version that Gloss does not know is a bad value", () => {
  expect(gloss(tempProject({ ".gloss.yml": "ruby_version: 2.7", "src/a.gl": "" }).root, ["check"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("must be a version from 3.1 to 4.1"),
  });
});
