import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { findRuby, lacks, runProgram } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

const ruby = findRuby("3.4");
const PROGRAM = 'require "till"\nTill.ring(250)\nTill.ring("a lot")\n';
const SIGNATURE = "module Till\n  def self.ring: (Integer cents) -> Pathname\nend\n";
const MANIFEST = "dependencies:\n  - name: pathname\n";

function tool(project: TempProject, name: string, args: string[], cwd: string): void {
  const env = { GEM_HOME: project.path("gems"), HOME: project.path("home") };
  const outcome = runProgram(ruby.executable, [join(dirname(ruby.executable), name), ...args], {
    cwd: project.path(cwd),
    env,
  });
  expect(outcome, outcome.stderr).toMatchObject({ status: 0 });
}

function check(project: TempProject, ...args: string[]) {
  const env = { PATH: dirname(ruby.executable), GEM_HOME: project.path("gems") };
  const { stdout, stderr } = gloss(
    project.path("app"),
    ["check", "--format", "json", "--strictness", "default", ...args],
    { env },
  );
  return { verdicts: JSON.parse(stdout).diagnostics.map(({ line, code }) => `${line} ${code}`), stderr };
}

function installTill(project: TempProject, files: Record<string, string>): void {
  const spec = `Gem::Specification.new("till", "1.2.0") { |s| s.summary = "A till"; s.authors = ["Gloss"]; s.files = Dir["{lib,sig}/*"] }`;
  project.write({
    "till/till.gemspec": spec,
    "till/lib/till.rb": "module Till; def self.ring(cents) = cents; end\n",
    ...files,
  });
  tool(project, "gem", ["build", "till.gemspec"], "till");
  // A `gemhome` in a gemrc, such as conda's, would win over GEM_HOME and install it for the whole machine.
  const options = ["--local", "--no-document", "--install-dir", project.path("gems")];
  tool(project, "gem", ["install", ...options, "till-1.2.0.gem"], "till");
}

describe.skipIf(lacks(ruby, "Ruby 3.4"))("a wrong argument is caught", () => {
  test("by the signatures of a gem that was built and installed", () => {
    const project = tempProject({ "app/src/main.gl": `${PROGRAM}Till.ring(1).basenam\n` });
    installTill(project, { "till/sig/till.rbs": SIGNATURE, "till/sig/manifest.yaml": MANIFEST });
    const { verdicts, stderr } = check(project, "--verbose");
    expect(verdicts).toEqual(["3 argument-type", "4 no-method"]);
    expect(stderr).toContain(`Ruby: ${ruby.executable}`);
    expect(stderr).toContain(project.path("gems/gems/till-1.2.0/sig"));
  });

  test("by a collection that rbs installed, for a gem that is untyped without it", () => {
    const project = tempProject({
      "app/src/main.gl": PROGRAM,
      "app/Gemfile": 'gem "till"\n',
      "app/rbs_collection.yaml": "sources:\n  - type: local\n    path: ../collection\npath: .gem_rbs_collection\n",
      "collection/till/1.2/till.rbs": SIGNATURE,
      "collection/till/1.2/manifest.yaml": MANIFEST,
    });
    installTill(project, {});
    expect(check(project).verdicts).toEqual([]);
    tool(project, "bundle", ["lock", "--local"], "app");
    tool(project, "rbs", ["collection", "install"], "app");
    expect(check(project).verdicts).toEqual(["3 argument-type"]);
  });
});
