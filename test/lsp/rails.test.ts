import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { CompletionItem } from "vscode-languageserver";
import { Editor } from "./editor.js";

const SCHEMA = `ActiveRecord::Schema[7.1].define do
  create_table "authors" do |t|
    t.string "name", null: false
  end
  create_table "books" do |t|
    t.string "title", null: false
    t.text "blurb"
    t.integer "state", null: false
    t.references "author"
  end
end
`;

const ROUTES = `Rails.application.routes.draw do
  resources :books
  get "about", to: "pages#about"
end
`;

const BOOK = `class Book < ActiveRecord::Base
  include Shelved
  belongs_to :author
  enum :state, %i[draft printed]
  scope :recent, ->(count = 3) { order(:id).limit(count) }
  def self.by_title = order(:title)
end
`;

const CONCERN = "app/models/concerns/shelved.rb";
const CONTROLLER = "app/controllers/books_controller.gl";
const inConcern = (line: string) => `module Shelved\n  def label\n    ${line}\n  end\nend\n`;
const inAction = (line: string) =>
  `class BooksController < ActionController::Base\n  def show\n    book = Book.find(1)\n    ${line}\n  end\nend\n`;

let editor: Editor;

beforeAll(async () => {
  editor = await Editor.start({
    ".gloss.yml": "src_dir: .\ncheck: [app]\ntype_checking_strictness: default\nframeworks: [rails]\n",
    "db/schema.rb": SCHEMA,
    "config/routes.rb": ROUTES,
    "app/models/author.rb": "class Author < ActiveRecord::Base\n  has_many :books\nend\n",
    "app/models/book.rb": BOOK,
    [CONCERN]: inConcern("title"),
    [CONTROLLER]: inAction("book"),
  });
});
afterAll(() => editor.stop());

const ask = (method: string, line: string) => editor.ask(method, inAction(line), {}, CONTROLLER);

describe("completion", () => {
  test.each([
    ["book.‸", "title", "() -> String"],
    ["book.‸", "author", "() -> Author"],
    ["book.blu‸", "blurb", "() -> String?"],
    ["book.dra‸", "draft?", "() -> bool"],
    ["book.author.‸", "books", "CollectionProxy[Book]"],
    ["Book.‸", "recent", "Relation[Book]"],
    ["Book.where(id: 1).‸", "recent", "Relation[Book]"],
    ["Book.recent.by_‸", "by_title", "Relation[Book]"],
    ["book.author.books.‸", "printed", "Relation[Book]"],
    ["book.author.books.fir‸", "first", "Book"],
    ["edit_bo‸", "edit_book_path", "String"],
    ["redirect_to abo‸", "about_url", "String"],
  ])("%s offers %s", async (line, label, detail) => {
    const items: CompletionItem[] = (await ask("completion", line)).items;
    expect(items.find((item) => item.label === label)?.detail).toContain(detail);
  });

  test("a concern is offered the columns of its includer", async () => {
    const { items } = await editor.ask("completion", inConcern("blu‸"), {}, CONCERN);
    editor.close(CONCERN);
    expect(items).toContainEqual(expect.objectContaining({ label: "blurb", detail: "() -> String?" }));
  });
});

describe("hover and definition", () => {
  test.each([
    ["book.bl‸urb", "Book#blurb: () -> String?", "db/schema.rb:7 blurb"],
    ["book.title_ch‸anged?", "Book#title_changed?", "db/schema.rb:6 title"],
    ["book.au‸thor", "Book#author: () -> Author", "app/models/book.rb:3 author"],
    ["book.author.bo‸oks", "CollectionProxy[Book]", "app/models/author.rb:2 books"],
    ["book.pri‸nted?", "Book#printed?: () -> bool", "app/models/book.rb:4 printed"],
    ["Book.rec‸ent", "Relation[Book]", "app/models/book.rb:5 recent"],
    ["book.author.books.rec‸ent(2)", "Book.recent", "app/models/book.rb:5 recent"],
    ["Book.all.by_ti‸tle", "Relation[Book]", "app/models/book.rb:6 by_title"],
    ["edit_book_pa‸th(book)", "-> String", "config/routes.rb:2 books"],
    ["about_u‸rl", "-> String", "config/routes.rb:3 about"],
  ])("%s", async (line, shown, place) => {
    expect((await ask("hover", line)).contents.value).toContain(shown);
    expect(editor.places(await ask("definition", line))).toEqual([place]);
  });

  test("a column is not renamed, as the database would keep its name", async () => {
    const renaming = editor.ask("rename", inAction("book.bl‸urb"), { newName: "summary" }, CONTROLLER);
    await expect(renaming).rejects.toThrow();
  });
});

describe("a change is seen at once", () => {
  const verdicts = () => expect.poll(() => editor.verdicts(), { timeout: 60_000 });

  test("to the schema on disk", async () => {
    editor.type(CONTROLLER, inAction("book.isbn"));
    await verdicts().toEqual([`${CONTROLLER}:4 no-method`]);
    editor.disk.write({ "db/schema.rb": SCHEMA.replace('t.text "blurb"', 't.string "isbn"\n    t.text "blurb"') });
    await verdicts().toEqual([]);
    expect(editor.places(await ask("definition", "book.bl‸urb"))).toEqual(["db/schema.rb:8 blurb"]);
  });

  test("to the routes, before they are saved", async () => {
    editor.type(CONTROLLER, inAction("help_path"));
    await verdicts().toEqual([`${CONTROLLER}:4 no-method`]);
    editor.type("config/routes.rb", ROUTES.replaceAll("about", "help"));
    await verdicts().toEqual([]);
    editor.close("config/routes.rb");
    await verdicts().toEqual([`${CONTROLLER}:4 no-method`]);
  });
});
