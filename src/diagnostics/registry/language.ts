import { type Explanation, lines, program } from "./explanation.js";

/** Codes for Gloss's own forms, where the output would not do what the source says. */
export const LANGUAGE_CODES = {
  untestable: {
    summary: "A checked assertion has a type that cannot be tested when the program runs.",
    details:
      "A running program cannot tell what a proc takes and returns, what a type parameter such as `T` stands for, " +
      "or the type arguments of most classes. Nor can Gloss write a test for a name that it cannot find. Assert a " +
      "type that can be tested, or leave out the `!` so that nothing is tested.",
    failing: program("def first[T](items : Array[top], default : T) : T = (items[0] : T)!"),
    fixed: program("def first(items : Array[top]) : String = (items[0] : String)!"),
  },
  "ruby-version": {
    summary: "The project's oldest Ruby lacks this syntax, method or constant.",
    details:
      "It is reported only when `ruby_version` is set, for what that version does not have yet or no longer has. " +
      "Use something that the version has, or change `ruby_version`.",
    failing: { ".gloss.yml": lines('ruby_version: "3.1"'), ...program("p [1, 2].map { it * 2 }") },
    fixed: { ".gloss.yml": lines('ruby_version: "3.1"'), ...program("p [1, 2].map { _1 * 2 }") },
  },
  enum: {
    summary: "The members of an enum cannot be told apart.",
    details:
      "When the program runs, a member is nothing more than its value, so two members cannot have the same one. A " +
      "member with no written value gets its position, counted from 0. A `case` also cannot look for a member whose " +
      "value is a range, regexp, class, proc or set, because `===` matches other things for those.",
    failing: program("enum Step", "  First = 1", "  Second", "end"),
    fixed: program("enum Step", "  First = 1", "  Second = 2", "end"),
  },
  "hidden-method": {
    summary: "A parameter that assigns a variable hides a method.",
    details:
      "The parameter `@name` builds to a local variable `name`, so a bare `name` in the body no longer calls the " +
      "method. Write `name()` to call it. There is no warning if the method would return the same value.",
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
