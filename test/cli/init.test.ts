import { expect, test } from "vitest";
import { parse } from "yaml";
import { gloss } from "../support/gloss.js";
import { tempProject } from "../support/temp-project.js";

const GEMFILE = 'gem "gloss-lang"\n';
const BOOT = "require 'bundler/setup' # Set up gems.\r\nrequire 'bootsnap/setup'\r\n";
const RAILS = {
  "config/application.rb": "class Shop < Rails::Application\nend\n",
  "config/boot.rb": BOOT,
  "app/models/post.rb": "class Post\nend\n",
  ".gitignore": "/log",
};

test("in a Rails application it hooks into the boot, once, and writes no sample", () => {
  const app = tempProject({ ...RAILS, Gemfile: `gem "rails"\n${GEMFILE}` });
  for (const args of [["init"], ["init", "--force"]]) expect(gloss(app.root, args).status).toBe(0);
  expect(app.list()).toEqual([...Object.keys(RAILS), ".gloss.yml", "Gemfile"].sort());
  expect(parse(app.read(".gloss.yml"))).toMatchObject({
    src_dir: ".",
    entrypoint: null,
    frameworks: ["rails"],
    check: ["app"],
  });
  expect(
    app
      .read("config/boot.rb")
      .split("\r\n")
      .map((line) => /\w+\/setup/.exec(line)?.[0]),
  ).toEqual(["bundler/setup", "gloss/setup", "bootsnap/setup", undefined]);
  expect(app.read(".gitignore")).toMatch(/^\/log\n\n# Gloss\n(?:\S+\n)+$/);
});

test("without the gem in the bundle, nothing is made to require it", () => {
  const app = tempProject({ ...RAILS, Gemfile: `gem "rails"\n# ${GEMFILE}` });
  expect(gloss(app.root, ["init"]).stdout).toContain('add `gem "gloss-lang"` to the Gemfile');
  expect(app.read("config/boot.rb")).toBe(BOOT);
});

test("in a gem, sources lie beside outputs, and tests get no signatures", () => {
  const gem = tempProject({
    "a.gemspec": "",
    Gemfile: GEMFILE,
    ".rspec": "--require spec_helper\n",
    Rakefile: "",
    "lib/.keep": "",
  });
  gloss(gem.root, ["init"]);
  expect([gem.read(".rspec"), gem.read("Rakefile")]).toEqual([
    "--require gloss/setup\n--require spec_helper\n",
    '\nrequire "gloss/tasks"\n',
  ]);
  for (const args of [["check"], ["check", "lib"]]) expect(gloss(gem.root, args).status).toBe(0);
  gem.write({ "lib/a.gl": "class A\nend\n", "spec/a_spec.gl": "class B\nend\n", "test/a_test.gl": "class C\nend\n" });
  expect(gloss(gem.root, ["build"]).status).toBe(0);
  expect(gem.list().filter((name) => /\.rbs?$/.test(name))).toEqual([
    "lib/a.rb",
    "sig/generated/lib/a.rbs",
    "spec/a_spec.rb",
    "test/a_test.rb",
  ]);
});

test("a `check` folder with no Ruby yet is no error, though there is no src", () => {
  const project = tempProject({ ".gloss.yml": "check: [lib]\n", "lib/.keep": "" });
  expect(gloss(project.root, ["check"])).toMatchObject({ status: 0, stdout: "Checked 0 files: no errors.\n" });
});
