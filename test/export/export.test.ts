import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exportSignatures } from "../../src/engine/export-signatures.js";
import { MemoryProject } from "../support/memory-project.js";
import { findRuby, lacks } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";
import { glossWith, validate } from "./validate.js";

const sample = (name: string) => readFileSync(new URL(`shop/${name}`, import.meta.url), "utf8");

function exported(files: Record<string, string>, name: string): string {
  const memory = new MemoryProject(files);
  return exportSignatures(memory.project, memory.path(name));
}

test("every Gloss declaration has its RBS, with inferred types and comments", () => {
  expect(exported({ "src/shop.gl": sample("shop.gl") }, "src/shop.gl")).toBe(sample("shop.rbs"));
});

/** RBS refuses a second declaration, and a name that it does not know. */
const ENTANGLED = {
  "src/a.gl": `require_relative "plain"
class Box[T]
  LIMIT = 1
  def size = 1
  def label = "a"
  def helper = Plain.new
  def to_s = "box"
  def self.to_s = "Box"
end
class Outer::Child < Plain
  # @rbs! def made: () -> Integer
end
`,
  "src/b.gl": 'class Box\n  def size = "big"\nend\n',
  "src/script.gl": "module Helpers\nend\ninclude Helpers\n",
  "src/aliased.gl": "module Net\n  class Error; end\n  module Inner\n    Error = Net::Error\n  end\nend\n",
  "src/plain.rb": "class Plain; end\nmodule Outer; end\n",
  "sig/box.rbs": `class Box[T]
  include _Shown
  extend _ToS
  LIMIT: Integer
  def label: () -> String
end
interface _Shown
  include _ToS
end
`,
};

test("nothing is declared twice, and what only plain Ruby defines is untyped", () => {
  expect(exported(ENTANGLED, "src/a.gl")).toBe(
    "class Box[T]\n  def helper: () -> untyped\nend\n\nmodule Outer\n  %a{gloss:open instance singleton}\n  class Child\n    def made: () -> Integer\n  end\nend\n",
  );
  expect(exported(ENTANGLED, "src/b.gl")).toBe("class Box[T]\n  def size: () -> untyped\nend\n");
});

const ruby = findRuby("3.4");

describe.skipIf(lacks(ruby, "Ruby 3.4"))("rbs validate", () => {
  test("accepts the samples, and refuses them with a fault", () => {
    const project = tempProject({
      ...ENTANGLED,
      "src/shop.gl": sample("shop.gl"),
      ".gloss.yml": "rbs_out_dir: sig/built\nout_dir: out\n",
    });
    expect(glossWith(ruby, project.root, ["build"])).toMatchObject({ status: 0 });
    expect(validate(ruby, project.root, ["sig"])).toBe("");
    project.remove("sig/built/shop.rbs");
    project.write({ "sig/use.rbs": "SHELF: Shop::Point\n" });
    expect(validate(ruby, project.root, ["sig"])).toContain("Shop::Point");
  });

  const folder = join(REPOSITORY, "examples");
  const examples = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  test.each(examples.map(({ name }) => name))("accepts the example %s", (name) => {
    const project = tempProject();
    cpSync(join(folder, name), project.root, { recursive: true });
    project.write({ ".gloss.yml": `${project.read(".gloss.yml")}\nrbs_out_dir: sig/built\n` });
    expect(glossWith(ruby, project.root, ["build"])).toMatchObject({ status: 0 });
    expect(project.list().filter((file) => file.startsWith("sig/built/")).length).toBeGreaterThan(0);
    expect(validate(ruby, project.root, ["sig"])).toBe("");
  });
});
