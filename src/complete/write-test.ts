import { rubyString } from "../emit/loadable/ruby-string.js";
import { cached, pushTo } from "../source/maps.js";
import { printLiteral } from "../types/print.js";
import { classTest } from "./flat-tests.js";
import { escaped, type FreshNames, rubyLiteral } from "./ruby-text.js";
import { acceptsAnything, type CompoundShape, type Expected, type Field, type UnionShape } from "./shape.js";
import { type Sharing, sharingIn } from "./sharing.js";
import { findTag } from "./tags.js";

// A test is a Ruby lambda that gives its argument back, or raises. Inside it, each compound shape becomes statements
// that `return` a message at the first fault. Messages are built only then, so passing data allocates no strings.

const CLASSES = {
  array: "::Array",
  tuple: "::Array",
  set: "::Set",
  hash: "::Hash",
  record: "::Hash",
  all: undefined,
} as const;
/** Keys of these classes are shown as a place in the data. Any other could be large, or run code to be shown. */
const PLAIN_KEYS = ["::String", "::Symbol", "::Integer"];

/** A value that is being tested. */
interface Subject {
  /** The local that holds it. */
  readonly local: string;
  /** Its place from the start of the enclosing lambda, as the inside of a Ruby string: `[#{index}][:age]`. */
  readonly place: string;
  /** What the enclosing lambda does with a message: `return `, and perhaps an assignment. */
  readonly giveUp: string;
}

type Alternative = UnionShape["members"][number];

function classOf(local: string): string {
  return `#{${local}.class rescue "BasicObject"}`;
}

function raise(message: string): string {
  return `::Kernel.raise(::TypeError, ${message})`;
}

export function writeNilTest(names: FreshNames): string {
  const value = names.next("value");
  return `->(${value}) { nil == ${value} ? ${raise('"value must not be nil"')} : ${value} }`;
}

/** Nothing if every value passes. */
export function writeTest(expected: Expected, names: FreshNames): string | undefined {
  const { label, shape } = expected;
  const value = names.next("value");
  if (shape.kind !== "flat") return `->(${value}) { ${new TestWriter(names, sharingIn(shape)).body(expected, value)} }`;
  const message = `"value must be ${escaped(label)}, but is ${classOf(value)}"`;
  return shape.test && `->(${value}) { ${shape.test(value)} ? ${value} : ${raise(message)} }`;
}

class TestWriter {
  /** The statements that define the lambdas and tables which the others use. */
  private readonly definitions: string[] = [];
  private readonly lambdas = new Map<CompoundShape, string>();
  private readonly helpers = new Map<string, string>();
  private readonly tables: string[] = [];
  private readonly fault: string;
  /** Set when a lambda that remembers has found a fault. */
  private readonly faulted: string;
  private triesAlternatives = false;

  constructor(
    private readonly names: FreshNames,
    private readonly sharing: Sharing,
  ) {
    this.fault = names.next("fault");
    this.faulted = names.next("faulted");
  }

  body(expected: Expected, value: string): string {
    const { fault, faulted, tables, lambdas } = this;
    let run = `-> { ${[...this.test(expected, { local: value, place: "", giveUp: "return " }), "nil"].join("; ")} }.call`;
    if (this.sharing.isRecursive)
      run = `begin ${run}; rescue ::SystemStackError; " is nested too deeply to be checked"; end`;
    // An object that is met again is assumed to pass. If that proves false and another alternative is taken, what
    // rested on the assumption is in doubt, so the test is repeated with only the faults remembered.
    const repeats = this.sharing.isRecursive && this.triesAlternatives;
    const forget = tables.map((table) => `${table}.compact!`).join("; ");
    const declared = [...(tables.length > 0 ? [faulted] : []), ...(this.sharing.isRecursive ? lambdas.values() : [])];
    return [
      ...(declared.length > 0 ? [`${declared.join(" = ")} = nil`] : []),
      ...this.definitions,
      repeats
        ? `begin ${faulted} = nil; ${forget}; ${fault} = ${run}; end while ${faulted} && !${fault}`
        : `${fault} = ${run}`,
      `${fault} ? ${raise(`${fault}.start_with?("[") ? ${fault} : "value#{${fault}}"`)} : ${value}`,
    ].join("; ");
  }

  private test({ label, shape }: Expected, subject: Subject): string[] {
    const { local } = subject;
    if (shape.kind === "union") return [this.union(label, shape, subject)];
    if (shape.kind === "flat") return shape.test ? [`${shape.test(local)} or ${this.wrong(label, subject)}`] : [];
    const className = CLASSES[shape.kind];
    const guard = className ? [`${classTest(className, local)} or ${this.wrong(label, subject)}`] : [];
    return [...guard, ...this.contents({ label, shape }, subject)];
  }

  private wrong(label: string, { local, place, giveUp }: Subject): string {
    const wrong = this.helper(
      "wrong",
      ["place", "type", "found"],
      (at, type, found) => `"#{${at}} must be #{${type}}, but is ${classOf(found)}"`,
    );
    return `${giveUp}${wrong}.call("${place}", ${rubyString(label)}, ${local})`;
  }

  private helper(base: string, parameters: readonly string[], body: (...names: string[]) => string): string {
    return cached(this.helpers, base, () => {
      const [name, locals] = [this.names.next(base), parameters.map((each) => this.names.next(each))];
      this.definitions.push(`${name} = ->(${locals.join(", ")}) { ${body(...locals)} }`);
      return name;
    });
  }

  /** For a value that is known to be of the shape's class. */
  private contents(member: Alternative, subject: Subject): string[] {
    const { shared, remembering } = this.sharing;
    if (!shared.has(member.shape) && !remembering.has(member.shape)) return this.parts(member, subject);
    const { local, place, giveUp } = subject;
    return [`${this.fault} = ${this.lambda(member)}.call(${local}) and ${giveUp}"${place}#{${this.fault}}"`];
  }

  /** The name of a lambda that gives a message, or nil. */
  private lambda(member: Alternative): string {
    const known = this.lambdas.get(member.shape);
    if (known) return known;
    const [name, local] = [this.names.next("test"), this.names.next("part")];
    this.lambdas.set(member.shape, name);
    const table = this.sharing.remembering.has(member.shape) ? this.names.next("seen") : undefined;
    if (table) {
      this.tables.push(table);
      this.definitions.push(`${table} = {}.compare_by_identity`);
    }
    const recall = table ? [`return ${table}[${local}] if ${table}.key?(${local})`, `${table}[${local}] = nil`] : [];
    const giveUp = table ? `return ${this.faulted} = ${table}[${local}] = ` : "return ";
    const statements = [...recall, ...this.parts(member, { local, place: "", giveUp }), "nil"];
    this.definitions.push(`${name} = ->(${local}) { ${statements.join("; ")} }`);
    return name;
  }

  private parts({ label, shape }: Alternative, subject: Subject): string[] {
    const { local, place, giveUp } = subject;
    switch (shape.kind) {
      case "all":
        return shape.parts.flatMap((part) => this.test(part, subject));
      case "record":
        return shape.fields.flatMap((field) => this.field(field, subject));
      case "hash":
        return [this.entries(shape.parts, subject)];
      case "tuple": {
        const start = `${giveUp}"${place} must be ${escaped(label)}, but is ${classOf(local)}`;
        return [
          `${local}.size == ${shape.parts.length} or ${start} of size #{${local}.size}"`,
          ...(shape.frozen ? [`${local}.frozen? or ${start} that is not frozen"`] : []),
          ...shape.parts.flatMap((part, index) =>
            this.part(part, `${local}[${index}]`, { ...subject, place: `${place}[${index}]` }),
          ),
        ];
      }
      default: {
        const [item, index] = [this.names.next("item"), this.names.next("index")];
        const at = `${place}${shape.kind === "set" ? ".to_a" : ""}[#{${index}}]`;
        const [element] = shape.parts;
        const tests = element ? this.test(element, { giveUp, local: item, place: at }) : [];
        // `all?` with a class runs no block, and so is several times faster.
        const className =
          element?.shape.kind === "flat" && element.shape.className !== "::Set" && element.shape.className;
        return [
          `${className ? `${local}.all?(${className}) or ` : ""}${local}.each_with_index { |${item}, ${index}| ${tests.join("; ")} }`,
        ];
      }
    }
  }

  /** Tests what an expression gives. */
  private part(expected: Expected, expression: string, subject: Subject): string[] {
    if (acceptsAnything(expected.shape)) return [];
    const local = this.names.next("item");
    return [`${local} = ${expression}`, ...this.test(expected, { ...subject, local })];
  }

  /** `fetch` and `key?` pass over a hash's default, which is not its data and may run code. */
  private field({ key, optional, expected }: Field, subject: Subject): string[] {
    const [{ local }, text] = [subject, rubyLiteral(key)];
    const inner = { ...subject, place: `${subject.place}[${escaped(printLiteral(key))}]` };
    if (optional) {
      const tests = this.part(expected, `${local}[${text}]`, inner);
      return tests.length > 0 ? [`if ${local}.key?(${text}) then ${tests.join("; ")} end`] : [];
    }
    const missing = this.missing(expected.label, inner);
    if (acceptsAnything(expected.shape)) return [`${local}.key?(${text}) or ${missing}`];
    return this.part(expected, `${local}.fetch(${text}) { ${missing} }`, inner);
  }

  private missing(label: string, { place, giveUp }: Subject): string {
    return `${giveUp}"${place} must be ${escaped(label)}, but is missing"`;
  }

  private entries([keys, values]: readonly Expected[], { local, place, giveUp }: Subject): string {
    const [key, item] = [this.names.next("key"), this.names.next("item")];
    const position = this.helper("position", ["hash", "wanted"], (hash, wanted) => {
      const other = this.names.next("other");
      return `${hash}.keys.index { |${other}| ${other}.equal?(${wanted}) }`;
    });
    const index = `#{${position}.call(${local}, ${key})}`;
    const shown = `[#{${key}.inspect}]`;
    const isPlain =
      keys?.shape.kind === "flat" &&
      (keys.shape.literals !== undefined || PLAIN_KEYS.includes(keys.shape.className ?? ""));
    const at = isPlain
      ? shown
      : `#{${PLAIN_KEYS.map((name) => classTest(name, key)).join(" || ")} ? "${shown}" : ".values[${index}]"}`;
    const tests = [
      ...(keys ? this.test(keys, { giveUp, local: key, place: `${place}.keys[${index}]` }) : []),
      ...(values ? this.test(values, { giveUp, local: item, place: place + at }) : []),
    ];
    return `${local}.each_pair { |${key}, ${item}| ${tests.join("; ")} }`;
  }

  /** The value's class picks the members that it could be, so that a fault inside it can be placed. */
  private union(label: string, { flat, members }: UnionShape, subject: Subject): string {
    const { local } = subject;
    const byClass = new Map<string | undefined, Alternative[]>();
    for (const member of members) pushTo(byClass, CLASSES[member.shape.kind], member);
    const branches: Branch[] = flat?.test ? [[flat.test(local), ["nil"]]] : [];
    if (byClass.has(undefined)) return conditional(branches, this.alternatives(label, members, subject));
    for (const [className = "", group] of byClass)
      branches.push([classTest(className, local), this.choose(label, group, subject)]);
    return conditional(branches, [this.wrong(label, subject)]);
  }

  /** Among members of one class, by their sizes or by a tag if they have one. */
  private choose(label: string, members: readonly Alternative[], subject: Subject): string[] {
    const { local, place, giveUp } = subject;
    const [first, second] = members;
    if (first && !second) return this.contents(first, subject);
    const sizes = new Set(members.map(({ shape }) => (shape.kind === "tuple" ? shape.parts.length : undefined)));
    if (sizes.size === members.length && !sizes.has(undefined)) {
      const branches = members.map((member): Branch => [
        `${local}.size == ${member.shape.parts.length}`,
        this.contents(member, subject),
      ]);
      return [
        conditional(branches, [
          `${giveUp}"${place} must be ${escaped(label)}, but is ${classOf(local)} of size #{${local}.size}"`,
        ]),
      ];
    }
    const tag = findTag(members.map(({ shape }) => shape));
    if (!tag) return this.alternatives(label, members, subject);
    const inner = { giveUp, local: this.names.next("tag"), place: `${place}[${escaped(printLiteral(tag.key))}]` };
    const tags = tag.tests.map((test) => test.label).join(" | ");
    const branches = members.map((member, index): Branch => [
      tag.tests[index]?.shape.test?.(inner.local) ?? "true",
      this.contents(member, subject),
    ]);
    return [
      `${inner.local} = ${local}.fetch(${rubyLiteral(tag.key)}) { ${this.missing(tags, inner)} }`,
      conditional(branches, [this.wrong(tags, inner)]),
    ];
  }

  /** Tries each in turn. If none fits, there is no telling which was meant, so the fault is the whole value's. */
  private alternatives(label: string, members: readonly Alternative[], subject: Subject): string[] {
    this.triesAlternatives = true;
    const fits = members.map((member) => {
      const className = CLASSES[member.shape.kind];
      return `${className ? `${classTest(className, subject.local)} && ` : ""}!${this.lambda(member)}.call(${subject.local})`;
    });
    return [`${fits.join(" || ")} or ${this.wrong(label, subject)}`];
  }
}

type Branch = readonly [condition: string, statements: readonly string[]];

function conditional(branches: readonly Branch[], otherwise: readonly string[]): string {
  if (branches.length === 0) return otherwise.join("; ");
  const clauses = branches.map(([condition, statements]) => `${condition} then ${statements.join("; ") || "nil"}`);
  return `if ${clauses.join("; elsif ")}; else ${otherwise.join("; ")}; end`;
}
