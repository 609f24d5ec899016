import { chmodSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { parseConfig } from "../../src/config/parse.js";
import { generatedNotice } from "../../src/emit/index.js";
import { DISK } from "../../src/host/file-system.js";
import { openProjectWith } from "../../src/host/open-project.js";
import type { ProjectOptions } from "../../src/engine/project.js";
import { MAX_SOURCE_BYTES } from "../../src/source/decode.js";
import { builtinToolchain } from "../support/memory-project.js";
import { runProgram } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

const GENERATED = `${generatedNotice("src/a.gl")}\n`;

function open(folder: TempProject, yaml = "", options: ProjectOptions = {}) {
  const project = openProjectWith(builtinToolchain, parseConfig(yaml, folder.root).config, options);
  const name = (path: string) => relative(folder.root, path);
  return {
    project,
    sources: () => project.sources().map(({ path, language }) => `${name(path)} ${language}`),
    problems: () => project.check().diagnostics.map(({ file, code, message }) => `${name(file)} ${code}: ${message}`),
  };
}

test("sources are the .gl files of src_dir, without hidden, installed and excluded ones", () => {
  const names = ["src/b.gl", "src/a b/é.gl", "src/.#b.gl", "src/node_modules/c.gl", "src/old/d.gl", "src/e.rb", "f.gl"];
  const folder = tempProject(Object.fromEntries(names.map((name) => [name, ""])));
  expect(open(folder, "exclude: ['**/old']").sources()).toEqual(["src/a b/é.gl gloss", "src/b.gl gloss"]);
});

test("a file without an extension is a source if it is the entrypoint or an executable Ruby script", () => {
  const folder = tempProject({
    "src/exe/main": "puts 1\n",
    "src/exe/tool": "#!/usr/bin/env ruby\n",
    "src/exe/setup": "#!/bin/sh\n",
    "src/LICENSE": "text\n",
  });
  for (const name of ["src/exe/tool", "src/exe/setup"]) chmodSync(folder.path(name), 0o755);
  const { project, sources } = open(folder, "entrypoint: src/exe/main");
  expect(sources()).toEqual(["src/exe/main gloss", "src/exe/tool gloss"]);
  expect(project.sources().map(({ executable }) => executable)).toEqual([false, true]);
  expect(open(folder, "src_dir: .").sources()).toEqual([]);
});

test("`check` takes files, folders and globs, but nothing that Gloss generated", () => {
  const folder = tempProject({
    "lib/a.rb": GENERATED,
    "lib/b.rb": "",
    "lib/notes.txt": "",
    "spec/a_spec.rb": "",
    "spec/helper.rb": "",
    Gemfile: "",
    "sig/a.rbs": GENERATED,
    "sig/b.rbs": "",
  });
  const { project, sources } = open(folder, "check: [lib, 'spec/**/*_spec.rb', Gemfile]");
  expect(sources()).toEqual(["Gemfile ruby", "lib/b.rb ruby", "spec/a_spec.rb ruby"]);
  expect(project.signatureFiles()).toEqual([folder.path("sig/b.rbs")]);
});

test("a generator's ERB templates are not taken for Ruby", () => {
  const folder = tempProject({
    "lib/generators/shop/templates/model.rb": "class <%= name %>; end\n",
    "lib/generators/shop/templates/setup.rb": "Shop.setup\n",
    "lib/templates/page.rb": "PAGE = '<%= 1 %>'\n",
  });
  expect(open(folder, "check: [lib]").sources()).toEqual([
    "lib/generators/shop/templates/setup.rb ruby",
    "lib/templates/page.rb ruby",
  ]);
});

test("`include` adds files that the configuration does not name", () => {
  const folder = tempProject({ "tools/a.gl": "", "tools/b.rb": "", "other.rb": "" });
  expect(open(folder, "", { include: [folder.path("tools")] }).sources()).toEqual([
    "tools/a.gl gloss",
    "tools/b.rb ruby",
  ]);
});

test("links are followed, but never in a loop or to the same folder twice", () => {
  const folder = tempProject({ "src/z/a.gl": "", "shared/b.gl": "", "top.gl": "" });
  const links = { "src/alias": "z", "src/z/loop": "..", "src/up": "..", "src/self": "self", "src/shared": "../shared" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, folder.path(name));
  symlinkSync("../src", folder.path("shared/back"));
  expect(open(folder).sources()).toEqual(["src/shared/b.gl gloss", "src/z/a.gl gloss"]);
});

test("a broken link, a pipe and an oversized file are each refused, and the rest is checked", () => {
  const folder = tempProject({ "src/big.gl": "#".repeat(MAX_SOURCE_BYTES + 1), "src/ok.gl": "def f(a) = a\nf\n" });
  symlinkSync("nowhere", folder.path("src/link.gl"));
  runProgram("mkfifo", [folder.path("src/pipe.gl")]);
  expect(open(folder).problems()).toEqual([
    expect.stringMatching(/^src\/big.gl limit: .*4 MB/),
    expect.stringMatching(/^src\/link.gl unreadable: .*broken link/),
    expect.stringMatching(/^src\/ok.gl argument-count/),
    expect.stringMatching(/^src\/pipe.gl unreadable: .*not a regular file/),
  ]);
});

test("a file or folder that may not be read is an error with its cause, and causes no others", () => {
  const folder = tempProject({
    "src/a.gl": "Secret.new\n",
    "src/secret.gl": "class Secret; end\n",
    "src/secret/b.gl": "",
  });
  const unlessSecret =
    <T>(allowed: (path: string) => T) =>
    (path: string) => {
      if (/secret(\.gl)?$/.test(path)) throw new Error("permission denied");
      return allowed(path);
    };
  expect(() => DISK.read("/")).toThrow(/^illegal operation on a directory$/);
  const files = { ...DISK, read: unlessSecret(DISK.read), list: unlessSecret(DISK.list) };
  expect(open(folder, "type_checking_strictness: default", { files }).problems()).toEqual([
    "src/secret unreadable: Cannot read this folder: permission denied",
    "src/secret.gl unreadable: Cannot read this file: permission denied",
  ]);
});

test("a changed folder is listed and read again", () => {
  const folder = tempProject({ "src/lib/a.gl": "def f = 1\n", "src/lib/gone.gl": "" });
  const { project, sources, problems } = open(folder);
  expect(problems()).toEqual([]);
  folder.write({ "src/lib/a.gl": "def f(a) = 1\n", "src/lib/b.gl": "f\n" });
  folder.remove("src/lib/gone.gl");
  project.filesChanged([folder.path("src/lib")]);
  expect(sources()).toEqual(["src/lib/a.gl gloss", "src/lib/b.gl gloss"]);
  expect(problems()).toEqual([expect.stringMatching(/^src\/lib\/b.gl argument-count/)]);
});
