import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby();

describe.skipIf(lacks(ruby, "Ruby"))("class-to-cli", () => {
  const example = builtExample("class-to-cli", ruby);

  test("calls methods and sets options", () => {
    expect(example.run(["hello"]).stdout).toBe("Hello, world!\n");
    expect(example.run(["--from=Alan", "hello", "--", "--loud"]).stdout).toBe("Hello, --loud! -- Alan\n");
    expect(example.run(["thank", "Ada", "--loud", "Grace", "--from", "Al"]).stdout).toBe(
      "THANK YOU, ADA AND GRACE. -- AL\n",
    );
  });

  test("reads its help from the comments in the built file", () => {
    expect(example.run().stdout).toBe(
      lines(
        "Commands:",
        "  hello [NAME]            Greet someone, or the whole world.",
        "  thank NAME [OTHERS...]  Thank one person or several.",
        "Options:",
        "  --from VALUE            Sign with this name.",
        "  --loud                  Print in capitals.",
      ),
    );
  });

  test.each([
    ["say hi", "Unknown command say."],
    ["hello a b", "Usage: hello [NAME]"],
    ["hello --quiet", "Unknown option --quiet."],
    ["hello --from", "--from needs a value."],
    ["hello --loud=no", "--loud takes no value."],
  ])("explains %s", (command, message) => {
    expect(example.run(command.split(" "))).toMatchObject({
      status: 1,
      stderr: lines(message, "Run with no arguments for help."),
    });
  });

  test("reading a variable that is only another method's parameter is an error", () => {
    const replace = ["take_value(name, words) :", "take_value(name, argv) :"] as const;
    example.expectReported({ file: "src/command_line.gl", replace, code: "no-method" });
  });
});
