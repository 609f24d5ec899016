import { describe, expect, test } from "vitest";
import { readStructureSql } from "../../../src/frameworks/rails/schema/structure-sql.js";
import { gloss } from "../../support/gloss.js";
import { MemoryProject } from "../../support/memory-project.js";
import { tempProject } from "../../support/temp-project.js";

function tablesIn(text: string) {
  const tables = readStructureSql({ path: "/s.sql", name: "db/structure.sql", text, parse: () => expect.fail() });
  return tables.map(({ name, primaryKey, columns }) => {
    for (const { name, place } of columns) expect(text.slice(place.span.start, place.span.end)).toBe(name);
    const described = columns.map(
      (each) => `${each.name} ${each.type}${each.isArray ? "[]" : ""}${each.isNullable ? "?" : ""}`,
    );
    return `${name}(${primaryKey}): ${described.join(", ")}`;
  });
}

describe("structure.sql", () => {
  test("from PostgreSQL", () => {
    const sql = String.raw`
      CREATE TYPE public.mood AS ENUM ('it''s', 'b');
      CREATE FUNCTION f() RETURNS void AS $body$ CREATE TABLE hidden (a int); $body$ LANGUAGE sql;
      -- CREATE TABLE commented (a int);
      CREATE TABLE public.posts (
        id bigint NOT NULL,
        key character varying(20) DEFAULT 'a, b;\'::character varying NOT NULL,
        "order" numeric(8,2),
        tags text[] DEFAULT '{}'::text[] NOT NULL,
        mood public.mood,
        at timestamp(6) without time zone,
        shape public.geometry(Point,4326),
        CONSTRAINT named CHECK ((key IS NOT NULL))
      );
      CREATE UNLOGGED TABLE audit.drafts (extra boolean CHECK (extra IS NOT NULL)) INHERITS (public.other);
      ALTER TABLE ONLY public.posts ADD CONSTRAINT posts_pkey PRIMARY KEY (id);`;
    expect(tablesIn(sql)).toEqual([
      "posts(id): id integer, key string, order decimal?, tags string[], mood string?, at datetime?, shape unknown?",
      "audit.drafts(): extra boolean?",
    ]);
  });

  test("from MySQL", () => {
    const sql = [
      "/*!40101 SET NAMES utf8 */;",
      "CREATE TABLE `posts` (",
      "  `id` bigint unsigned NOT NULL AUTO_INCREMENT,",
      "  `live` tinyint(1) NOT NULL DEFAULT '0' COMMENT 'it\\'s, or not',",
      "  `key` decimal(10,0) DEFAULT NULL,",
      "  PRIMARY KEY (`id`), UNIQUE KEY `a` (`key`), KEY `b` (`live`), FULLTEXT KEY `c` (`key`)",
      ") ENGINE=InnoDB;",
    ];
    expect(tablesIn(sql.join("\r\n"))).toEqual(["posts(id): id integer, live boolean, key integer?"]);
  });

  test("from SQLite, and cut short", () => {
    const sql = `CREATE TABLE IF NOT EXISTS "posts" ("id" integer PRIMARY KEY AUTOINCREMENT NOT NULL, "on" date, "né" varchar);
      CREATE TABLE "half" ("id" integer,`;
    expect(tablesIn(sql)).toEqual(["posts(id): id integer, on date?, né string?"]);
  });
});

const schema = (column: string) => `create_table("books") { |t| t.string "${column}", null: false }\n`;
const routes = (name: string) => `Rails.application.routes.draw { resources :${name} }\n`;
const APPLICATION = {
  "config/application.rb": 'require "rails/all"\nclass Shop < Rails::Application\nend\n',
  "config/routes.rb": routes("books"),
  "db/schema.rb": schema("title"),
  "app/models/book.rb": "class Book < ActiveRecord::Base\n  has_many :books\nend\n",
  "app/controllers/books_controller.rb":
    "class BooksController < ActionController::Base\n  def a = Book.first!.title\n  def b = books_path\nend\n",
};
const CONFIG = "src_dir: .\ncheck: [app/controllers]\ntype_checking_strictness: default\n";

describe("an open project", () => {
  const open = () =>
    new MemoryProject({ ...APPLICATION, ".gloss.yml": `${CONFIG}frameworks: rails\n` }, { incremental: true });

  test("sees a change to the schema or the routes at once", () => {
    const memory = open();
    expect(memory.verdicts()).toEqual([]);
    memory.save("db/schema.rb", schema("name"));
    memory.project.setText(memory.path("config/routes.rb"), routes("novels"));
    expect(memory.verdicts()).toEqual([2, 3].map((line) => `app/controllers/books_controller.rb:${line} no-method`));
  });

  test("leads to each declaration, wherever an edit moves it", () => {
    const memory = open();
    const declared = (module: string, name: string) => {
      const { file, span } = memory.project.world().environment.findMethod(module, "instance", name)!.method.place!;
      return `${memory.nameOf(file)} ${memory.project.text(file)!.slice(span.start, span.end)}`;
    };
    expect(declared("Book", "title_was")).toBe("db/schema.rb title");
    expect(declared("BooksController", "new_book_url")).toBe("config/routes.rb books");
    expect(declared("Book", "book_ids")).toBe("app/models/book.rb books");
    memory.save("app/models/book.rb", `# Moved down.\n${APPLICATION["app/models/book.rb"]}`);
    expect(declared("Book", "book_ids")).toBe("app/models/book.rb books");
  });

  test("follows an edit to a macro of the project's, and resolves nothing again for one to another class method", () => {
    const memory = open();
    const edit = (macro: string, other: string) => {
      const methods = `def self.shelved = stocked\n  def self.stocked\n    ${macro}\n  end\n  def self.tidy\n    ${other}\n  end`;
      memory.save("app/models/book.rb", `class Book < ActiveRecord::Base\n  ${methods}\n  shelved\nend\n`);
      return memory.project.world().environment;
    };
    const first = edit("has_many :books", "first");
    expect(edit("has_many :books", "last")).toBe(first);
    expect(first.findMethod("Book", "instance", "book_ids")).toBeDefined();
    expect(edit("has_one :book", "last").findMethod("Book", "instance", "book_ids")).toBeUndefined();
  });

  test.each([
    ["no schema", undefined, /There is no db\/schema.rb/],
    ["an empty schema", "", /This schema is empty/],
    ["a broken schema", 'create_table "books" do |t|\n  t.string "name"\n', /has a syntax error/],
  ])("with %s, leaves models open and says so once", (_, text, message) => {
    const memory = open();
    memory.save("db/schema.rb", text);
    expect(memory.check()).toMatchObject([{ severity: "warning", message: expect.stringMatching(message) }]);
  });
});

describe("the command line", () => {
  const wrong = { ...APPLICATION, "db/schema.rb": schema("name") };
  const check = (files: Record<string, string>, ...args: string[]) => {
    const project = tempProject();
    project.write(files);
    const run = () => gloss(project.root, ["check", "--format", "json", ...args]);
    return {
      project,
      run,
      codes: () => JSON.parse(run().stdout).diagnostics.map(({ code }: { code: string }) => code),
    };
  };

  test("finds Rails by itself, and its cache follows the schema", () => {
    const { project, codes } = check(wrong, "--strictness", "default", "app/controllers");
    expect(codes()).toEqual(["no-method"]);
    project.write({ "db/schema.rb": schema("title") });
    expect(codes()).toEqual([]);
  });

  test("leaves out the templates of generators, which are not Ruby", () => {
    const template = "class <%= name %>\nend\n";
    const files = { ...APPLICATION, "lib/generators/shelf/templates/shelf.rb": template, "lib/shelf.rb": template };
    const { diagnostics } = JSON.parse(check(files, "lib").run().stdout);
    expect(new Set(diagnostics.map(({ file }: { file: string }) => file))).toEqual(new Set(["lib/shelf.rb"]));
  });

  test("needs none of Rails' own gems to be installed at their locked versions", () => {
    const lock = "GEM\n  specs:\n    activerecord (8.0.99)\n    railties (8.0.99)\n";
    const files = { ...APPLICATION, Gemfile: 'gem "railties"\n', "Gemfile.lock": lock };
    expect(check(files, "app").run().stdout).not.toContain("Locked but not installed");
  });

  test("gives a configuration without the key one hint, and no new errors", () => {
    const { project, run } = check({ ...wrong, ".gloss.yml": `${CONFIG.replace("app/controllers", "app, config")}` });
    expect(run()).toMatchObject({ status: 0, stderr: expect.stringContaining("add `frameworks: [rails]`") });
    project.write({ ".gloss.yml": `${CONFIG}frameworks: []\n` });
    expect(run().stderr).not.toContain("frameworks");
  });
});
