import { program, type Explanation } from "./explanation.js";

/** Codes for code that goes against a written type. */
export const CONTRADICTION_CODES = {
  "unknown-type": {
    summary: "An annotation names a type that does not exist.",
    details:
      "Gloss looks up the name of a type as Ruby looks up a constant. A library's types are known once a file " +
      "requires it, or `libraries` lists it. A constant that holds a value, such as a number, is not a type.",
    failing: program('name : Strng = "Ada"'),
    fixed: program('name : String = "Ada"'),
  },
  cycle: {
    summary: "A class, mixin or type alias is defined in terms of itself.",
    details: "An alias may refer to itself only from inside another type, such as an array or a hash.",
    failing: program("type Tree = Integer | Tree"),
    fixed: program("type Tree = Integer | Array[Tree]"),
  },
  "assignment-type": {
    summary: "A value does not fit the type of its variable.",
    details: "An annotation holds for every later assignment. Convert the value, or widen the annotation.",
    failing: program("port : Integer = 80", 'port = "8080"'),
    fixed: program("port : Integer = 80", 'port = Integer("8080")'),
  },
  "return-type": {
    summary: "A method returns something other than its declared type.",
    details: "Every `return` and the last expression must fit. An `if` without an `else` can give `nil`.",
    failing: program("def label(count : Integer) : String", "  count", "end"),
    fixed: program("def label(count : Integer) : String", "  count.to_s", "end"),
  },
  "argument-type": {
    summary: "An argument does not fit its parameter.",
    details:
      "If the argument has a union type, such as `String | Integer`, every member must fit. At `lenient`, a call to " +
      "a library is reported only if no member does.",
    failing: program("def double(n : Integer) = n * 2", "", 'double("21")'),
    fixed: program("def double(n : Integer) = n * 2", "", 'double("21".to_i)'),
  },
  "argument-count": {
    summary: "A call has too many or too few arguments.",
    details: "Ruby would raise ArgumentError. Methods without annotations are checked for this too.",
    failing: program("def area(width, height) = width * height", "", "area(3)"),
    fixed: program("def area(width, height) = width * height", "", "area(3, 4)"),
  },
  keyword: {
    summary: "A keyword argument is missing or unknown.",
    details: "Ruby would raise ArgumentError. A method with a `**rest` parameter takes any keyword.",
    failing: program('def connect(host:, port: 80) = "#{host}:#{port}"', "", 'connect(host: "localhost", prot: 8080)'),
    fixed: program('def connect(host:, port: 80) = "#{host}:#{port}"', "", 'connect(host: "localhost", port: 8080)'),
  },
  "block-type": {
    summary: "A block is missing or does not fit.",
    details:
      "The block must accept what the method yields, and return what the method expects. To make a block optional, " +
      "write its type as `((A) -> B)?`.",
    failing: program("def title(&block : () -> String) = block.call.upcase", "", "title { 42 }"),
    fixed: program("def title(&block : () -> String) = block.call.upcase", "", 'title { "forty-two" }'),
  },
  "frozen-mutation": {
    summary: "A frozen value is changed.",
    details:
      "Ruby would raise FrozenError. A tuple such as `{1, 2}` is frozen, and so is a string literal unless " +
      '`frozen_string_literals` is off. Use `+""` or `dup` for a copy that can change.',
    failing: program('text = ""', 'text << "more"'),
    fixed: program('text = +""', 'text << "more"'),
  },
  abstract: {
    summary: "An abstract class is instantiated, or a class lacks a method that it must have.",
    details:
      "An abstract or sealed class has no `new`. A class that is not abstract must define every abstract method " +
      "that it inherits, and every method of the interfaces that it names, as in `class Cat : Named`.",
    failing: program("abstract class Shape", "  abstract def area : Float", "end", "", "class Dot < Shape", "end"),
    fixed: program(
      "abstract class Shape",
      "  abstract def area : Float",
      "end",
      "",
      "class Dot < Shape",
      "  def area : Float = 0.0",
      "end",
    ),
  },
  override: {
    summary: "An `override def` overrides nothing, or does not fit the inherited method.",
    details:
      "It must accept every call that the inherited method accepts, and its result must fit that method's return " +
      "type.",
    failing: program(
      "class Animal",
      '  def sound : String = ""',
      "end",
      "",
      "class Dog < Animal",
      '  override def suond : String = "woof"',
      "end",
    ),
    fixed: program(
      "class Animal",
      '  def sound : String = ""',
      "end",
      "",
      "class Dog < Animal",
      '  override def sound : String = "woof"',
      "end",
    ),
  },
  assertion: {
    summary: "An assertion or a guard claims a type that the value cannot have.",
    details:
      "`(value : T)` tells Gloss a type that it cannot work out. It converts nothing, so the value must be able to " +
      "have that type. The same holds for the subject of a guard such as `value is String`.",
    failing: program('count = ("3" : Integer)'),
    fixed: program('count = Integer("3")'),
  },
} satisfies Record<string, Explanation>;
