import { describe, expect, test } from "vitest";
import { findRuby, lacks } from "../support/rubies.js";
import { builtExample, lines } from "./example.js";

const ruby = findRuby("3.1", ["csv"]);

describe.skipIf(lacks(ruby, "Ruby with CSV"))("event-reporter", () => {
  const example = builtExample("event-reporter", ruby);
  const ask = (...commands: string[]) =>
    example
      .run([], { input: lines(...commands) })
      .stdout.split("> ")
      .slice(1, -1);

  test("cleans, finds, sorts, prints and saves", () => {
    expect(
      ask("load", "find state ma", "queue print by zipcode", "find city New Orleans", "queue save to my list.csv"),
    ).toEqual([
      "Loaded 6 attendees.\n",
      "3 in the queue.\n",
      lines(
        "FIRST NAME  LAST NAME  EMAIL               PHONE         CITY     STATE  ZIPCODE",
        "Jo          March      jo@example.org      978-555-0103  Concord  MA     01742",
        "Alice       Liddell    alice@example.org   617-555-0101  Boston   MA     02108",
        "Hester      Prynne     hester@example.org                Boston   MA     02110",
      ),
      "1 in the queue.\n",
      "Saved 1 to my list.csv.\n",
    ]);
    expect(example.project().read("my list.csv")).toBe(
      lines(
        "first_name,last_name,email,phone,city,state,zipcode",
        "Edna,Pontellier,edna@example.org,504-555-0106,New Orleans,LA,70116",
      ),
    );
  });

  test("explains bad files and commands", () => {
    example.project().write({ "broken.csv": 'a,"b\n', "empty.csv": "" });
    expect(ask("load none.csv", "load broken.csv", "load empty.csv", "find age 3", "queue save to")).toEqual([
      "Cannot use that file: No such file or directory - none.csv\n",
      expect.stringMatching(/^broken.csv is not valid CSV: .*line 1/),
      expect.stringMatching(/^empty.csv has no column first_name/),
      expect.stringMatching(/^No field age/),
      expect.stringMatching(/^Unknown command/),
    ]);
  });

  test("a misspelled key of a record is an error", () => {
    const replace = ["attendee[:last_name]", "attendee[:lastname]"] as const;
    example.expectReported({ file: "src/reporter.gl", replace, code: "argument-type" });
  });
});
