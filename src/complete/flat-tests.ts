import type { LiteralValue } from "../signatures/ast.js";
import { rubyLiteral } from "./ruby-text.js";
import type { FlatShape } from "./shape.js";

// The receiver of each test is ours and not the value, which may be a BasicObject or redefine `==` and `is_a?`.

export const ANYTHING: FlatShape = { kind: "flat" };
export const NOTHING: FlatShape = { kind: "flat", test: () => "false", literals: [] };
export const NIL: FlatShape = { kind: "flat", test: (value) => `nil == ${value}`, literals: ["nil"] };

/** From this many on, Ruby finds a literal sooner with `case`, which looks it up in a table. */
const MANY_LITERALS = 3;

/** Before Ruby 3.2, `Set` exists only once something has required it. */
export function classTest(className: string, value: string): string {
  return `${className === "::Set" ? "defined?(::Set) && " : ""}${className} === ${value}`;
}

export function instanceOf(className: string): FlatShape {
  return { kind: "flat", className, test: (value) => classTest(className, value) };
}

/** `eql?`, since `1 == 1.0`. */
export function equalTo(expression: string): FlatShape {
  return { kind: "flat", test: (value) => `${expression}.eql?(${value})` };
}

export function oneOf(literals: readonly LiteralValue[]): FlatShape {
  const tests = [...new Set(literals.map(({ base }) => base))].flatMap((base): FlatShape[] => {
    const texts = [...new Set(literals.filter((literal) => literal.base === base).map(rubyLiteral))];
    if (texts.length >= MANY_LITERALS)
      return [
        {
          kind: "flat",
          test: (value) => `::${base} === ${value} && (case ${value} when ${texts.join(", ")} then true end)`,
        },
      ];
    const isExact = base !== "Integer" && base !== "String";
    return texts.map((text) => (isExact ? { kind: "flat", test: (value) => `${text} == ${value}` } : equalTo(text)));
  });
  return { ...anyOf(tests), literals: literals.map(rubyLiteral) };
}

export function anyOf(shapes: readonly FlatShape[]): FlatShape {
  const [first = NOTHING, second] = shapes;
  if (!second) return first;
  const tests = shapes.flatMap(({ test }) => test ?? []);
  if (tests.length < shapes.length) return ANYTHING;
  const literals = shapes.every((shape) => shape.literals)
    ? shapes.flatMap((shape) => shape.literals ?? [])
    : undefined;
  return { kind: "flat", literals, test: (value) => tests.map((test) => test(value)).join(" || ") };
}

export function allOf(shapes: readonly FlatShape[]): FlatShape {
  const tests = shapes.flatMap(({ test }) => test ?? []);
  return tests.length === 0
    ? ANYTHING
    : { kind: "flat", test: (value) => tests.map((test) => `(${test(value)})`).join(" && ") };
}

/** A BasicObject has no `respond_to?`, but `defined?` finds its methods. */
export function respondingTo(methods: readonly string[]): FlatShape {
  if (methods.length === 0) return ANYTHING;
  const asks = (value: string): string[] =>
    methods.map((name) => `${value}.respond_to?(${rubyLiteral({ base: "Symbol", value: name })})`);
  const finds = (value: string): string[] =>
    methods.map((name) =>
      /^[a-z_]\w*[?!]?$/i.test(name)
        ? `defined?(${value}.${name})`
        : `::Kernel.instance_method(:respond_to?).bind_call(${value}, ${rubyLiteral({ base: "Symbol", value: name })})`,
    );
  return { kind: "flat", test: (value) => `(${asks(value).join(" && ")} rescue ${finds(value).join(" && ")})` };
}
