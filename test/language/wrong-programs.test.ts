import { expect, test } from "vitest";
import { expectMarked, expectPrinted } from "./executable.js";

// Sources that once built, without a word, to programs that did something else.

test("a constant that holds a value is no type", () => {
  expectMarked({
    "src/a.gl": `LIMIT = 3
NAMES = %w[a b].freeze
MASK = LIMIT << 2
SAME = LIMIT
RATE : Float = 1 / 3.0
Text = String
def make_class = Class.new
Made = make_class
a : LIMIT = "a" # error: unknown-type
def b(names : Array[NAMES]) = names # error: unknown-type
def c : MASK? = nil # error: unknown-type
def d(a : SAME) = a # error: unknown-type
def e(a : RATE) = a # error: unknown-type
def f(a : Float::INFINITY) = a # error: unknown-type
def g(a : Text, b : Made) = a
`,
  });
});

test("a bar that may close a block's parameters does not swallow a value", () => {
  expectMarked({
    "src/a.gl": "p [1].map { | n : Integer | 2 | n } # error: syntax",
    "src/b.gl": "p [true].map { | n : bool | false | n } # error: syntax",
    "src/c.gl": "p [[1]].map { |n : Array[Integer]|[2]|n } # error: syntax",
    "src/d.gl": "p [1].map { | n : Integer | self | n } # error: syntax",
  });
  expectPrinted(
    {
      "src/main.gl": `p [1].map { |n : Integer| File::RDWR | n }
p [1].map { | n : Integer | nil | n }, [1].map { | n : 1 | 2 | n }, [1].map { | n : Integer | String | n }
`,
    },
    ["[3]", "[1]", "[1]", "[1]"],
  );
});

test("code that the lambda of `when .method` would trap is refused", () => {
  const inWhen = (argument: string, mark = " # error: syntax", then = "1") => `def f(text : String, prefix : String?)
  [1].each do
    case text
    when .start_with?(${argument}) then ${then}${mark}
    end
  end
end
`;
  expectMarked({
    "src/return.gl": inWhen("prefix || return"),
    "src/next.gl": inWhen("prefix || next"),
    "src/break.gl": inWhen("prefix || break"),
    "src/block.gl": inWhen("%w[a].map { |a| a.empty? ? (return 1) : a }.join"),
    "src/local.gl": inWhen('start = "a"', undefined, "start"),
    "src/own-next.gl": inWhen("%w[a].map { |a| next a }.join", ""),
    "src/own-return.gl": inWhen('-> { return "a" }.call', ""),
  });
});

test("members of an enum cannot share a value", () => {
  const messages = expectMarked({
    "src/a.gl": `enum Step
  First = 1
  Second # error: enum
end
enum Mode
  Read = 1 << 1
  Write = 1 << 2
  Both = Read | Write
  Six = 6.0 # error: enum
  Text = "a"
  Frozen = "a".freeze # error: enum
  Name = :a
  Word = /\\w/
  Same = /\\w/ # error: enum
  Pi = Math::PI
  Again = Math::PI # error: enum
end
`,
  });
  expect(messages[0]).toMatch(/^`Second` has the same value as `First`, 1, which is its position/);
});

test("a member that names another is a second name for it", () => {
  const source = `enum Level
  Info
  Fatal
  Default = Info
end
def sign(level : Level) : String
  case level
  when Level::Default then "i"
  when Level::Fatal then "!"
  end
end
puts sign(Level::Info), sign(Level::Default), sign(Level::Fatal)
`;
  expectPrinted({ "src/main.gl": source }, ["i", "i", "!"]);
});

test("a case cannot look for a member that `===` does not match", () => {
  const values = ["1..3", "(1..3).freeze", "/a/", "String", "->(a) { a }", "Regexp.new('a')", "SPAN", "span"];
  const sourceOf = (value: string, index: number) => `enum E${index}
  A = ${value}
  B = :b
end
def f${index}(e : E${index})
  case e # error: enum
  when E${index}::A then 1
  else 2
  end
  case e # error: enum
  in E${index}::B | E${index}::A then 1
  end
  case e
  when E${index}::B then 1
  else e == E${index}::A
  end
end
`;
  expectMarked({ "src/a.gl": `SPAN = 1..2\ndef span = 1..2\n${values.map(sourceOf).join("")}` });
});

test("a default's change to an earlier parameter's variable is kept", () => {
  const source = `class Direct
  def initialize(@a : Integer?, b = (@a ||= 5), c = @a, d = itself) = p([@a, b, c])
end
class ByCall
  def initialize(@n : Integer, first = bump, second = bump)
    p [@n, first, second]
  end

  def bump = @n += 1
end
class Reserved
  def initialize(@end: : Integer, more: (@end += 1))
    p [@end, more]
  end

  def binding = "mine"
end
Direct.new(nil)
ByCall.new(0)
Reserved.new(end: 1)
`;
  const inherited = `require_relative "base"
class Child < Base
  def initialize(@size : Integer, old = grow) = p(@size)
end
Child.new(1)
`;
  const base = "class Base\n  @size : Integer\n  def grow = @size *= 10\nend\n";
  expectPrinted({ "src/main.gl": source + inherited, "src/base.gl": base }, ["[5, 5, 5]", "[2, 1, 2]", "[2, 2]", "10"]);
});

test("a parameter that hides a method is a warning, if the method would give something else", () => {
  expectMarked({
    "src/a.gl": `class Page
  attr_reader :size, :path, :slug

  def initialize(@title : String, @size : Integer, @path : String, @kind : Symbol, @format : String, @slug : String)
    p title # error: hidden-method
    p size, kind, format, title(), self.title
    @path = File.expand_path(path)
    p path # error: hidden-method
    p slug # error: hidden-method
  end

  def retitle(@title : String, label = title) = label # error: hidden-method
  def rename(@title : String) = %w[a].each { |title| p title }
  def show(@p : Array[Integer]) = (p [0]) # error: hidden-method
  def fields(@title : String) = { title: } # error: hidden-method
  def shrink(@size : Integer) = size -1
  def title = @title.upcase
  def kind = @kind
end

class Draft < Page
  def slug = "draft"
end
`,
  });
});

test("the visibility of an overload is that of its method", () => {
  const source = `class A
  private overload def a(n : Integer) : Integer
  private overload def a(n : String) : String
  def a(n) = n

  protected overload def b(n : Integer) : void
  def b(n) = puts n

  private overload def c(n : Integer) : Integer
  private def c(n)
    n
  end

  private_class_method overload def self.d(n : Integer) : Integer
  def self.d(n) = n
end
p A.private_instance_methods(false).sort, A.protected_instance_methods(false), A.respond_to?(:d)
`;
  expectPrinted({ "src/main.gl": source }, ["[:a, :c]", "[:b]", "false"]);
  expectMarked({
    "src/a.gl":
      "class A\n  private overload def a(n : Integer) : Integer\n  def a(n) = n\nend\nA.new.a(1) # error: visibility",
    "src/b.gl": "class B\n  private overload def a(n : Integer) : Integer # error: syntax\n  public def a(n) = n\nend",
  });
});

test("a macro adds floats as Ruby does", () => {
  const source = "{% if true %}\np({{ [0.1, 0.2, 0.3].sum }} == [0.1, 0.2, 0.3].sum)\n{% end %}\n";
  expectPrinted({ "src/main.gl": source }, ["true"]);
});
