import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby("3.2");

describe.skipIf(lacks(ruby, "Ruby 3.2"))("adventure", () => {
  const example = builtExample("adventure", ruby);
  const play = (...commands: string[]) =>
    example
      .run([], { input: lines(...commands) })
      .stdout.split("> ")
      .slice(1)
      .map((answer) => answer.trim());

  test("can be won", () => {
    const answers = play("go west", "take the key", "GET matches", "i", "e", "n", "use matches", "east", "use matches");
    expect(answers[3]).toBe("You carry key, matches.");
    expect(answers[6]).toBe("Nothing happens.");
    expect(answers.at(-1)).toMatch(/You win!$/);
  });

  test("remembers where things were dropped", () => {
    expect(play("take rope", "w", "drop rope", "e", "w", "look at rope").slice(3, 6)).toEqual([
      expect.stringContaining("You see nothing."),
      expect.stringContaining("You see key, matches, rope."),
      "Too frayed to trust.",
    ]);
  });

  test("answers what cannot be done, and stops at the end of input", () => {
    expect(play("north", "south", "take ship", "dance a jig")).toEqual([
      "The door is locked.",
      "You can't go south from here.",
      "There is no ship to hand.",
      expect.stringContaining(`I don't understand "dance a jig"`),
      "You row away.",
    ]);
  });

  test("a new place with no room is an error", () => {
    const replace = ["  Gallery\n", "  Gallery\n  Cellar\n"] as const;
    example.expectReported({ file: "src/world.gl", replace, code: "non-exhaustive", at: "case place" });
  });
});
