import { type Explanation, lines, program } from "./explanation.js";

/** Codes for Gloss's own forms, where the output would not do what the source says. */
export const LANGUAGE_CODES = {
  untestable: {
    summary: "A checked assertion has a type that cannot be tested when the program runs.",
    details:
      "Nothing of a proc's signature, a type parameter or `self`'s type arguments is left at run time, and a name " +
      "that Gloss cannot find could be a class or an alias. Assert what can be tested, or leave the `!` out.",
    failing: program("def first[T](items : Array[top], default : T) : T = (items[0] : T)!"),
    fixed: program("def first(items : Array[top]) : String = (items[0] : String)!"),
  },
  "ruby-version": {
    summary: "The project's oldest Ruby lacks this syntax, method or constant.",
    details:
      "It is reported only when `ruby_version` is set, for what that version does not have yet or has removed. " +
      "Write it in a way that the version has, or raise `ruby_version`.",
    failing: { ".gloss.yml": lines('ruby_version: "3.1"'), ...program("p [1, 2].map { it * 2 }") },
    fixed: { ".gloss.yml": lines('ruby_version: "3.1"'), ...program("p [1, 2].map { _1 * 2 }") },
  },
  enum: {
    summary: "The members of an enum cannot be told apart.",
    details:
      "A member is only its value when the program runs. So two members cannot share a value, and a `case` cannot " +
      "find a member that is a range, regexp, class, proc or set, whose `===` matches other things.",
    failing: program("enum Step", "  First = 1", "  Second", "end"),
    fixed: program("enum Step", "  First = 1", "  Second = 2", "end"),
  },
  "hidden-method": {
    summary: "A parameter that assigns a variable hides a method.",
    details:
      "The parameter `@name` builds to a local `name`, so a bare `name` in the body no longer calls the method. " +
      "There is no warning if the method would give the same value.",
    failing: program(
      "class Page",
      "  def initialize(@title : String)",
      "    puts title",
      "  end",
      "",
      "  def title = @title.upcase",
      "end",
    ),
    fixed: program(
      "class Page",
      "  def initialize(@title : String)",
      "    puts title()",
      "  end",
      "",
      "  def title = @title.upcase",
      "end",
    ),
  },
} satisfies Record<string, Explanation>;
