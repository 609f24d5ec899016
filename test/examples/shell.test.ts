import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby();

describe.skipIf(lacks(ruby, "Ruby"))("shell", () => {
  const example = builtExample("shell", ruby);
  const session = (...commands: string[]) => {
    const { stdout, stderr } = example.run([], { input: lines(...commands) });
    return { answers: stdout.split("$ ").slice(1), stderr };
  };

  test("runs commands with options and quoted words, and keeps a history", () => {
    const { answers } = session('echo -u --times 2 "a  b"', "create -f 'my file' hi", "", "history", "exit", "echo no");
    expect(answers).toEqual([
      lines("A  B", "A  B"),
      "created my file\n",
      "",
      lines('  1  echo -u --times 2 "a  b"', "  2  create -f 'my file' hi", "  3  history"),
      "",
    ]);
    expect(example.project().read("my file")).toBe("hi\n");
  });

  test("has help for every registered command", () => {
    const [list, named, flag, after] = session("help", "help echo", "echo --help", "echo on").answers;
    expect(list.match(/^\w+/gm)).toEqual(["create", "echo", "exit", "help", "history"]);
    expect(named).toMatch(/--times COUNT +Repeat the line/);
    expect([flag, after]).toEqual([named, "on\n"]);
  });

  test("explains bad input and carries on", () => {
    const { stderr } = session("ls", "echo 'open", "echo -n x", "echo --version", "create", "create -f README.md");
    expect(stderr.trim().split("\n")).toEqual([
      "ls: no such command (try help)",
      expect.stringMatching(/^Unmatched quote/),
      "echo: invalid argument: -n x",
      "echo: invalid option: --version",
      "create: missing argument: --file",
      "create: File exists - README.md",
    ]);
  });

  test("a command that lacks an abstract method is an error", () => {
    const replace = ['    override def summary : String = "leave the shell"\n', ""] as const;
    example.expectReported({ file: "src/commands.gl", replace, code: "abstract", at: "class Exit" });
  });
});
