import type { Random } from "../support/random.js";

// Small programs over a few shared names, so that nearly every edit matters to some other file.

const CLASSES = ["A", "B", "C", "D"];
const METHODS = ["a", "b", "c", "d"];
const TYPES = ["Integer", "String", "String?", "Array[Integer]", "A", "B", "Name"];
const LITERALS = ["1", '"text"', "1.5", "nil", "[1]", ":é", "{ k: 1 }", "self"];

export const FILE_NAMES = [
  ...["a", "b", "c", "lib/d", "lib/e"].map((name) => `src/${name}.gl`),
  "lib/checked.rb",
  "lib/required.rb",
  "sig/a.rbs",
];

export class RandomProgram {
  constructor(private readonly random: Random) {}

  file(name: string): string {
    const parts = this.random.several(2, () => this.declaration(name));
    return [...parts, this.declaration(name), this.topLevel(name), ""].join("\n");
  }

  /** Changes one line, most often one in a method's body. */
  edit(name: string, text: string): string {
    const { random } = this;
    const lines = text.split("\n");
    const indented = (width: number) => lines.flatMap((line, at) => (line.search(/\S/) === width ? at : []));
    if (random.oneIn(4)) return this.mangle(name, lines);
    const kind = random.below(10);
    const [body, members] = [indented(4), indented(2).filter((at) => !lines[at].includes("end"))];
    if (kind < 5 && body.length > 0) lines[random.pick(body)] = `    ${this.expression(name, 2)}`;
    else if (kind < 7 && members.length > 0) lines.splice(random.pick(members), 0, this.member(name));
    else if (kind < 8) lines.unshift("# é moves everything");
    else if (kind < 9) lines.push(this.topLevel(name));
    else if (random.oneIn(3)) lines.splice(random.below(lines.length), 1);
    else return this.file(name);
    return lines.join("\n");
  }

  /** Edits as a person makes them: half a line, a comment with a meaning, a method moved or copied. */
  private mangle(name: string, lines: string[]): string {
    const { random } = this;
    const at = random.below(lines.length);
    const head = random.pick([0, ...lines.flatMap((line, index) => (line.startsWith("  def ") ? index : []))]);
    const method = lines.slice(head, lines.indexOf("  end", head) + 1);
    const type = random.pick(TYPES);
    const above = name.endsWith(".gl") ? [`  overload ${lines[head].trim()}`] : [`  #: () -> ${type}`];
    const toggle = (line: string) => (lines.includes(line) ? lines.filter((each) => each !== line) : [line, ...lines]);
    const edits = [
      () => lines.with(at, lines[at].slice(0, random.below(lines[at].length + 1))),
      () => lines.with(at, `${lines[at]} ${random.pick(["# gloss:ignore", `#: ${type}`])}`),
      () => lines.toSpliced(head, 0, ...above),
      () =>
        lines.toSpliced(head, 0, ...method.map((line) => line.replace(/^ {4}.*/, `    ${this.expression(name, 1)}`))),
      () => lines.toSpliced(head, method.length),
      () => lines.with(head, lines[head].replace("  def", "  override def")),
      () => lines.map((line) => line.replace(/^class \w/, `class ${random.pick(CLASSES)}`)),
      () => lines.map((line) => line.replace(/#\{.*\}$/, `#{${this.expression(name, 0)}}`)),
      () => toggle("# frozen_string_literal: false"),
      () => toggle("defined?(Nope && nope)"),
    ];
    return random.pick(edits)().join("\n");
  }

  private declaration(name: string): string {
    const { random } = this;
    const generic = name.endsWith(".rb") ? ["class Box"] : ["class Box", "class Box[T]", "class D < Box[Integer]"];
    const [own, other] = [random.pick(CLASSES), random.pick(CLASSES)];
    const head = random.pick([
      `class ${own}`,
      `class ${own}`,
      `class ${own} < ${other}`,
      "module M",
      random.pick(generic),
    ]);
    return [head, this.member(name), ...random.several(3, () => this.member(name)), "end"].join("\n");
  }

  private member(name: string): string {
    const { random } = this;
    const [method, type] = [random.pick(METHODS), random.pick(TYPES)];
    if (name.endsWith(".rbs")) return `  ${random.pick([`def ${method}: () -> ${type}`, `@x: ${type}`, "include M"])}`;
    if (random.oneIn(4)) {
      return `  ${random.pick(["include M", "attr_reader :x", "private", "alias d a", `K = ${this.expression(name, 1)}`])}`;
    }
    if (random.oneIn(8)) {
      const macro = `  {% for t in %w[${type}] %}\n  def ${method}(n : {{t}}) = n.size\n  {% end %}`;
      const heredoc = `  def ${method} = <<~TEXT\n      #{${this.expression(name, 0)}}\n  TEXT`;
      return name.endsWith(".gl") && random.oneIn(3) ? macro : heredoc;
    }
    const typed = name.endsWith(".gl") ? [`${method} : ${type}`, `${method}(n : ${type})`] : [];
    const head = random.pick([method, method, method, `self.${method}`, "initialize", ...typed]);
    const body = [...random.several(2, () => this.expression(name, 2)), this.expression(name, 2)];
    return [`  def ${head}`, ...body.map((line) => `    ${line}`), "  end"].join("\n");
  }

  private topLevel(name: string): string {
    const { random } = this;
    if (name.endsWith(".rbs")) return random.pick(["", "K: Integer", "class Name\nend"]);
    const uses = `${random.pick(CLASSES)}.new.${random.pick(METHODS)}`;
    const typed = name.endsWith(".gl")
      ? [
          `reveal_type(${uses})`,
          `reveal_type(${uses})`,
          `type Name = ${random.pick(TYPES)}`,
          `interface Name\n  def ${random.pick(METHODS)} : String\nend`,
        ]
      : [];
    const requires = ['require "required"', 'require_relative "c"', random.oneIn(4) ? 'require "gem"' : ""];
    return random.pick([`${uses}.size`, `K = ${this.expression(name, 1)}`, random.pick(requires), ...typed]);
  }

  private expression(name: string, depth: number): string {
    const { random } = this;
    const inner = () => this.expression(name, depth - 1);
    const [owner, method] = [random.pick(CLASSES), random.pick(METHODS)];
    const leaves = [
      random.pick(LITERALS),
      method,
      `${owner}.new.${method}`,
      `${owner}.${method}`,
      "@x",
      "K",
      `${owner}::K`,
    ];
    if (depth === 0 || random.oneIn(3)) return random.pick(leaves);
    return random.pick([
      () => `(rand > 0.5 ? ${inner()} : ${inner()})`,
      () => `(${inner()}).${random.pick(["size", "upcase", "x", method])}`,
      () => `(@x = ${inner()})`,
      () => `[${inner()}]`,
      () => `[${inner()}].map { |each| each.${method} }`,
      () => random.pick(['("text" << "s")', "Nope", "nope"]),
      () => `${method}(${inner()})`,
      () => (name.endsWith(".gl") ? `reveal_type(${inner()})` : "super()"),
    ])();
  }
}
