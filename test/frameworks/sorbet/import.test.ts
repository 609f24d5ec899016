import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gloss } from "../../support/gloss.js";
import { runRuby } from "../../support/rubies.js";
import { tempProject, type Files } from "../../support/temp-project.js";

const CONFIG = "frameworks: [sorbet]\nfrozen_string_literals: false\n";
const sample = (name: string) => readFileSync(join(import.meta.dirname, name), "utf8");

function imported(files: Files, path = "main.rb") {
  const project = tempProject({ ".gloss.yml": CONFIG, ...files });
  const outcome = gloss(project.root, ["import", path]);
  expect(outcome.status, outcome.stderr).toBe(0);
  return { project, said: outcome.stdout + outcome.stderr, source: project.read(`src/${path.replace(".rb", ".gl")}`) };
}

test("a program loses all of Sorbet's forms, and prints what it did under sorbet-runtime", () => {
  const { project, said, source } = imported({ "main.rb": sample("ledger.rb") });
  expect(source).toBe(sample("ledger.gl"));
  expect(said).toContain("Parameters and results are no longer checked when the program runs");
  expect(gloss(project.root, ["build", "--check"]).status).toBe(0);
  expect(project.has(".gloss-baseline.json")).toBe(false);
  project.write({ "empty/sorbet-runtime.rb": "" });
  expect(runRuby(["-I", project.path("empty"), project.path("main.rb")]).stdout).toBe(
    '2\n[2, 2]\n"CARD"\n:card\n4\n3\nrefused\nrefused\nrefused\n',
  );
});

test("what acts at run time stays, is listed, and is still typed", () => {
  const { project, said, source } = imported({ "main.rb": sample("orders.rb") });
  expect(source).toBe(sample("orders.gl"));
  expect(said).toContain("`T.type_alias`: src/main.gl:11\n");
  expect(said).toContain("`T::Struct`: src/main.gl:13\n");
  expect(said).toContain("`const`: src/main.gl:14, src/main.gl:16\n");
  project.write({ "src/main.gl": `${source}Order.new(cents: "5")\n` });
  expect(gloss(project.root, ["check"]).stdout).toContain("[argument-type]");
});

test("what Sorbet allows and Gloss writes differently brings no error", () => {
  const { project, source } = imported({ "main.rb": sample("shelves.rb") });
  expect(source).toBe(sample("shelves.gl"));
  expect(project.has(".gloss-baseline.json")).toBe(false);
});

test("a `sig` that names no parameter of its method is left, not dropped", () => {
  const text = "class A\n  extend T::Sig\n  sig { params(nmae: String).void }\n  def a(name); end\nend\n";
  const { said, source } = imported({ "main.rb": text });
  expect(source).toBe(text);
  expect(said).toContain("`sig`: src/main.gl:3");
});

test("a constant or helper that another file needs stays", () => {
  const { source } = imported({
    "main.rb": "class Base\n  extend T::Sig\n  Id = T.type_alias { Integer }\n  Own = T.type_alias { String }\nend\n",
    "other.rb": "class Heir < Base\n  sig { returns(Id) }\n  def id = 1\nend\n",
  });
  expect(source).toBe("class Base\n  extend T::Sig\n  Id = T.type_alias { Integer }\n  type Own = String\nend\n");
});

test("a type that Gloss cannot read or test is left, not dropped", () => {
  const text =
    'require "money"\nclass A\n  extend T::Sig\n  sig { returns(kind_for(:a)) }\n  def a = T.cast(rand, Money)\nend\n';
  const { said, source } = imported({ "main.rb": text });
  expect(source).toBe(text);
  expect(said).toContain("`sig`: src/main.gl:4");
  expect(said).toContain("`T.cast`: src/main.gl:5");
});

test("without the key, the types stay and import says so", () => {
  const text = "class A < Base\n  sig { returns(Integer) }\n  def a = 1\nend\n";
  const { said, source } = imported({ ".gloss.yml": "", "main.rb": text });
  expect(source).toBe(text);
  expect(said).toContain("Sorbet's types were not converted");
});

test("Sorbet's comments become Gloss's forms", () => {
  const { said, source } = imported({
    "main.rb": [
      "# @abstract",
      "#: [Item]",
      "class Bag",
      "  #: type Id = Integer | String",
      "",
      "  # @abstract",
      "  #: -> Id",
      '  def id = raise("no id")',
      "end",
      "",
      "class Sack < Bag",
      "  # @override",
      "  #: -> Integer",
      "  def id",
      "    @ids ||= [1] #: Array[Integer]?",
      "    first = @ids.first #: as !nil",
      "    first.abs #: as Integer",
      "  end",
      "end",
      "",
    ].join("\r\n"),
  });
  expect(source.split("\r\n")).toEqual([
    "abstract class Bag[Item]",
    "  type Id = Integer | String",
    "",
    "  # @abstract",
    '  def id : Id = raise("no id")',
    "end",
    "",
    "class Sack < Bag",
    "  override def id : Integer",
    "    @ids : Array[Integer]? ||= [1]",
    "    first = @ids.first #: as !nil",
    "    (first.abs : Integer)",
    "  end",
    "end",
    "",
  ]);
  expect(said).toContain("`#: as !nil`: src/main.gl:11");
});
