import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby("3.1", ["active_record", "sqlite3"]);

describe.skipIf(lacks(ruby, "Ruby with ActiveRecord and SQLite"))("todo", () => {
  const example = builtExample("todo", ruby);
  const todo = (command: string) => example.run(command.split(" "));

  test("keeps tasks by project and context between runs", () => {
    expect(todo("add Buy paint +shed @town").stdout).toBe("Added 1. Buy paint +shed @town\n");
    todo("add +shed Sand the door");
    expect(todo("list @town").stdout).toBe("1. Buy paint +shed @town\n");
    expect(todo("done 1").stdout).toBe("Finished 1. Buy paint +shed @town\n");
    expect(todo("add +attic")).toMatchObject({ status: 1, stderr: expect.stringContaining("Title can't be blank") });
    expect(todo("projects").stdout).toBe(lines("+shed: 1 to do"));
  });

  test("explains a missing task and a file that is no database", () => {
    expect(todo("done soon")).toMatchObject({ status: 1, stderr: "There is no task soon.\n" });
    expect(example.run(["list"], { env: { TODO_DATABASE: "README.md" } })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^Cannot use README.md: .*not a database/),
    });
  });

  test("forgetting that a task may have no project is an error", () => {
    example.expectReported({
      file: "src/models.gl",
      replace: ["project&.label", "project.label"],
      code: "possibly-nil",
    });
  });
});
