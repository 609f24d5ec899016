import { describe, expect, test } from "vitest";
import { printType } from "../../src/types/print.js";
import { program } from "./support.js";
import { runRuby } from "../support/rubies.js";

describe("ancestry", () => {
  test("is the order that Ruby gives", () => {
    const text = `
      module A; end; module B; include A; end; module P; end; module Q; prepend P; end; module E; end; module F; end
      class Base; include A; extend E; end
      class One < Base; include B, Q; end
      class Two < One; prepend E; include F; include B; end
      class Three; include A; include F; include B; singleton_class.prepend(P); class << self; include Q; end; end
      class Four < Base; end
      Four.include(F)
      Four.send(:extend, F)
      Five = Class.new(Two) { prepend F }`;
    const sides = ["One", "Two", "Three", "Four", "Five"].flatMap((name) => [`${name}#`, `${name}.`]);
    const script = `${text}
      [One, Two, Three, Four, Five].flat_map { [_1, _1.singleton_class] }.each do |side|
        own = side.ancestors.take_while { _1 != Object && _1 != Object.singleton_class }
        puts own.map { _1.inspect.sub("#<Class:", "").sub(">", ".") }.join(" ")
      end`;
    expect(sides.map(program(text).chain)).toEqual(runRuby(["-e", script]).stdout.trim().split("\n"));
  });

  test("a singleton side ends in Class or Module and the roots", () => {
    const { ancestry } = program("class A; end; module M; end");
    const names = (name: string) => ancestry(name).chain.flatMap((each) => (each.side === "instance" ? each.name : []));
    expect(names("A.")).toEqual(["Class", "Module", "Object", "Kernel", "BasicObject"]);
    expect(names("M.")).toEqual(["Module", "Object", "Kernel", "BasicObject"]);
    expect(names("M#")).toEqual(["M"]);
  });

  test("carries type arguments, matched by position", () => {
    const { chain, signature } = program({
      "a.rbs": `
        interface _Sink[X] def put: (X) -> void end
        class Box[T] include _Sink[Array[T]] end
        class Box[U] def map: [T] () { (U) -> T } -> Box[T] end
        class Ints < Box[Integer] end
        class Bare < Box end`,
    });
    expect(chain("Ints#")).toBe("Ints Box[Integer] _Sink[Array[Integer]]");
    expect(chain("Bare#")).toBe("Bare Box[untyped] _Sink[Array[untyped]]");
    expect(signature("Box#map")).toBe("[T_] () { (T) -> T_ } -> Box[T_]");
  });

  test("descendants are the subclasses, includers and extenders", () => {
    const { environment } = program(`
      module M; end; module N; include M; end
      class B; include N; end; class C < B; end; class A; extend M; end; class Other; end
      module H; def self.included(base) = base.extend(M); end; class D; include H; end`);
    expect(environment.descendants("M").map(({ name, side }) => `${name} ${side}`)).toEqual([
      "A singleton",
      "B instance",
      "C instance",
      "D singleton",
      "N instance",
    ]);
  });

  test("a cycle is reported, and the rest still answers", () => {
    const { problems, ancestry, method } = program(`class A < B; def a; end; end
      class B < A; end
      module M; include N; end
      module N; include M; alias x y; alias y x; end
      X = Y; Y = X; class C < X; end`);
    expect(problems()).toEqual([
      "1 cycle `A` is its own ancestor: A < B < A",
      "2 cycle `B` is its own ancestor: B < A < B",
      "3 cycle `M` is its own ancestor: M < N < M",
      "4 cycle `N` is its own ancestor: N < M < N",
    ]);
    expect(["A#", "B.", "M#", "C#"].map((name) => ancestry(name).incomplete)).toEqual([true, true, true, true]);
    expect(method("A#a")?.owner).toBe("A");
    expect(method("N#x")?.overloads[0].anyArguments).toBe(true);
  });

  test("too many levels are refused", () => {
    const text = Array.from({ length: 300 }, (_, index) => `class C${index} < C${index + 1}; end`).join("\n");
    const { ancestry, problems } = program(`${text}\nclass C300; end`);
    expect(ancestry("C0#").incomplete).toBe(true);
    expect(problems()[0]).toMatch(/^1 limit `C0` has more than 200 levels/);
  });
});

describe("constants", () => {
  const { environment, chain } = program({
    "a.rb": `
      module App
        class Models::User < Base; ROLE = 1; end
        class Error < Error; end
        Short = Models
        class Short::Post; end
        Models::LIMIT = 3
      end`,
    "b.rb": `
      class Error; end
      LEVEL = 0
      module App; LEVEL = 1; module Models; end; module Mix; MIXED = 1; end
        class Base; include Mix; LEVEL = 2; SHARED = 1; Pair = Struct.new(:a) { INNER = 1 }; end
      end`,
  });
  const find = (name: string, ...nesting: string[]) => environment.findConstant(name, nesting)?.name;

  test("a qualified definition finds its namespace in any file", () => {
    expect(chain("App::Models::User#")).toBe("App::Models::User App::Base App::Mix");
    expect(environment.ownConstantNames("App::Models").toSorted()).toEqual(["LIMIT", "Post", "User"]);
  });

  test("lexical scopes come before ancestors, and those before the top level", () => {
    expect(find("LEVEL", "App::Models::User", "App")).toBe("App::LEVEL");
    expect(find("LEVEL", "App::Models::User")).toBe("App::Base::LEVEL");
    expect(find("MIXED", "App::Models::User")).toBe("App::Mix::MIXED");
    expect(find("LEVEL", "App::Models")).toBe("LEVEL");
    expect(find("ROLE", "App")).toBeUndefined();
    expect(find("INNER", "App::Base")).toBe("App::Base::INNER");
  });

  test("`A::B` does not reach the top level", () => {
    expect(environment.findConstantIn("App::Models::User", "SHARED")?.owner).toBe("App::Base");
    expect(environment.findConstantIn("App::Base", "String")).toBeUndefined();
  });

  test("a class is not its own superclass, and an alias holds its module", () => {
    expect(chain("App::Error#")).toBe("App::Error Error");
    expect(printType(environment.findConstantIn("App", "Short")!.type!)).toBe("singleton(App::Models)");
    expect(environment.findConstantIn("App", "LEVEL")?.assignments).toHaveLength(1);
  });
});

describe("openness", () => {
  test.each([
    ["def method_missing(*) = 1", true, false],
    ["def self.method_missing(*) = 1", false, true],
    ["NAMES.each { |name| define_method(name) {} }", true, false],
    ["attr_reader(*NAMES)", true, false],
    ['alias_method "#{1}", :a', true, false],
    ["class_eval 'def a; end'", true, false],
    ["NAMES.each(&method(:attr_reader))", true, false],
    ["class_eval CODE", true, true],
    ["singleton_class.define_method(NAME) {}", false, true],
    ["def self.flag(name) = define_method(name) {}", true, false],
    ["extend Macros", true, false],
    ["has_many :posts", true, false],
    ["def self.build(name) = Builder.run(self, name); build :a", true, true],
    ["include Unknown", true, true],
    ["extend Unknown", false, true],
    ["def self.option(name) = name; option :a", false, false],
    ["attr_reader :a; private_constant :B; puts 1; define_method(:b) {}; %w[a].each { |x| x }", false, false],
  ])("%s", (body, instance, singleton) => {
    const { ancestry } = program(`
      module Macros; def flag(name) = attr_reader(name); end
      class A; ${body}; end; class B < A; end`);
    expect(["A#", "A.", "B#", "B."].map((name) => ancestry(name).open)).toEqual([
      instance,
      singleton,
      instance,
      singleton,
    ]);
  });

  test("what an unknown superclass may override takes any call", () => {
    const { signature, method } = program("class A < Gem::Unknown; def own(a) = 1; end");
    expect(signature("A#initialize")).toMatch(/\| \(\?\)/);
    expect(method("A.select")?.visibility).toBe("public");
    expect(signature("A#own")).toBe("(untyped a) -> untyped");
  });

  test("constants", () => {
    const text = `
      class Plain; end; class Missing; def self.const_missing(name) = 1; end; class Child < Missing; end
      module Set1; const_set(NAME, 1); end; module Set2; const_set(:ONE, 1); autoload :Two, "two"; end
      module Rack; end; class Implied::Inner; end`;
    const open = (...untyped: string[]) =>
      ["Object", "Plain", "Missing", "Child", "Set1", "Set2", "Rack", "Implied"].filter((name) =>
        program(text, untyped).environment.hasOpenConstants(name),
      );
    expect(open()).toEqual(["Missing", "Child", "Set1", "Implied"]);
    expect(open("rack/utils")).toEqual(["Object", "Missing", "Child", "Set1", "Rack", "Implied"]);
    expect(program(text).environment.ownConstantNames("Set2")).toEqual(["ONE", "Two"]);
  });
});

describe("types", () => {
  test("unknown names and wrong counts are reported wherever they are written", () => {
    const { problems } = program({
      "a.gl": `class Box[T]
        @items : Array[Strnig]
        def put(item : T, other : U) : Boolean
          count : Intger = 1
          [item].each { |each : Box[T, T] | each }
        end
        def self.of[V](item : V) : Hash[V]; end
        type Loop = Loop | nil
        type Tree = Array[Tree] | Box::Tre
      end`,
    });
    expect(problems()).toEqual([
      "2 unknown-type unknown type `Strnig`; did you mean `String`?",
      "3 unknown-type unknown type `U`",
      "3 unknown-type unknown type `Boolean`; did you mean `bool`?",
      "4 unknown-type unknown type `Intger`; did you mean `Integer`?",
      "5 unknown-type `Box` takes 1 type argument, as in `Box[T]`, but is given 2",
      "7 unknown-type `Hash` takes 2 type arguments, as in `Hash[K, V]`, but is given 1",
      expect.stringMatching(/^8 cycle the type `Box::Loop` is defined as itself/),
      "9 unknown-type unknown type `Box::Tre`; did you mean `Box::Tree`?",
    ]);
  });

  test("a name may come from an untyped gem only where constants are open", () => {
    const texts = { "a.rbs": "class A\ndef a: (Rack::Request) -> A::Nope\nend" };
    expect(program(texts).problems()).toHaveLength(2);
    expect(program(texts, ["rack"]).problems()).toEqual(["2 unknown-type unknown type `A::Nope`"]);
  });

  test("an enum is an alias for its members", () => {
    const { environment, signature } = program({
      "a.gl": 'enum Lang\n  R = "Ruby"\n  Other\nend\ndef f(lang : Lang, r : Lang::R) : boolish = 1',
    });
    expect(printType(environment.alias("Lang")!.body)).toBe("Lang::R | Lang::Other");
    expect(environment.alias("Lang")!.body.members.map(({ value }) => printType(value))).toEqual(['"Ruby"', "1"]);
    expect(environment.findConstantIn("Lang", "R")?.type?.kind).toBe("enumMember");
    expect(signature("Object#f")).toBe("(Lang lang, Lang::R r) -> top");
  });

  test("`use` clauses, module aliases, defaults and bounds", () => {
    const { signature, problems } = program({
      "a.rbs": `use Deep::Inner as Near, Deep::*
        module Deep class Inner end class Other[A, B = Array[A]] end end
        class Old = Deep::Inner
        class Node[T < Node[T]] def f: (Near, Other[String], Old, singleton(Old)) -> T end`,
    });
    expect(problems()).toEqual([]);
    expect(signature("Node#f")).toBe(
      "(Deep::Inner, Deep::Other[String, Array[String]], Deep::Inner, singleton(Deep::Inner)) -> T",
    );
  });
});
