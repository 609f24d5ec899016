import { renameSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { gloss, Running } from "../support/gloss.js";
import { findRuby, lacks } from "../support/rubies.js";
import { tempProject, type TempProject } from "../support/temp-project.js";
import { greeting, RAILS_APP } from "./rails-app.js";
import { environment, rubyIn } from "./support.js";

const ruby = findRuby("3.1", ["rails", "puma", "sqlite3", "bootsnap", "listen"]);
const env = { ...environment(ruby), RUBYLIB: undefined };

function application(files: Record<string, string> = {}): TempProject {
  const app = tempProject({ ...RAILS_APP, ...files });
  expect(gloss(app.root, ["init"], { env }).status).toBe(0);
  return app;
}

const rails = (app: TempProject, args: string[], more = {}) =>
  rubyIn(app, ruby, ["bin/rails", ...args], { env: { ...env, ...more } });

describe.skipIf(lacks(ruby, "Rails with Puma, Bootsnap and Listen"))("in Rails", () => {
  test("a server starts in spite of an error, shows it, and serves each edit on the next request", async () => {
    const app = application({ "app/models/greeting.gl": greeting("41 + 1") });
    const server = new Running(
      ruby?.executable ?? "",
      ["bin/rails", "server", "-b", "127.0.0.1", "-p", "0"],
      app.root,
      env,
    );
    // A first boot builds the project and fills Bootsnap's cache, which is slow on a busy machine.
    await vi.waitFor(() => expect(server.output).toContain("Use Ctrl-C to stop"), { timeout: 90_000, interval: 50 });
    const url = /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(server.output)?.[0] ?? "";
    const get = async () => {
      const response = await fetch(url, { headers: { accept: "text/html" } });
      return `${response.status} ${await response.text()}`;
    };
    const page = await get();
    expect(page).toMatch(/^500 [^]*Gloss::Error[^]*app\/models\/greeting\.gl:3:5: error: /);
    expect(page).toMatch(/<div class="line active"> +41 \+ 1/);

    for (const word of ["two", "three"]) {
      app.write({ "app/models/greeting.gl": greeting(`"${word}"`) });
      expect(await get()).toBe(`200 ${word}`);
    }
    app.write({
      "app/models/greeting.gl": greeting("Word.new.to_s"),
      "app/models/word.gl": 'class Word\n  def to_s : String = "new"\nend\n',
    });
    expect(await get()).toBe("200 new");

    app.write({ "app/models/greeting.gl": greeting('raise "at run time"') });
    expect(await get()).toMatch(/<div class="line active"> +raise &quot;at run time[^]*app\/models\/greeting\.gl:3/);
    app.write({ "app/models/greeting.gl": greeting("(") });
    expect(await get()).toMatch(/^500 [^]*\[syntax\]/);
    app.write({ "app/models/greeting.gl": greeting('"mended"') });
    expect(await get()).toBe("200 mended");
  });

  test("a test is chosen by its source's line, and a type error stops the run", () => {
    const app = application({
      "test/models/greeting_test.gl": `require "test_helper"
class GreetingTest < ActiveSupport::TestCase
  test "first" do
    text : String = Greeting.new.text
    assert_equal "one", text
  end
  def test_second : void
    assert_equal "two", Greeting.new.text
  end
end
`,
    });
    expect(rails(app, ["test", "test/models/greeting_test.gl:5"]).stdout).toContain("1 runs, 1 assertions, 0 failures");
    const second = rails(app, ["test", "test/models/greeting_test.rb:8"]).stdout;
    expect(second).toContain("1 runs, 1 assertions, 1 failures");
    expect(second).toContain("rails test test/models/greeting_test.gl:7");
    app.write({ "app/models/greeting.gl": greeting("1") });
    expect(rails(app, ["test"])).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining("[return-type]") });
  });

  test("generators, `destroy` and schema dumps act on sources, and run in spite of a type error", () => {
    const app = application({ "app/models/greeting.gl": greeting("1"), "db/schema.gl": "" });
    const onlyTheError = expect.stringMatching(/^app.*\[return-type\][^]*gloss: 1 error\.\n/);
    expect(rails(app, ["generate", "resource", "Post", "title:string"])).toMatchObject({
      status: 0,
      stderr: onlyTheError,
    });
    for (const name of ["config/routes.gl", "config/routes.rb"]) expect(app.read(name)).toContain("resources :posts");
    expect(rails(app, ["db:migrate"])).toMatchObject({ status: 0, stderr: onlyTheError });
    expect(app.read("db/schema.gl")).toContain('create_table "posts"');

    const migration = app.list().find((name) => name.startsWith("db/migrate/")) ?? "";
    for (const name of ["app/models/post.rb", migration])
      renameSync(app.path(name), app.path(name.replace(/rb$/, "gl")));
    expect(rails(app, ["destroy", "resource", "Post"])).toMatchObject({ status: 0, stderr: onlyTheError });
    expect(app.list().filter((name) => /^(app|db\/migrate).*post/.test(name))).toEqual([]);
    expect(app.read("config/routes.rb")).not.toContain("posts");
    app.write({ "app/models/greeting.gl": greeting('"one"') });
    expect(gloss(app.root, ["build"], { env })).toMatchObject({ status: 0, stderr: "" });
  });

  test("production runs without the gem or Node", () => {
    const app = application();
    gloss(app.root, ["build"], { env });
    const production = {
      RAILS_ENV: "production",
      BUNDLE_WITHOUT: "development:test",
      NODE_OPTIONS: "--no-such-option",
    };
    expect(rails(app, ["runner", "p Greeting.new.text, defined?(Gloss)"], production).stdout).toBe('"one"\nnil\n');
  });
});
