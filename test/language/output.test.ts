import { describe, expect, test } from "vitest";
import { tempProject } from "../support/temp-project.js";
import { erase, parser, runners } from "./support.js";

const NOT_IMPLEMENTED = (name: string) => `raise(NotImplementedError, "#{self.class} must implement #${name}")`;

/** Gloss, and the Ruby that it builds to. */
const FORMS: Record<string, [gloss: string, ruby: string][]> = {
  variables: [
    ["count : Integer = 0 # note", "count = 0 # note"],
    [
      "A::B : Integer = 1; $g : String? = nil; @a : [] = []; @@b : bool = true",
      "A::B = 1; $g = nil; @a = []; @@b = true",
    ],
    ["@name : String # note\n@age: Integer\nlocal : Integer\n1", "# note\n\n\n1"],
    ["x : Integer ||= 1", "x ||= 1"],
    ["x : Integer = y : Integer = 2", "x = y = 2"],
    ["x\t:\tArray[Integer]=1, 2", "x=1, 2"],
    ["while line : String? = gets do end", "while line = gets do end"],
    ["x : String = <<~A\n  a : String = 1\nA\n", "x = <<~A\n  a : String = 1\nA\n"],
    ["x : Hash[\n  String, # key\n  Integer\n] = {}", "x =\n  # key\n\n{}"],
    [`x : "a" | 'b' | :c | :"d e" | :[]= | -1 | nil = 1`, "x = 1"],
    ["x : ^(Integer) { (String) -> void } -> void = f", "x = f"],
    ['x : { if: String, ?end: Integer, "a" => {A, B} } = {}', "x = {}"],
    ["@a : Foo\n[1].first\n@b : Foo\n(1).abs\n@c : Foo\n::X.y", "\n[1].first\n\n(1).abs\n\n::X.y"],
    ["größe : Été = 1; Ça : 文字 = 2", "größe = 1; Ça = 2"],
  ],
  methods: [
    [
      "def f(a : String, b : Integer = 1, *c : A, d: : B, e: : C = 3, **g : D) : E\nend",
      "def f(a, b = 1, *c, d:, e: 3, **g)\nend",
    ],
    ["def size : Integer = @items.size", "def size = @items.size"],
    ["def show(text : String) : void = puts text", "def show(text) = puts text"],
    ["def empty? : bool = true\ndef save! : void; end", "def empty? = true\ndef save!; end"],
    ["def []=(i : Integer, v : T) : T; end\ndef -@ : A = 1", "def []=(i, v); end\ndef -@ = 1"],
    ["def class : A = 1\ndef self.end : A = 1", "def class = 1\ndef self.end = 1"],
    ["def f a : Integer, b : String\nend", "def f a, b\nend"],
    ["def f(if: : String, end: : Integer = 1)\nend", "def f(if:, end: 1)\nend"],
    [
      "def f(\n  a : A, # one\n  b: : B = 2 # two\n) : void # three\nend",
      "def f(\n  a, # one\n  b: 2 # two\n) # three\nend",
    ],
    ["def f(a : Integer |\n  nil, b : String)\nend", "def f(a,\n  b)\nend"],
    ["def f(a : A, ...) : B = g(...)", "def f(a, ...) = g(...)"],
    ["def f(* : A, ** : B); end", "def f(*, **); end"],
    ["def f((a : A, b : B)) = 1", "def f((a, b)) = 1"],
    ["private_class_method def self.f(a : A) : void = nil", "private_class_method def self.f(a) = nil"],
    [
      "def f : A\n  -1\nend\ndef g : A\n  [1]\nend\ndef h : (A)\n  -> {}\nend",
      "def f\n  -1\nend\ndef g\n  [1]\nend\ndef h\n  -> {}\nend",
    ],
    ["def f[T < Comparable, U](a : T) : U? = 1\ndef [][T](a : T) = a", "def f(a) = 1\ndef [](a) = a"],
    ["def f(a : A, error_class: KeyError, max: LIMIT); end", "def f(a, error_class: KeyError, max: LIMIT); end"],
  ],
  blocks: [
    ["def f(&block : ((String) -> void)?) : self\nend", "def f(&block)\nend"],
    ["def f(& : (String) -> void) : void = yield(1)", "def f = yield(1)"],
    ["def f(a, & : () -> void)\n  yield\nend", "def f(a)\n  yield\nend"],
    ["def f(& : () -> void) = g(&)", "def f(&) = g(&)"],
    ["->(x : A = 1, *r : B, k: : C = 2, &b : () -> void) { x }", "->(x = 1, *r, k: 2, &b) { x }"],
    ["-> x : Integer { x }", "-> x { x }"],
    ["f { |(a : A, b : B), i : Integer?| a }", "f { |(a, b), i| a }"],
    ["f { |x : A | nil, y : :a | :b| x }", "f { |x, y| x }"],
    ["f { |x : A | nil=1| x }", "f { |x=1| x }"],
    ["f { |x : A|B| x }", "f { |x| x }"],
    ["f { |x : A | B; y| x }", "f { |x; y| x }"],
    ["f { |x : 1 | -1 | 'a' | int | ^() -> void| x }", "f { |x| x }"],
    ["f do |\n  x : A | B,\n  y : C | D\n|\nend", "f do |\n  x,\n  y\n|\nend"],
    ["f { |x : A| B | C }", "f { |x| B | C }"],
    ["f { | x : A | puts x }", "f { | x | puts x }"],
    ["f do | x : A |\n  g { |y| y }\nend", "f do | x |\n  g { |y| y }\nend"],
    ["f do | x : A |\n  B | x\nend", "f do | x |\n  B | x\nend"],
    ["f do | x : A | g do |y| y end end", "f do | x | g do |y| y end end"],
  ],
  "parameters that assign": [
    ["def f(@a : A, @b = 0, @@c) # note\n  1\nend", "def f(a, b = 0, c); @a = a; @b = b; @@c = c # note\n  1\nend"],
    ["def f(@a) end", "def f(a); @a = a; end"],
    ["def f(@a) : void = puts a", "def f(a) = (@a = a; puts a)"],
    ["def f @a, @b:\nend", "def f a, b:; @a = a; @b = b\nend"],
    ["def f(*@a : A, **@b : B, &@c : () -> void); end", "def f(*a, **b, &c); @a = a; @b = b; @c = c; end"],
    ["def f(@a, b = @a + 1); end", "def f(a, b = a + 1); @a = a; end"],
    ["def f(@log = log.dup); end", "def f(log = log().dup); @log = log; end"],
    ["def f(@log = Rails.log); end", "def f(log = Rails.log); @log = log; end"],
  ],
  members: [
    ["attr_accessor name : String?,\n  # note\n  age : Integer", "attr_accessor :name,\n  # note\n  :age"],
    ["private attr_reader(:a : A, :b, next : B, end : C)", "private attr_reader(:a, :b, :next, :end)"],
    ["P = Struct.new(x : A, keyword_init: true)", "P = Struct.new(:x, keyword_init: true)"],
    ["class P < Data.define(x : A, y : B); end", "class P < Data.define(:x, :y); end"],
    ["P = Data\n  .define(x : A)", "P = Data\n  .define(:x)"],
  ],
  declarations: [
    [
      'enum A\n  B = "b"\n  C # note\n  def self.d : A = B\n  E\nend',
      'module A\n  B = "b"\n  C = 1 # note\n  def self.d = B\n  E = 2\nend',
    ],
    ["enum A::Été; Ça; B; end", "module A::Été; Ça = 0; B = 1; end"],
    [
      "abstract class A\n  private abstract def b : B # note\nend",
      `class A\n  private def b = ${NOT_IMPLEMENTED("b")} # note\nend`,
    ],
    ["abstract def b=(v : B)", 'def b=(v); raise NotImplementedError, "#{self.class} must implement #b="; end'],
    ["private override def f : A = 1", "private def f = 1"],
    ["class A[out T, U < B = C] < Hash[T, U?]; end", "class A < Hash; end"],
    [
      "module Été[T]\n  include Enumerable[[T, T]], Comparable\nend",
      "module Été\n  include Enumerable, Comparable\nend",
    ],
    ["class A[T]; end\nclass B < A[Integer]; end", "class A; end\nclass B < A; end"],
    [
      "class M < ActiveRecord::Migration[7.0]; def f : A; end; end",
      "class M < ActiveRecord::Migration[7.0]; def f; end; end",
    ],
    ["type Été = nil\n  | bool # note\n  | Array[Été]\nf", "\n  # note\n\nf"],
    ["class A; type Pair[T] = [T, T]; end", "class A; end"],
    [
      "interface A[T]\n  # note\n  include B[T]\n  attr_reader c : C\n  def <<(x : T) : self\nend\nf",
      "\n  # note\n\n\n\n\nf",
    ],
    ["overload def f(a : A) : A\nprivate overload def f(a : B) : B\nprivate def f(a) = a", "\n\nprivate def f(a) = a"],
  ],
  expressions: [
    ['x = {1, "a"}; y = {x}', 'x = [1, "a"].freeze; y = [x].freeze'],
    ["x = {*a, {2, 3}, {b: 1}}", "x = [*a, [2, 3].freeze, {b: 1}].freeze"],
    ["f 1, {1, 2}, a: {3, 4}", "f 1, [1, 2].freeze, a: [3, 4].freeze"],
    ["def f\n  return {1, 2} if a\n  {3, 4}\nend", "def f\n  return [1, 2].freeze if a\n  [3, 4].freeze\nend"],
    ["f {{_1, 1}}", "f {[_1, 1].freeze}"],
    ['(f(a) : Hash[A, B]).keys; "#{(a ? b : c : C)}"', '(f(a)).keys; "#{(a ? b : c)}"'],
    [
      "case x\nwhen .a?,\n  .b(1).c, 3 then 1\nend",
      "case x\nwhen ->(value) { value.a? },\n  ->(value) { value.b(1).c }, 3 then 1\nend",
    ],
    ["case x when .eql?(value) then 1 end", "case x when ->(subject) { subject.eql?(value) } then 1 end"],
    ["def f\n  g { next(a : A) }\n  return(a + 1 : A) if b\nend", "def f\n  g { next(a) }\n  return(a + 1) if b\nend"],
    ["def f\n  (a : A)\nend", "def f\n  (a)\nend"],
    ["t.[](k) = 1; t.[](a).[](b, c) ||= t.[](d)", "t[k] = 1; t.[](a)[b, c] ||= t.[](d)"],
    ["reveal_type(x).y; reveal_type x + 1", "(x).y; (x + 1)"],
  ],
};

/** Ruby that resembles Gloss, or that tree-sitter-ruby misreads. */
const PLAIN_RUBY = [
  "c ? a : B; c ? x : Y = 1; (a.b? ? c : D); (x.nil?? a : B)",
  "x = c ?\n  a :\n  B",
  "x = c \\\n  ? a\n  : B",
  "enum :status, [:a]; enum status: [1]; enum(A); a.enum A",
  "interface = type = abstract = override = overload = 1",
  "type A\ntype A, null: false\ntype(A = 1)\ninterface A, b: 1",
  "abstract(def a; end); override(def a; end)",
  "class A < Array.[](String); end; self.reveal_type(1)",
  "def f(a: String); end",
  `"a : B = 1 {% if a %} {{b}}"; /a : B/; %w[a : B]; 'a : B' # a : B = 1`,
  "<<~A\n  a : B = 1\n  #{<<~B}\n    b : C = 2\n  B\nA",
  "=begin\na : B = 1\n=end",
  'n = 1; n -1; n /2; a = []; a [0]; "a".dup<<"b"',
  "h[key: 1] = 2; def f(&) = ->(&) { g(&) }",
  "f { {a: 1} }; x = {}; y = {a => b}",
];

describe.each(Object.entries(FORMS))("%s", (_, forms) => {
  test.each(forms)("%j", (gloss, ruby) => {
    expect(erase(gloss)).toBe(ruby);
    expect(erase(gloss.replaceAll("\n", "\r\n"))).toBe(ruby.replaceAll("\n", "\r\n"));
  });
});

test.each(PLAIN_RUBY)("%j is left alone, also between annotations", (ruby) => {
  expect(erase(`${ruby}\n`)).toBe(`${ruby}\n`);
  expect(erase(`u : U = 1\n${ruby}\nv : V = 2\n`)).toBe(`u = 1\n${ruby}\nv = 2\n`);
});

test("a .rb file has no Gloss in it", () => {
  const ruby = "enum A\ntype B = 1\noverride def f; end\nreveal_type(1)\n";
  expect(parser.parse("a.rb", ruby, { language: "ruby" })).toMatchObject({ ruby, diagnostics: [] });
});

test("named_tuples freezes only literals whose keys are all labels", () => {
  const rest = "; f a: 1; y = {a => 1}; z = {**x, a: 1}; w = {}; {a: 1}.freeze";
  expect(erase(`x = { a: {"b": 1} }${rest}`, true)).toBe(`x = { a: {"b": 1}.freeze }.freeze${rest}`);
});

test.each(runners)("Ruby $version compiles every output", ({ run }) => {
  const outputs = Object.values(FORMS).flatMap((forms) => forms.map(([, ruby]) => ruby));
  const project = tempProject({ outputs: outputs.join("\0") });
  const compile =
    'p File.read(ARGV[0], encoding: "UTF-8").split("\\0").each { RubyVM::InstructionSequence.compile(_1) }.size';
  expect(run(["-W0", "-e", compile, project.path("outputs")])).toEqual({
    status: 0,
    stderr: "",
    stdout: `${outputs.length}\n`,
  });
});
