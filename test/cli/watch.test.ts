import { renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { eventually, startGloss } from "../support/gloss.js";
import { tempProject, type Files } from "../support/temp-project.js";
import { BAD, GOOD } from "./programs.js";

async function watching(files: Files, ...args: string[]) {
  const project = tempProject(files);
  const watch = startGloss(project.root, ["watch", ...args]);
  await watch.waitFor("Watching for changes.");
  return {
    project,
    watch,
    move: (from: string, to: string) => renameSync(project.path(from), project.path(to)),
    holds: (name: string, text: string) => eventually(() => expect(project.read(name)).toContain(text)),
    hasOutputs: (...names: string[]) =>
      eventually(() => expect(project.list().filter((name) => name.endsWith(".rb"))).toEqual(names)),
  };
}

test("it builds at once, follows edits and saves by rename, and ends cleanly on Ctrl-C", async () => {
  const { project, watch, move, holds } = await watching({ "src/a.gl": "puts 0\n" });
  expect(project.read("a.rb")).toContain("puts 0");
  for (const n of [1, 2]) {
    project.write({ "src/.a.gl.swp": `puts ${n}\n` });
    move("src/.a.gl.swp", "src/a.gl");
    await holds("a.rb", `puts ${n}`);
  }
  move("src/a.gl", "src/a.gl~");
  project.write({ "src/a.gl": "puts 3\n" });
  await holds("a.rb", "puts 3");
  project.write({ "src/a.gl": "puts 4\n" });
  await holds("a.rb", "puts 4");
  watch.child.kill("SIGINT");
  expect(await watch.exited).toEqual({ status: 0, signal: null });
  expect(watch.output).toMatch(/^\[\d\d:\d\d:\d\d\] Built 1 file: 1 written\. Watching for changes\.$/m);
});

test("it follows new, renamed and deleted files and folders", async () => {
  const { project, move, hasOutputs, holds } = await watching({ "src/a.gl": "" });
  project.write({ "src/x/y/b.gl": "" });
  await hasOutputs("a.rb", "x/y/b.rb");
  move("src/a.gl", "src/c.gl");
  await hasOutputs("c.rb", "x/y/b.rb");
  move("src/x", "src/z");
  await hasOutputs("c.rb", "z/y/b.rb");
  project.write({ "src/z/y/b.gl": "puts 1\n" });
  await holds("z/y/b.rb", "puts 1");
  project.remove("src/z");
  await hasOutputs("c.rb");
  project.remove("c.rb");
  await hasOutputs("c.rb");
});

test("while src_dir is missing, it says so and keeps the outputs", async () => {
  const { project, watch, move, hasOutputs } = await watching({ "src/a.gl": "" });
  move("src", "elsewhere");
  await watch.waitFor("there is no folder src");
  await hasOutputs("a.rb");
  project.write({ "src/b.gl": "" });
  await hasOutputs("b.rb");
});

test("it survives a branch switch that replaces the whole of src_dir", async () => {
  const branch = (from: number) =>
    Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`src/d${n % 3}/f${from + n}.gl`, `puts ${from}\n`]));
  const { project, hasOutputs, holds } = await watching(branch(100));
  project.remove("src");
  project.write(branch(130));
  await hasOutputs(
    ...Object.keys(branch(130))
      .map((name) => name.replace(/^src\/(.*)gl$/, "$1rb"))
      .sort(),
  );
  await holds("d0/f130.rb", "puts 130");
  for (const name of ["d0/f130", "d1/new", "new"]) {
    project.write({ [`src/${name}.gl`]: "puts :later\n" });
    await holds(`${name}.rb`, ":later");
  }
});

test("it goes on hearing a folder that another of the same name has replaced", async () => {
  const { project, watch, move, holds } = await watching({ "src/x/a.gl": "", ".next/a.gl": "puts 1\n" });
  project.write({ "src/x/a.gl": "puts 0\n" });
  await holds("x/a.rb", "puts 0");
  // While it is stopped, it cannot see the moment at which the folder is missing.
  watch.child.kill("SIGSTOP");
  move("src/x", ".last");
  move(".next", "src/x");
  watch.child.kill("SIGCONT");
  await holds("x/a.rb", "puts 1");
  for (const name of ["b", "c"]) {
    project.write({ [`src/x/${name}.gl`]: "puts 2\n" });
    await holds(`x/${name}.rb`, "puts 2");
  }
});

test("it follows linked folders, through a loop, and files that a require reaches elsewhere", async () => {
  const { project, watch, holds } = await watching({
    ".gloss.yml": "out_dir: out",
    "src/a.gl": 'require_relative "../app/rate"\nn : Integer = rate\n',
    "app/rate.rb": "def rate = 1\n",
    "shared/b.gl": "",
  });
  symlinkSync("../shared", project.path("src/shared"));
  symlinkSync("../src", project.path("shared/back"));
  symlinkSync("self", project.path("src/self"));
  await holds("out/shared/b.rb", "generated");
  project.write({ "shared/b.gl": "puts 1\n" });
  await holds("out/shared/b.rb", "puts 1");
  project.write({ "app/rate.rb": "def rate = 'a'\n" });
  await watch.waitFor("[assignment-type]");
  expect(watch.output).not.toContain("missed");
});

test("on errors it keeps the last good output and goes on", async () => {
  const { project, watch, holds } = await watching({ "src/a.gl": GOOD });
  const good = project.read("a.rb");
  for (const [text, code] of [
    [BAD, "[return-type]"],
    [`x = <<${"A".repeat(300)}\n`, "[syntax]"],
  ] as const) {
    project.write({ "src/a.gl": text });
    await watch.waitFor(code);
    await watch.waitFor("Nothing was written.");
    expect(project.read("a.rb")).toBe(good);
  }
  project.write({ "src/a.gl": "n : Integer = 7\n" });
  await holds("a.rb", "n = 7");
});

test("it leaves a deleted source's output if someone has made it their own", async () => {
  const { project, hasOutputs } = await watching({ "src/a.gl": "", "src/b.gl": "" });
  await hasOutputs("a.rb", "b.rb");
  project.write({ "a.rb": "puts :mine\n" });
  project.remove("src/a.gl");
  project.remove("src/b.gl");
  await hasOutputs("a.rb");
  expect(project.read("a.rb")).toBe("puts :mine\n");
});

test("it follows .gloss.yml, through a broken one, and .rbs files", async () => {
  const { project, watch, holds } = await watching({ "src/a.gl": "", "app/b.gl": "class A\n  def f = 1\nend\n" });
  project.write({ ".gloss.yml": "src_dir: [" });
  await watch.waitFor("invalid YAML");
  project.write({ ".gloss.yml": "src_dir: app\nout_dir: out\n" });
  await holds("out/b.rb", "def f = 1");
  project.write({ "sig/a.rbs": "class A\n  def f: () -> String\nend\n" });
  await watch.waitFor("[return-type]");
  project.write({ "app/b.gl": 'class A\n  def f = "1"\nend\n' });
  await holds("out/b.rb", 'def f = "1"');
});

test("with paths it builds only those, and its own writing sets off no build", async () => {
  const { project, watch, holds } = await watching({ ".gloss.yml": "src_dir: .", "a/a.gl": "", "b/b.gl": BAD }, "a");
  for (const n of [1, 2]) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    project.write({ "a/a.gl": `puts ${n}\n` });
    await holds("a/a.rb", `puts ${n}`);
  }
  expect(watch.output).not.toContain("up to date");
  expect(project.has("b/b.rb")).toBe(false);
});

test("with --emit-on-error, each edit is written in spite of its type error", async () => {
  const project = tempProject({ "src/a.gl": "n : Integer = :first\n" });
  const running = startGloss(project.root, ["watch", "--emit-on-error"]);
  await running.waitFor("1 written, 1 error");
  project.write({ "src/a.gl": "n : Integer = :second\n" });
  await running.waitFor("1 written, 1 error");
  expect(project.read("a.rb")).toContain("n = :second");
});
