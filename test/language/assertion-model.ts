import type { Random } from "../support/random.js";

// Types and values as plain data, and what it means for one to belong to the other. It shares no code with Gloss.

export type Value =
  | { ruby: string; class: string; ancestors?: string[] }
  | { class: "Array" | "Set"; items: Value[]; frozen?: boolean }
  | { class: "Hash"; entries: [Atom, Value][] };
type Atom = Extract<Value, { ruby: string }>;

export type Type =
  | { kind: "atom"; text: string; holds(value: Value): boolean }
  | { kind: "Array" | "Set"; element: Type }
  | { kind: "Hash"; key: Type; value: Type }
  | { kind: "tuple"; elements: Type[]; frozen: boolean }
  | { kind: "record"; fields: { key: Atom; optional: boolean; type: Type }[] }
  | { kind: "union"; members: Type[] }
  | { kind: "alias"; name: string; body: Type };

export const PRELUDE = `require "set"
class Animal; end
class Dog < Animal; end
class Bare < BasicObject; end
interface Sized
  def size : Integer
end
enum Level
  Low
  Middle
  High
  Named = "x"
end
`;

const atom = (ruby: string, name: string, ...ancestors: string[]): Atom => ({ ruby, class: name, ancestors });
const KEYS = [
  atom(":a", "Symbol"),
  atom(":b", "Symbol"),
  atom('"a"', "String"),
  atom('"#é\\""', "String"),
  atom("7", "Integer", "Numeric"),
];
const ATOMS = [
  ...KEYS,
  ...["0", "1", "2"].map((text) => atom(text, "Integer", "Numeric")),
  ...[atom("1.0", "Float", "Numeric"), atom('"x"', "String"), atom("nil", "NilClass"), atom("true", "TrueClass")],
  ...[
    atom("false", "FalseClass"),
    atom("Dog.new", "Dog", "Animal"),
    atom("Animal.new", "Animal"),
    atom("Dog", "Class"),
  ],
  ...[atom("String", "Class"), atom("Bare.new", "BasicObject")],
];

const among = (text: string, ...texts: string[]): Type => ({
  kind: "atom",
  text,
  holds: (value) => "ruby" in value && texts.includes(value.ruby),
});
const ofClass = (text: string, ...names: string[]): Type => ({
  kind: "atom",
  text,
  holds: (value) =>
    [value.class, ...(("ancestors" in value && value.ancestors) || [])].some((name) => [text, ...names].includes(name)),
});
const KEY_TYPES = [
  ofClass("String"),
  ofClass("Symbol"),
  ofClass("Integer"),
  among(":a | :b", ":a", ":b"),
  { kind: "atom", text: "top", holds: () => true } as Type,
];
const ATOM_TYPES = [
  ...KEY_TYPES,
  ...["Float", "Numeric", "Animal", "Dog"].map((name) => ofClass(name)),
  ...[":a", '"a"', '"#é\\""', "1", "nil", "true"].map((text) => among(text, text)),
  ...[
    among("bool", "true", "false"),
    among("Level", "0", "1", "2", '"x"'),
    among("Level::Middle", "1"),
    among("singleton(Animal)", "Dog"),
  ],
  ...[
    ofClass("Sized", "String", "Symbol", "Integer", "Array", "Set", "Hash"),
    ofClass("Array[untyped]", "Array"),
    ofClass("(Numeric & Sized)", "Integer"),
  ],
];

export class Generator {
  readonly aliases: Extract<Type, { kind: "alias" }>[] = [];

  constructor(private readonly random: Random) {}

  /** `open` are the aliases that are being defined, which may be named again inside a collection. */
  type(depth: number, open: Type[] = [], isInside = false): Type {
    const { random } = this;
    const part = () => this.type(depth - 1, open, true);
    if (isInside && open.length > 0 && random.oneIn(3)) return random.pick(open);
    switch (depth <= 0 ? -1 : random.below(10)) {
      case 0:
        return { kind: random.oneIn(3) ? "Set" : "Array", element: part() };
      case 1:
        return { kind: "Hash", key: random.pick(KEY_TYPES), value: part() };
      case 2:
        return { kind: "tuple", elements: [part(), ...random.several(2, part)], frozen: random.oneIn(6) };
      case 3:
      case 4: {
        const keys = new Set([random.pick(KEYS), ...random.several(2, () => random.pick(KEYS))]);
        return { kind: "record", fields: [...keys].map((key) => ({ key, optional: random.oneIn(3), type: part() })) };
      }
      case 5:
      case 6:
        return {
          kind: "union",
          members: [0, 1, ...random.several(1, () => 2)].map(() =>
            this.type(depth - Number(random.oneIn(2)), open, isInside),
          ),
        };
      case 7: {
        const member = (tag: string): Type => ({
          kind: "record",
          fields: [
            { key: KEYS[0], optional: false, type: among(tag, tag) },
            { key: KEYS[1], optional: false, type: part() },
          ],
        });
        return { kind: "union", members: [":a", '"a"', "1"].map(member) };
      }
      case 8: {
        const alias = { kind: "alias" as const, name: `T${this.aliases.length}`, body: ATOM_TYPES[0] };
        this.aliases.push(alias);
        alias.body = { kind: "union", members: [random.pick(ATOM_TYPES), this.type(depth, [...open, alias])] };
        return alias;
      }
      default:
        return random.pick(ATOM_TYPES);
    }
  }

  /** Mostly of the type. */
  value(type: Type, depth = 5): Value {
    const { random } = this;
    if (depth < 0 || random.oneIn(14))
      return random.oneIn(4) && depth >= 0 ? this.value(this.type(0), -1) : random.pick([...ATOMS, EMPTY]);
    const part = (each: Type) => this.value(each, depth - 1);
    switch (type.kind) {
      case "atom":
        return random.pick([...ATOMS, EMPTY].filter(type.holds));
      case "Array":
        return { class: "Array", items: random.several(3, () => part(type.element)) };
      case "Set": {
        // A set needs `hash` of its elements, and holds equal ones once.
        const items = random.several(1, () => part(type.element));
        return { class: "Set", items: items.filter((item) => !ruby(item).includes("Bare")) };
      }
      case "Hash": {
        const keys = new Set(
          random.several(3, () =>
            random.pick(random.oneIn(10) ? KEYS : KEYS.filter((key) => faults(type.key, key, "").length === 0)),
          ),
        );
        return { class: "Hash", entries: [...keys].map((key) => [key, part(type.value)]) };
      }
      case "tuple":
        return {
          class: "Array",
          items: type.elements.slice(random.oneIn(10) ? 1 : 0).map(part),
          frozen: type.frozen !== random.oneIn(6),
        };
      case "record": {
        const present = type.fields.filter(({ optional }) => !random.oneIn(optional ? 2 : 12));
        const spare: [Atom, Value][] = random.oneIn(6) ? [[atom(":spare", "Symbol"), EMPTY]] : [];
        return {
          class: "Hash",
          entries: [...present.map(({ key, type }): [Atom, Value] => [key, part(type)]), ...spare],
        };
      }
      case "union":
        return this.value(random.pick(type.members), depth);
      case "alias":
        return this.value(type.body, depth);
    }
  }
}

const EMPTY: Value = { class: "Array", items: [] };

export function gloss(type: Type): string {
  switch (type.kind) {
    case "atom":
      return type.text;
    case "Array":
    case "Set":
      return `${type.kind}[${gloss(type.element)}]`;
    case "Hash":
      return `Hash[${gloss(type.key)}, ${gloss(type.value)}]`;
    case "tuple":
      return type.frozen ? `{ ${type.elements.map(gloss).join(", ")} }` : `[${type.elements.map(gloss).join(", ")}]`;
    case "record":
      return `{ ${type.fields.map(({ key, optional, type }) => `${optional ? "? " : ""}${key.ruby} => ${gloss(type)}`).join(", ")} }`;
    case "union":
      return type.members.map(gloss).join(" | ");
    case "alias":
      return type.name;
  }
}

export function ruby(value: Value): string {
  if ("ruby" in value) return value.ruby;
  if ("entries" in value) return `{${value.entries.map(([key, item]) => `${key.ruby} => ${ruby(item)}`).join(", ")}}`;
  return `${value.class === "Set" ? "Set" : ""}[${value.items.map(ruby).join(", ")}]${value.frozen ? ".freeze" : ""}`;
}

function membersOf(type: Type): Type[] {
  return type.kind === "alias"
    ? membersOf(type.body)
    : type.kind === "union"
      ? type.members.flatMap(membersOf)
      : [type];
}

const classOf = ({ kind }: Type) => (kind === "tuple" ? "Array" : kind === "record" ? "Hash" : kind);

/** Each place that a message may rightly name, with what is found there. None if the value belongs to the type. */
export function faults(type: Type, value: Value, place: string): string[] {
  const here = [`${place} ${value.class}`];
  if (type.kind === "alias" || type.kind === "union") {
    const members = membersOf(type);
    if (members.some((member) => faults(member, value, place).length === 0)) return [];
    const candidates = members.filter((member) => classOf(member) === value.class);
    const inside = candidates.flatMap((member) => faults(member, value, place));
    // Where only one member is of the value's class, the message must go inside it.
    return candidates.length === 1 ? inside : [...here, ...inside];
  }
  if (type.kind === "atom") return type.holds(value) ? [] : here;
  if (classOf(type) !== value.class || "ruby" in value) return here;
  if ("items" in value) {
    const at = (index: number) => `${place}${value.class === "Set" ? ".to_a" : ""}[${index}]`;
    if ("element" in type) return value.items.flatMap((item, index) => faults(type.element, item, at(index)));
    if (type.kind !== "tuple") return here;
    const isWhole = type.elements.length === value.items.length && (!type.frozen || value.frozen);
    const inside = type.elements.flatMap((each, index) =>
      index < value.items.length ? faults(each, value.items[index], at(index)) : [`${at(index)} missing`],
    );
    return isWhole ? inside : [...here, ...inside];
  }
  if (type.kind === "Hash") {
    return value.entries.flatMap(([key, item], index) => [
      ...faults(type.key, key, `${place}.keys[${index}]`),
      ...faults(type.value, item, `${place}[${key.ruby}]`),
    ]);
  }
  return (type.kind === "record" ? type.fields : []).flatMap(({ key, optional, type }) => {
    const item = value.entries.find(([each]) => each === key)?.[1];
    return item ? faults(type, item, `${place}[${key.ruby}]`) : optional ? [] : [`${place}[${key.ruby}] missing`];
  });
}
