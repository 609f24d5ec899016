// Mutates what Gloss reads beside a project's sources. Most inputs go to their reader alone, which is quick; the rest go
// through a whole check.
import { deepStrictEqual } from "node:assert";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { stubLibrary } from "../../src/engine/inputs/stub-library.js";
import type { InputFile } from "../../src/frameworks/framework.js";
import { annotated, summarizer } from "../../src/frameworks/index.js";
import { Application } from "../../src/frameworks/rails/application.js";
import { summarizeLibraryFile } from "../../src/index/library/summarize-library.js";
import { readEntry, writeEntry } from "../../src/host/cache/cache-folder.js";
import { findInstalled } from "../../src/host/installed/index.js";
import { openLibraries } from "../../src/host/libraries/index.js";
import { declaredGems } from "../../src/host/libraries/source/gemfile.js";
import { readSections } from "../checker/markdown.js";
import { builtinToolchain, MemoryProject } from "../support/memory-project.js";
import { Random } from "../support/random.js";
import { exercise, type Files, mutate } from "./fuzzer.js";

const TESTS = fileURLToPath(new URL("..", import.meta.url));
const sample = (name: string) => readFileSync(join(TESTS, "robustness/samples", name), "utf8");
const { parser } = builtinToolchain;

export const RAILS_APP: Files = {
  ".gloss.yml": "frameworks: [rails]\ncheck: [app]\ntype_checking_strictness: default",
  "db/schema.rb": sample("schema.rb"),
  "config/routes.rb": sample("routes.rb").replace("draw :routes", ""),
  "app/models/book.rb": "class Book < ActiveRecord::Base\n  belongs_to :shelf\n  def loud = title.upcase\nend\n",
  "app/models/shelf.rb": "class Shelf < ActiveRecord::Base\n  has_many :books\n  def size = width&.abs\nend\n",
  "app/controllers/books_controller.rb":
    "class BooksController < ActionController::Base\n  def show = redirect_to(shelf_path(Shelf.find(params[:id])))\nend\n",
};
export const SORBET_APP: Files = {
  ".gloss.yml": "frameworks: [sorbet]\ntype_checking_strictness: default",
  "sorbet/rbi/gems/postbox@1.0.rbi": sample("postbox.rbi"),
  "src/a.gl":
    'require "postbox"\nPostbox::Message.new("a") { }.recipient\nPostbox::Message.drafts\nPostbox::Stamp.new(cents: 1)\n',
};
const GEM_USER: Files = { "src/a.gl": 'require "till"\nTill::Register.allocate.total(1).paid?\nTill::Drawer\n' };
const NEW_SYNTAX = /\)!|\bsealed\b| is [A-Z]|\basserts\b|\bsatisfies\b|\*\*\w+ : \*\*/;

/** The Markdown tests, each as a project. */
function sectionsWhere(test: (files: Files) => boolean): Files[] {
  return readdirSync(TESTS, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md") && !name.endsWith("README.md"))
    .sort()
    .flatMap((name) => readSections(readFileSync(join(TESTS, name), "utf8")))
    .map(({ blocks }) => Object.fromEntries(blocks.map(({ name, text }) => [name, text])))
    .map((files) => ({ ...files, ".gloss.yml": files[".gloss.yml"] ?? "" }))
    .map((files) =>
      /^check:/m.test(files[".gloss.yml"])
        ? files
        : { ...files, ".gloss.yml": `check: [lib, app]\n${files[".gloss.yml"]}` },
    )
    .filter(test);
}

function inputFile(name: string, text: string): InputFile {
  const parse = (part = { start: 0, end: text.length }) =>
    parser.parse(`/${name}`, text.slice(part.start, part.end), { language: "ruby" });
  return { path: `/${name}`, name, text, parse };
}
const inputsOf = (files: Files) => Object.entries(files).map(([name, text]) => inputFile(name, text));

function readStub(files: Files): void {
  const stubs = inputsOf(files).map((file) => ({ file, kind: "complete" as const }));
  const { sources, types } = stubLibrary(stubs, "", (file) => summarizer(["sorbet"])(annotated(["sorbet"], file)));
  for (const name of sources.names()) types.entries(name);
  Array.from(sources.methodNames());
}

function write(folder: string, files: Files): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

function checkWithGem(files: Files, folder: string): void {
  write(folder, { "Gemfile.lock": "PATH\n  remote: till\n  specs:\n    till (1.0)\n", ...files });
  const libraries = openLibraries({ root: folder, cache: false, ruby: false });
  exercise(GEM_USER, { ...builtinToolchain, libraries: () => libraries });
}

/** A check that finds its cache damaged must give the verdict of one that has none. */
function checkWithDamagedCache(files: Files, folder: string, random: Random): void {
  const cache = join(folder, "cache");
  rmSync(cache, { recursive: true, force: true });
  const pathOf = (key: string) => join(cache, key.replace(/\W/g, "_"));
  const store = {
    read: (key: string, stamp: string) => readEntry(pathOf(key), stamp),
    write: (key: string, stamp: string, bytes: Uint8Array) => writeEntry(pathOf(key), stamp, bytes),
  };
  const verdicts = () => {
    const memory = new MemoryProject(files, { cache: true }, { ...builtinToolchain, store });
    const found = memory.verdicts();
    memory.project.saveCache();
    return found;
  };
  const expected = verdicts();
  const entries = readdirSync(cache).map((name) => join(cache, name));
  const bytes = readFileSync(random.pick(entries));
  const at = random.below(bytes.length);
  const damaged = random.pick([bytes.subarray(0, at), Buffer.from(bytes).fill(random.below(256), at, at + 1), bytes]);
  writeFileSync(random.pick(entries), damaged);
  deepStrictEqual(verdicts(), expected);
}

interface Kind {
  /** How many of every thousand inputs are of this kind. */
  readonly share: number;
  readonly seeds: () => Files[];
  readonly run: (files: Files, folder: string, random: Random) => unknown;
}

const only = (name: string, sampleName: string) => () => [{ [name]: sample(sampleName) }];
const checked = (files: Files) => exercise(files, builtinToolchain);
const uses = (framework: string) => (files: Files) => files[".gloss.yml"].includes(framework);
const hasNewSyntax = (files: Files) =>
  Object.entries(files).some(([name, text]) => name.endsWith(".gl") && NEW_SYNTAX.test(text));

const KINDS: Record<string, Kind> = {
  "structure.sql": {
    share: 260,
    seeds: only("db/structure.sql", "structure.sql"),
    run: (files) => new Application(inputsOf(files)).schema,
  },
  "schema.rb": {
    share: 180,
    seeds: only("db/schema.rb", "schema.rb"),
    run: (files) => new Application(inputsOf(files)).schema,
  },
  routes: {
    share: 180,
    seeds: only("config/routes.rb", "routes.rb"),
    run: (files) => new Application(inputsOf(files)).routes,
  },
  rbi: { share: 100, seeds: only("a.rbi", "postbox.rbi"), run: readStub },
  "gem source": {
    share: 120,
    seeds: only("till.rb", "gem.rb"),
    run: (files) => {
      const parsed = parser.parse("/till.rb", files["till.rb"], { language: "ruby", recovers: false });
      summarizeLibraryFile(parsed, summarizer([])(parsed));
    },
  },
  Gemfile: {
    share: 80,
    seeds: only("Gemfile", "gems.txt"),
    run: (files) => declaredGems("/Gemfile", files.Gemfile, parser),
  },
  "lock file": {
    share: 40,
    seeds: only("Gemfile.lock", "lock.txt"),
    run: (files, folder) => {
      write(folder, { ...files, "till/till.gemspec": "" });
      findInstalled(folder, { ruby: false, env: { HOME: folder } }).gems.find("till");
    },
  },
  "Rails project": {
    share: 10,
    seeds: () => [
      RAILS_APP,
      { ...RAILS_APP, "db/schema.rb": "", "db/structure.sql": sample("structure.sql") },
      ...sectionsWhere(uses("rails")),
    ],
    run: checked,
  },
  "Sorbet project": {
    share: 10,
    seeds: () => [SORBET_APP, SORBET_APP, ...sectionsWhere(uses("sorbet"))],
    run: checked,
  },
  "new syntax": { share: 12, seeds: () => sectionsWhere(hasNewSyntax), run: checked },
  "project with a gem": { share: 4, seeds: only("till/lib/till.rb", "gem.rb"), run: checkWithGem },
  "damaged cache": { share: 4, seeds: () => sectionsWhere(hasNewSyntax), run: checkWithDamagedCache },
};

export interface FuzzInput {
  readonly kind: string;
  readonly files: Files;
  /** Throws if Gloss misbehaves. */
  readonly run: () => void;
}

/** Gives the input of each number, always the same. `folder` is for those that need the disk. */
export function inputFuzzer(folder: string, kinds = Object.keys(KINDS)): (number: number) => FuzzInput {
  const lots = kinds.flatMap((kind) => Array<string>(KINDS[kind].share).fill(kind));
  const seeds = new Map(kinds.map((kind) => [kind, KINDS[kind].seeds()]));
  return (number) => {
    const random = new Random(number);
    const kind = random.pick(lots);
    const files = { ...random.pick(seeds.get(kind)) };
    const name = random.pick(Object.keys(files).filter((each) => each !== ".gloss.yml"));
    const other = random.pick(Object.values(random.pick(seeds.get(kind))));
    do files[name] = mutate(files[name], other, random);
    while (random.oneIn(2));
    return { kind, files, run: () => void KINDS[kind].run(files, folder, random) };
  };
}

export const INPUT_KINDS = Object.keys(KINDS);
