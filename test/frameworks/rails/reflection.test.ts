import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { builtExample, preferring } from "../../examples/example.js";
import { gloss } from "../../support/gloss.js";
import { findRuby, lacks, runProgram } from "../../support/rubies.js";

const ruby = findRuby("3.1", ["rails", "action_mailer", "active_record", "sqlite3", "bcrypt", "rbs"]);

/** Beside the attributes and associations that Rails lists. */
const SAMPLES =
  `Recipe.find(1)|Recipe.find([1, 2])|Recipe.find_by(title: "none")|Recipe.first(2)|Recipe.published.within(50)
  Recipe.reviewed.titles|Dessert.draft.last!|Recipe.pluck(:title, :cost)|Recipe.pick(:minutes)|Recipe.ids|Recipe.count
  Recipe.sum(:minutes)|Recipe.sum(:cost)|Recipe.maximum(:created_at)|Recipe.statuses|Recipe.first!.cook_name
  Recipe.first!.stars|Recipe.first!.duration|Recipe.where.not(id: 1)|Recipe.exists?|Recipe.find_each.to_a
  Cook.first!.recipes.build|Cook.first!.recipe_ids|Cook.first!.authenticate("no")|Cook.first!.attributes
  Review.first!.build_author|Recipe.new.errors.full_messages|Recipe.first!.try(:summary)|Recipe.first!.summary.presence
  Recipe.transaction { 1 }|CookMailer.praise(Recipe.first!)|Rails.root|Rails.env|Time.zone|Time.zone.parse("2020-01-02")
  3.days.ago|2 * 1.hour|1.hour + 5|1.hour / 2|1.day / 1.hour|90.minutes.in_hours|1.5.megabytes|Time.current - 1.day
  Time.current - Time.now|Time.now + 1.day|Time.now.end_of_month|Date.current + 1.week|Date.current - Date.yesterday
  Date.current.end_of_day|Date.current.beginning_of_year|1.day.since(Date.current)|"2020-01-02".to_date|"a_b".camelize
  "a".html_safe|"a".in?(%w[a])|[1, 2].second|[1, 2].index_with(&:to_s)|["a", nil].compact_blank|Array.wrap([1])
  [1, 2].in_groups_of(1)|{ "a" => 1 }.symbolize_keys|{ a: 1 }.with_indifferent_access|{ a: 1 }.to_query|3.ordinalize
  ActionController::Parameters.new(a: 1).permit(:a).to_h|Rails.application.routes.url_helpers.recipe_path(1)`
    .split(/[|\n]/)
    .map((sample) => sample.trim());

describe.skipIf(lacks(ruby, "Ruby with Rails"))("examples/rails, against Rails itself", () => {
  const example = builtExample("rails", ruby);
  const run = (args: string[], input?: string) => {
    const { status, stdout, stderr } = runProgram(ruby!.executable, args, { cwd: example.project().root, input });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const reflect = (mode: string, input?: unknown) =>
    JSON.parse(run([join(import.meta.dirname, "reflect.rb"), mode], JSON.stringify(input)));
  const diagnose = (lines: string[]): { line: number; code: string; message: string }[] => {
    const project = example.project();
    project.write({ "probe.gl": `def probe(any : untyped) : void\n${lines.join("\n")}\nend\n` });
    const { stdout } = gloss(project.root, ["check", "--format", "json", "probe.gl"], { env: preferring(ruby) });
    return JSON.parse(stdout).diagnostics;
  };
  let rails: { version: string; readers: string[]; helpers: string[]; methods: Record<string, string[]> };

  beforeAll(() => {
    rails = reflect("names");
    example
      .project()
      .write({ "Gemfile.lock": `GEM\n  specs:\n    railties (${rails.version})\n    sqlite3 (1.4.2)\n` });
  });

  test("the application serves requests", () => {
    expect(run(["demo.rb"])).toMatch(
      /Affogato, for afterwards \(Ada\) \/recipes\/2\n[^]*: 422\n[^]*Mail: Leek soup has 9 stars\n$/,
    );
  });

  test("every public method and route helper is accepted, and no other helper", () => {
    const receivers = { ...rails.methods, "Rails.application.routes.url_helpers": rails.helpers };
    const calls = Object.entries(receivers).flatMap(([receiver, names]) =>
      names.map((name) => `${receiver}.${name.endsWith("=") ? `${name} any` : `${name}(*any)`} if any`),
    );
    const absent = ["edit_recipe_path", "recipe_review_path", "pantry_loafs_path"].map(
      (name) => `RecipesController.new.${name}(*any) if any`,
    );
    const lines = [...calls, ...absent];
    expect(calls.length).toBeGreaterThan(5000);
    const rejected = diagnose(lines).filter(({ code }) => /method|visibility/.test(code));
    expect(rejected.map(({ line }) => lines[line - 2])).toEqual(absent);
  });

  test("values have the types that Gloss gives them", () => {
    const samples = [...rails.readers, ...SAMPLES];
    const revealed = diagnose(samples.map((sample) => `reveal_type(${sample})`));
    expect(revealed.filter(({ code }) => code !== "revealed-type")).toEqual([]);
    const typed = revealed.map(({ line, message }) => [samples[line - 2], /`(.*)`/.exec(message)![1]]);
    expect(typed).toHaveLength(samples.length);
    expect(reflect("values", typed)).toEqual([]);
    // A store and a polymorphic association can hold anything.
    expect(typed.filter(([sample, type]) => type === "untyped" && !/preferences|subject$/.test(sample))).toEqual([]);
  });
});
