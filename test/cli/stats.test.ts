import { expect, test } from "vitest";
import { gloss } from "../support/gloss.js";
import { tempProject } from "../support/temp-project.js";

test("stats leads with the calls whose method was found, and ranks the causes of the rest", () => {
  const project = tempProject({
    "src/base.gl": "class Base\n  def method_missing(name) = name\nend\n",
    "src/model.gl": "class Post < Absent::Record\n  has_many :comments\n  has_many :tags\nend\n",
    "src/use.gl": "def use(given)\n  copy = given\n  copy.first\n  Base.new.one.two.each { |item| item.three }\nend\n",
  });
  const { status, stdout } = gloss(project.root, ["stats", "--html"]);
  expect(status).toBe(0);
  expect(stdout.split("\n").filter((line) => /calls?\b[: ]/.test(line) && !line.startsWith("    "))).toEqual([
    "The method was found for 12.5% of calls (1 of 8).",
    "  4 calls: `Base` has `method_missing`, at src/base.gl:2",
    "  2 calls: `Absent::Record` is defined in code that Gloss has not read, as at src/model.gl:2",
    "  1 call: the receiver comes from a parameter without a type, as at src/use.gl:3",
  ]);
  expect(stdout).toContain("    Annotate the parameter.\n");
  expect(stdout).toMatch(/^ +0\.0% .* src\/model\.gl$/m);
  expect(project.read("gloss-stats.html")).toContain("4 calls: `Base` has `method_missing`");
});
