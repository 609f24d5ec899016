import { describe, expect, test } from "vitest";
import { printSignature, printType } from "../../src/types/print.js";
import { program } from "./support.js";

const ANY = "(?) ?{ (?) -> untyped } -> untyped";

describe("a def", () => {
  test.each([
    [
      "(a, b = 1, *c, d, e:, f: 1, **g)",
      "(untyped a, ?untyped b, *untyped c, untyped d, e: untyped, ?f: untyped, **untyped g) -> untyped",
    ],
    ["(...)", ANY],
    ["(a, ...)", "(untyped a, *untyped, **untyped) ?{ (?) -> untyped } -> untyped"],
    ["((a, b), **nil)", "(untyped) -> untyped"],
    ["() yield", "() ?{ (?) -> untyped } -> untyped"],
    ["() super", "() ?{ (?) -> untyped } -> untyped"],
    ["(a : String, *b : Integer) : bool", "(String a, *Integer b) -> bool"],
    ["[T < Comparable](a : T, & : (T) -> void) : T", "[T < Comparable] (T a) { (T) -> void } -> T"],
    ["(&block : Callback?)", "() ?{ (String) -> void } -> untyped"],
  ])("def f%s", (head, expected) => {
    const text = `type Callback = ^(String) -> void\nclass A\n  def f${head}\n  end\nend`;
    expect(program({ "a.gl": text }).signature("A#f")).toBe(expected);
  });

  test("`initialize` is private and void, and says what it may replace", () => {
    const { method, signature } = program("class A; def initialize(a) = (@a, @b = a; @c ||= 1; @@d = 1); end");
    expect(method("A#initialize")).toMatchObject({ visibility: "private", assigns: ["@a", "@b"] });
    expect(signature("A#initialize")).toBe("(untyped a) -> void");
    expect(method("A.new")).toBeUndefined();
  });

  test("overload lines are what callers see", () => {
    const { signature, body } = program({
      "a.gl": "overload def f(a : String) : String\noverload def f(a : Integer) : Integer\ndef f(a) = a",
    });
    expect(signature("Object#f")).toBe("(String a) -> String | (Integer a) -> Integer");
    expect(printSignature(body("def f")!.implementation!)).toBe("(untyped a) -> untyped");
  });

  test("takes the project's signature, but not a library's", () => {
    const { signature, body, method } = program({
      "a.rb": "class A; def mine(x) = x; def theirs(x, y) = x; end; module M; module_function def fn(x) = x; end",
      "a.rbs": "class A def mine: (String) -> String end module M def self.fn: (Integer) -> void end",
      "library.rbs": "class A def theirs: (String) -> String %a{implicitly-returns-nil} def other: () -> Integer end",
    });
    expect(signature("A#mine")).toBe("(String) -> String");
    expect(method("A#mine")?.definition).toEqual({ file: "a.rb", offset: 9 });
    expect([body("def mine"), body("def theirs"), body("def fn")].map((each) => each?.hasSignature)).toEqual([
      true,
      false,
      true,
    ]);
    expect(signature("A#theirs")).toBe("(untyped x, untyped y) -> untyped");
    expect(signature("A#other")).toBe("() -> Integer?");
  });

  test("built-in methods win over a library's, whose `| ...` overloads are added", () => {
    const { signature } = program({
      "library.rbs": `class Array[Item] def size: () -> String def extra: () -> Item def empty?: (Item) -> nil | ... end`,
    });
    expect(signature("Array#size")).toBe("() -> Integer");
    expect(signature("Array#empty?")).toMatch(/^\(\w+\) -> nil \| \(\) -> bool$/);
    expect(signature("Array#extra")).not.toContain("Item");
  });

  test("a later one replaces it, unless either may be the one that runs", () => {
    const { signature } = program(`class A
      def a(x) = 1; def a = 2
      if RUBY_VERSION > "3" then def b(x) = 1 else def b = 2 end
      def c = 1; remove_method :c
      undef to_s
    end`);
    expect(signature("A#a")).toBe("() -> untyped");
    expect(signature("A#b")).toBe("() -> untyped | (untyped x) -> untyped");
    expect([signature("A#c"), signature("A#to_s")]).toEqual([undefined, undefined]);
  });

  test("`after` continues as `super` does", () => {
    const { environment } = program(
      "module P; def f; end; end; class A; def f; end; end; class B < A; prepend P; def f; end; end",
    );
    const next = (name: string) =>
      environment.findMethod("B", "instance", "f", { name, side: "instance" })?.method.owner;
    expect(["P", "B", "A"].map(next)).toEqual(["B", "A", undefined]);
  });
});

test("visibility in all its forms", () => {
  const { method } = program(`
    def top; end
    class Base; def inherited_one; end; end
    class A < Base
      def a; end
      private def b; end
      private attr_accessor :c
      def d; end; def e; end
      protected :d, "e"
      private [:inherited_one]
      private_class_method def self.f; end
      private_class_method :new
      class << self; private; def g; end; end
      def h; end
      private
      def i; end; attr_reader :j; define_method(:k) {}; alias l a
      def self.m; end
      public
      def n; end
    end
    module M; def a; end; module_function :a; module_function; def b; end; end`);
  const names = (visibility: string) =>
    "Object#top Base#inherited_one A#inherited_one A#a A#b A#c A#c= A#d A#e A.f A.new A.g A#h A#i A#j A#k A#l A.m A#n M#a M.a M#b M.b"
      .split(" ")
      .filter((name) => method(name)?.visibility === visibility)
      .join(" ");
  expect(names("public")).toBe("Base#inherited_one A#a A#h A#l A.m A#n M.a M.b");
  expect(names("protected")).toBe("A#d A#e");
  expect(names("private")).toBe("Object#top A#inherited_one A#b A#c A#c= A.f A.new A.g A#i A#j A#k M#a M#b");
});

describe("idioms", () => {
  test("an alias names the method as it was", () => {
    const { signature } = program(`
      class Base; def f(a, b) = 1; end
      class A < Base
        alias old_f f; def f = 1
        def g(a) = 1; alias_method :old_g, :g; def g = 1
        def initialize(x) = 1
        class << self; alias [] new; end
      end`);
    expect(signature("A#old_f")).toBe("(untyped a, untyped b) -> untyped");
    expect(signature("A#old_g")).toBe("(untyped a) -> untyped");
    expect(signature("A.[]")).toBe("(untyped x) -> instance");
  });

  test("Data and Struct", () => {
    const { signature, environment, method } = program({
      "a.gl": `
        Point = Data.define(x : Integer, y : Integer)
        class Loose < Point; def initialize(x:, y: 0) = super; end
        Pair = Struct.new(:a, :b) { def sum = a + b }
        class Named < Struct.new(:name, keyword_init: true); end
        class Custom < Pair; def initialize(only) = super(only, only); end
        Computed = Struct.new(*NAMES)`,
    });
    expect(signature("Point.new")).toBe("(Integer x, Integer y) -> instance | (x: Integer, y: Integer) -> instance");
    expect(signature("Point#with")).toBe("(?x: Integer, ?y: Integer) -> self");
    expect(signature("Point#deconstruct")).toBe("() -> [Integer, Integer]");
    expect(method("Point#x=")).toBeUndefined();
    expect(signature("Loose.new")).toMatch(/^\(untyped x, \?untyped y\).* \| \(x: untyped, \?y: untyped\)/);
    expect(signature("Pair.[]")).toBe("(?untyped a, ?untyped b) -> instance | (?a: untyped, ?b: untyped) -> instance");
    expect(method("Pair#a=")).toMatchObject({ owner: "Pair", attribute: true });
    expect(signature("Named.new")).toBe("(?name: untyped) -> instance");
    expect(signature("Custom.new")).toMatch(/^\(untyped only\)[^|]*$/);
    expect(signature("Computed.new")).toMatch(/^\(\?\)/);
    expect(environment.module("Custom")?.members).toEqual(["a", "b"]);
  });

  test("hooks", () => {
    const { method } = program(`
      module Hook
        def self.included(base)
          base.extend(ClassMethods)
          base.class_eval { attr_reader :evaluated; def self.also; end }
        end
        module ClassMethods; def find; end; end
      end
      module Concerned
        extend ActiveSupport::Concern
        included { def from_block; end }
        class_methods { def scoped; end }
      end
      module Extension; def self.extended(base) = base.include(Comparable); end
      class A; include Hook, Concerned; extend Extension; end
      class B < A; end`);
    const names = ["B.find", "B#evaluated", "B.also", "B#from_block", "B.scoped", "B#clamp"];
    expect(names.filter(method)).toEqual(names);
    expect(["Hook.find", "B#find"].filter(method)).toEqual([]);
  });

  test("Forwardable takes the target's types where they are written", () => {
    const { signature } = program({
      "a.gl": `class A
        extend Forwardable
        @items : Array[String]
        def_delegators :@items, :size, :clear
        def_delegator :@other, :push, :add
        delegate [:x, :y] => :point
        delegate :name, to: :user, prefix: true
      end`,
    });
    expect(signature("A#size")).toBe("() -> Integer");
    expect(signature("A#clear")).toBe("() -> Array[String]");
    expect(["A#add", "A#x", "A#y", "A#user_name"].map(signature)).toEqual([ANY, ANY, ANY, ANY]);
  });

  test("where each body stands", () => {
    const { body } = program(`
      module M
        class A
          class << self; def one; end; end
          define_method(:two) { |x| x }
          Pair = Struct.new(:a) do def three; end end
          configure do def four; end end
        end
        def A.five; end
        refine(String) { def six; end }
        Class.new { def seven; end }
      end`);
    const at = (start: string) => `${body(start)?.owner} ${body(start)?.self} ${body(start)?.scope.nesting}`;
    expect(
      ["class A", "class <<", "def one", "{ |x|", "def three", "def four", "def A.", "def six", "def seven"].map(at),
    ).toEqual([
      "M::A singleton M::A,M",
      "M::A singletonClass M::A,M",
      "M::A singleton M::A,M",
      "M::A instance M::A,M",
      "M::A::Pair instance M::A,M",
      "M::A unknown M::A,M",
      "M::A singleton M",
      "String instance M",
      "M unknown M",
    ]);
  });
});

describe("variables", () => {
  test("a written type wins, in terms of the asking class", () => {
    const { variable, signature } = program({
      "a.gl": `class Box[T]
          @wide : T?
          attr_accessor :wide
          attr_reader label : String
          def initialize(@wide : T, @item : T); end
        end
        class Ints < Box[Integer]; end`,
    });
    expect(["@wide", "@item", "@label"].map((name) => printType(variable(`Ints#${name}`)!.type!))).toEqual([
      "Integer?",
      "Integer",
      "String",
    ]);
    expect(signature("Box#wide=")).toBe("(T?) -> T?");
  });

  test("assignments come from every class that shares the object", () => {
    const { variable } = program(`
      @a = :top
      module M; def reset = @a = nil; end
      class A; @a = :singleton; attr_writer :b; def initialize = (@a = 1; $g = 1); def set = instance_variable_set(:@c, 1); end
      class B < A; include M; def other = (@a = 2.0; @d = 1); end
      class Unrelated; def initialize = @a = "x"; end`);
    expect(variable("A#@a")).toMatchObject({ owner: "A", initialized: true, assignedElsewhere: false });
    expect(["A#@a", "M#@a", "A.@a", "Object#@a", "A#$g"].map((name) => variable(name)?.assignments.length)).toEqual([
      3, 3, 1, 1, 1,
    ]);
    expect(["A#@b", "A#@c"].map((name) => variable(name)?.assignedElsewhere)).toEqual([true, true]);
    expect(variable("A#@d")?.initialized).toBe(false);
    expect(variable("A#@missing")).toBeUndefined();
  });
});
