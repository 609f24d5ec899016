import { type Example, type Explanation, lines, program } from "./explanation.js";

function railsApplication(...code: string[]): Example {
  return {
    ".gloss.yml": lines("type_checking_strictness: default", "frameworks: [rails]"),
    "db/schema.rb": lines('create_table("books") { |t| t.string "title" }'),
    ...program("class Book < ActiveRecord::Base", "end", ...code),
  };
}

function railsController(action: string): Example {
  return railsApplication("class BooksController < ActionController::Base", `  ${action}`, "end");
}

const CLOCK = {
  "sig/clock.rbs": lines(
    "class Clock",
    "  %a{deprecated: use now}",
    "  def time: () -> Time",
    "  def now: () -> Time",
    "end",
  ),
};

/** Codes for code that would probably fail when run, or that is left unchecked. */
export const HAZARD_CODES = {
  "no-method": {
    summary: "The receiver has no such method.",
    details:
      "If the value has a union type, such as `String | Integer`, every member must have the method. Nothing is " +
      "reported for a class with `method_missing`, or one that defines methods under computed names. If the method " +
      "is generated in some other way, declare it in an `.rbs` file.",
    failing: program('puts "gloss".upcaes'),
    fixed: program('puts "gloss".upcase'),
  },
  "possibly-nil": {
    summary: "A method is called on a value that may be `nil`.",
    details: "Test the value first, call with `&.`, or give a default.",
    failing: program("def shout(name : String?) : String", "  name.upcase", "end"),
    fixed: program("def shout(name : String?) : String", '  return "" unless name', "", "  name.upcase", "end"),
  },
  "unknown-constant": {
    summary: "A constant is not defined.",
    details: "Constants come from the project's files and from the libraries that it requires or lists in `libraries`.",
    failing: program("LIMIT = 10", "puts LIMT"),
    fixed: program("LIMIT = 10", "puts LIMIT"),
  },
  "unknown-variable": {
    summary: "An instance variable is read but never assigned.",
    details:
      "Ruby would read it as `nil`. It is reported if its name looks like a misspelling of another variable's, or " +
      "if it is assigned only in the class body, which sets the class's own variable. If something else sets it, " +
      "declare it: `@name : String`.",
    failing: program("@total = 1", "puts @totla"),
    fixed: program("@total = 1", "puts @total"),
  },
  "unknown-attribute": {
    summary: "A key or symbol names a column, association, enum value or fixture that a Rails model lacks.",
    details:
      "With `frameworks: [rails]`, Gloss compares the keys of `where`, `new`, `update`, `order`, `pluck`, " +
      "`includes` and the like with the schema and the model. After a migration, dump the schema again.",
    failing: railsApplication('Book.where(titel: "Emma")'),
    fixed: railsApplication('Book.where(title: "Emma")'),
  },
  "never-equal": {
    summary: "A value is compared with a literal that it can never be.",
    details:
      "Either the literal looks like a misspelling of one that the value's type allows, or the comparison mixes up " +
      'strings, symbols and integers, as in `:open == "open"`.',
    failing: program("def open?(state : :open | :closed) : bool = state == :opne"),
    fixed: program("def open?(state : :open | :closed) : bool = state == :open"),
  },
  "element-type": {
    summary: "A collection's elements lack what a method such as `sort` or `sum` needs of them.",
    details:
      "Sorting needs values that `<=>` can compare with each other, `sum` needs numbers or a value to start from, and `to_h` needs pairs.",
    failing: program("p %w[a b].sum"),
    fixed: program('p %w[a b].sum("")'),
  },
  variance: {
    summary: "A class breaks the promise that `out` or `in` makes for a type parameter.",
    details:
      "`out T` promises that the class's public methods only return a `T`, and never accept one. `in T` promises " +
      "the reverse. A writer such as `value=` accepts one, so it breaks `out`. Remove the word, or write " +
      "`unchecked` before it.",
    failing: program("class Cell[out T]", "  attr_accessor value : T", "  def initialize(@value : T); end", "end"),
    fixed: program("class Cell[out T]", "  attr_reader value : T", "  def initialize(@value : T); end", "end"),
  },
  deprecated: {
    summary: "A method, constant or type is marked as deprecated.",
    details: "Its signature has the annotation `%a{deprecated}`, or `%a{deprecated: advice}`.",
    failing: { ...CLOCK, ...program("p Clock.new.time") },
    fixed: { ...CLOCK, ...program("p Clock.new.now") },
  },
  visibility: {
    summary: "A private or protected method, or a private constant, is used from outside.",
    details: "Ruby would raise an error. Use it from within its class, or make it public.",
    failing: program("class Safe", "  private def code = 1234", "end", "", "Safe.new.code"),
    fixed: program(
      "class Safe",
      "  def opens?(guess) = guess == code",
      "  private def code = 1234",
      "end",
      "",
      "Safe.new.opens?(1111)",
    ),
  },
  "non-exhaustive": {
    summary: "A `case` does not cover every value.",
    details:
      "It applies to `case`/`in`, and to `case`/`when` over an enum or a sealed class or module. Add the missing " +
      "branches or an `else`.",
    failing: program(
      "enum Light",
      "  Red",
      "  Green",
      "end",
      "",
      "def advise(light : Light)",
      "  case light",
      '  when Light::Red then puts "stop"',
      "  end",
      "end",
    ),
    fixed: program(
      "enum Light",
      "  Red",
      "  Green",
      "end",
      "",
      "def advise(light : Light)",
      "  case light",
      '  when Light::Red then puts "stop"',
      '  when Light::Green then puts "go"',
      "  end",
      "end",
    ),
  },
  "missing-annotation": {
    summary: "A parameter or a return value has no written type.",
    details: "`initialize` and setters need no return type. Write `untyped` to leave something unchecked on purpose.",
    failing: program("def double(n) = n * 2"),
    fixed: program("def double(n : Integer) : Integer = n * 2"),
  },
  "implicit-untyped": {
    summary: "Gloss cannot infer a type here, and none is written.",
    details:
      "Nothing that is done with such a value is checked. Write its type, or write `untyped` if you want it " +
      "unchecked.",
    failing: program("class Cart", "  def initialize", "    @items = []", "  end", "end"),
    fixed: program("class Cart", "  def initialize", "    @items : Array[String] = []", "  end", "end"),
  },
  unreachable: {
    summary: "This code can never run.",
    details: "It follows a `return` or `raise`, or lies in a branch that the types rule out.",
    failing: program("def total : Integer", "  return 1", '  puts "done"', "end"),
    fixed: program("def total : Integer", '  puts "done"', "  1", "end"),
  },
  "unused-ignore": {
    summary: "A `gloss:ignore` comment silences nothing.",
    details: "Remove it, so that it cannot hide a later mistake.",
    failing: program('puts "gloss".upcase # gloss:ignore no-method'),
    fixed: program('puts "gloss".upcase'),
  },
  "unlikely-method": {
    summary: "A call on a value of unknown type names a method that nothing defines.",
    details:
      "No class of the project, of Ruby or of a gem that it loads has a method of this name, so it is probably " +
      "misspelt. Where code that Gloss cannot read may define the method, the name is reported only if it looks " +
      "like a misspelling of a known one. The warning is also for a partly `untyped` value that is named after " +
      "its one known class, as `current_user` is after `User`, if that class lacks the method. It is not reported " +
      "at `lenient`. If the method does exist, declare it in an `.rbs` file, or add `# gloss:ignore unlikely-method`.",
    failing: { ".gloss.yml": lines("type_checking_strictness: default"), ...program("def shout(text) = text.upcsae") },
    fixed: { ".gloss.yml": lines("type_checking_strictness: default"), ...program("def shout(text) = text.upcase") },
  },
  "unlikely-variable": {
    summary: "A Rails class calls a method on an instance variable that none of your code assigns.",
    details:
      "Such a variable is nil, unless a gem sets it. In a model, a column is read with `title`, and not with " +
      "`@title`. It is not reported at `lenient`.",
    failing: railsApplication("class Book", "  def size = @title.size", "end"),
    fixed: railsApplication("class Book", "  def size = title&.size", "end"),
  },
  "unlikely-attribute": {
    summary: "A permitted parameter, or a name in SQL, looks like a misspelling of a model's attribute.",
    details:
      "For a parameter, the model is the one that the key of `require` or `expect` names; a slip there means that " +
      "the attribute is never set. SQL is read in the plain strings that `where`, `find_by`, `order`, `group` and " +
      "`pluck` are given. It is not reported at `lenient`.",
    failing: railsController("def book_params = params.require(:book).permit(:titel)"),
    fixed: railsController("def book_params = params.require(:book).permit(:title)"),
  },
  unchecked: {
    summary: "At `strict`, some code goes unchecked although no one wrote `untyped`.",
    details:
      "A method is called on a value whose type Gloss could not work out, or on an open class that does not declare it, or a loop never lets a variable's type settle. Give the value a type, declare the method in a signature, or write `untyped` to say that this is meant. Below `strict` it is not reported.",
    failing: {
      ".gloss.yml": lines("type_checking_strictness: strict"),
      ...program("nested = [1]", "3.times { nested = [nested] }"),
    },
    fixed: {
      ".gloss.yml": lines("type_checking_strictness: strict"),
      ...program("nested : Array[untyped] = [1]", "3.times { nested = [nested] }"),
    },
  },
  "revealed-type": {
    summary: "`reveal_type` shows the type of an expression.",
    details:
      "Use it to ask what Gloss knows of a value, and remove it afterwards. It builds to the expression alone, in " +
      "parentheses.",
    failing: program("sizes = reveal_type(%w[a bc].map(&:size))"),
    fixed: program("sizes = %w[a bc].map(&:size)"),
  },
} satisfies Record<string, Explanation>;
