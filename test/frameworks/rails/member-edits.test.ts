import { expect, onTestFinished, test, vi } from "vitest";
import { declareModel } from "../../../src/frameworks/rails/models/index.js";
import { FrameworkMethods } from "../../../src/resolve/framework-methods.js";
import { Hierarchy } from "../../../src/resolve/hierarchy.js";
import { MemoryProject } from "../../support/memory-project.js";
import { Random } from "../../support/random.js";

vi.mock("../../../src/resolve/hierarchy.js", { spy: true });
vi.mock("../../../src/frameworks/rails/models/index.js", { spy: true });

const FIXED = {
  ".gloss.yml": "src_dir: .\ncheck: [app]\ntype_checking_strictness: default\nframeworks: rails\n",
  "config/application.rb": 'require "rails/all"\nclass Shop < Rails::Application\nend\n',
  "db/schema.rb": `create_table("books") { |t| t.string "title", null: false }
create_table("tomes") { |t| t.string "spine", null: false }
create_table("shelves") { |t| t.string "label", null: false }\n`,
  "app/uses.rb": `Book.first!.title.upcase
Book.first!.spine
Book.first!.shelf_ids
Book.first!.price.abs
Book.first!.read.upcase
Book.cheap.abs
NewsMailer.welcome.deliver_later
NewsMailer.goodbye.deliver_later
Current.total
Book.all.sampled
def any(thing) = thing.price
`,
};

/** Each line that starts with `?` is there or not. */
const EDITED = {
  "app/models/application_record.rb": `class ApplicationRecord < ActiveRecord::Base
  self.abstract_class = true
? def title = 1
? def self.shelved = has_many(:shelves)
? def self.cheap = "a"
end`,
  "app/models/book.rb": `class Book < ApplicationRecord
? def price = 1
? def price = "a"
? def fill = @read = 1
? def refill = @read = "a"
  def read = @read
  shelved
? def self.table_name = "tomes"
  has_many :books
end`,
  "app/mailers/news_mailer.rb": `class NewsMailer < ActionMailer::Base
? def welcome = mail
? private
? def goodbye = mail
end`,
  "app/models/current.rb": "class Current < ActiveSupport::CurrentAttributes\n? def total = 1\nend",
  "app/patches.rb": "module ActiveRecord::QueryMethods\n? def sampled = self\nend",
};

class Application {
  private readonly absent = new Set<string>();

  toggle(name: string, line: number) {
    if (!this.absent.delete(`${name}:${line}`)) this.absent.add(`${name}:${line}`);
  }

  text(name: keyof typeof EDITED) {
    const lines = EDITED[name].split("\n").filter((_, line) => !this.absent.has(`${name}:${line}`));
    return `${lines.join("\n").replace(/^\?/gm, " ")}\n`;
  }

  open(incremental: boolean) {
    const edited = Object.keys(EDITED).map((name) => [name, this.text(name as keyof typeof EDITED)]);
    return new MemoryProject({ ...FIXED, ...Object.fromEntries(edited) }, { incremental });
  }
}

const OPTIONAL = Object.entries(EDITED).flatMap(([name, text]) =>
  text.split("\n").flatMap((each, line) => (each.startsWith("?") ? { name: name as keyof typeof EDITED, line } : [])),
);

function compareWithFresh() {
  const [application, random] = [new Application(), new Random(1)];
  const live = application.open(true);
  const seen = new Set([live.verdicts().join()]);
  for (let step = 0; step < 60; step++) {
    const { name, line } = random.pick(OPTIONAL);
    application.toggle(name, line);
    live.save(name, application.text(name));
    expect(live.check(), `step ${step}`).toEqual(application.open(false).check());
    seen.add(live.verdicts().join());
  }
  expect(seen.size).toBeGreaterThan(20);
}

test("after each method that is added or removed, the diagnostics are a fresh check's", compareWithFresh);

test("that comparison catches it if what Rails asked about is forgotten", () => {
  const spy = vi.spyOn(FrameworkMethods.prototype, "wasAskedAbout").mockReturnValue(false);
  onTestFinished(() => spy.mockRestore());
  expect(compareWithFresh).toThrow(/^step \d+: expected/);
});

test.each([
  ["a model's method", "app/models/book.rb", 1, 0],
  ["an instance variable", "app/models/book.rb", 3, 0],
  ["a class method that no class body calls", "app/models/application_record.rb", 4, 0],
  ["a macro", "app/models/application_record.rb", 3, 1],
  ["a mailer's method", "app/mailers/news_mailer.rb", 1, 1],
] as const)("removing %s resolves the modules again only if Rails needs that", (_, name, line, times) => {
  const application = new Application();
  const live = application.open(true);
  live.check();
  vi.clearAllMocks();
  application.toggle(name, line);
  live.save(name, application.text(name));
  live.check();
  expect(Hierarchy).toHaveBeenCalledTimes(times);
});

test("an edit that moves a model's macros moves their methods, without declaring them again", () => {
  const path = "app/models/book.rb";
  const text = `class Book < ActiveRecord::Base
  def first = 1
  belongs_to :shelf
  enum :title, { short: "a" }
end\n`;
  const live = new MemoryProject({ ...FIXED, "app/uses.rb": "", [path]: text }, { incremental: true });
  const wordsAtPlaces = (source: string) =>
    ["shelf", "short?"].map((name) => {
      const span = live.project.world().environment.findMethod("Book", "instance", name)?.method.place?.span;
      return source.slice(span?.start, span?.end).replace(":", "");
    });
  expect(wordsAtPlaces(text)).toEqual(["shelf", "short"]);
  vi.clearAllMocks();
  for (const body of ["1 + 1", "1 + 2 + 3"]) {
    const edited = text.replace("= 1", `= ${body}`);
    live.save(path, edited);
    expect(wordsAtPlaces(edited)).toEqual(["shelf", "short"]);
  }
  expect(declareModel).not.toHaveBeenCalled();
});
