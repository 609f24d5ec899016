import type { BodyInfo, Environment } from "../resolve/environment.js";
import { lastSegment, ownerOf } from "../resolve/names.js";
import type { LiteralValue } from "../signatures/ast.js";
import { variableBehind } from "../types/construct.js";
import { keyOf } from "../types/key.js";
import { printType } from "../types/print.js";
import { bind, substitute } from "../types/substitute.js";
import type { InstanceType, InterfaceType, RecordType, Type } from "../types/type.js";
import { allOf, ANYTHING, anyOf, equalTo, instanceOf, NIL, NOTHING, oneOf, respondingTo } from "./flat-tests.js";
import {
  acceptsAnything,
  type CompoundShape,
  type Expected,
  type FlatShape,
  type UnionShape,
  type ValueShape,
} from "./shape.js";

/** The message says why a type cannot be tested. */
export class Untestable extends Error {}

/** An alias such as `type Nest[T] = T | Nest[Array[T]]` never stops giving new types. */
const MAX_SHAPES = 2000;
const MAX_DEPTH = 200;
const MAX_KEY_LENGTH = 100_000;
const TOO_LARGE = `it has more than ${MAX_SHAPES} parts, or more than ${MAX_DEPTH} levels, when its aliases are written out`;

const COLLECTIONS: ReadonlyMap<string, "array" | "set" | "hash"> = new Map([
  ["Array", "array"],
  ["Set", "set"],
  ["Hash", "hash"],
] as const);

export function unknownName(name: string): Untestable {
  return new Untestable(`Gloss does not know \`${name}\` as a class, module, enum, interface or alias`);
}

/** Works out what to test for the types of one assertion. */
export class ShapeFinder {
  private readonly shapes = new Map<string, ValueShape>();
  private depth = 0;

  constructor(
    private readonly environment: Environment,
    private readonly body: BodyInfo | undefined,
  ) {}

  expected(type: Type): Expected {
    const members = this.alternatives(type);
    const [only, second] = members;
    return { label: printType(type), shape: only && !second ? this.shapeOf(only) : this.union(members) };
  }

  private deeper<T>(work: () => T): T {
    if (++this.depth > MAX_DEPTH || this.shapes.size > MAX_SHAPES) throw new Untestable(TOO_LARGE);
    const result = work();
    this.depth--;
    return result;
  }

  /** With the aliases and unions at the top written out, and no member twice. */
  private alternatives(type: Type, seen = new Set<string>()): Type[] {
    const key = keyOf(type);
    if (key.length > MAX_KEY_LENGTH) throw new Untestable(TOO_LARGE);
    if (seen.has(key)) return [];
    seen.add(key);
    if (type.kind === "union") return type.members.flatMap((member) => this.alternatives(member, seen));
    if (type.kind === "enumMember" && (type.value.kind === "literal" || type.value.kind === "nil"))
      return this.alternatives(type.value, seen);
    if (type.kind !== "alias") return [type];
    const info = this.environment.alias(type.name);
    if (!info || info.unknownName !== undefined) throw unknownName(info?.unknownName ?? type.name);
    const body = substitute(info.body, bind(info.typeParameters, type.args));
    return this.deeper(() => this.alternatives(body, seen));
  }

  private union(members: readonly Type[]): ValueShape {
    const literals = members.flatMap((type) => (type.kind === "literal" ? [checked(type.literal)] : []));
    const flats: FlatShape[] = literals.length > 0 ? [oneOf(literals)] : [];
    const compounds: UnionShape["members"][number][] = [];
    for (const member of members.filter((type) => type.kind !== "literal")) {
      const shape = this.shapeOf(member);
      if (shape.kind === "flat") flats.push(shape);
      else compounds.push({ label: printType(member), shape });
    }
    const flat = anyOf(flats);
    if (compounds.length === 0 || acceptsAnything(flat)) return flat;
    return { kind: "union", flat: flats.length > 0 ? flat : undefined, members: compounds };
  }

  private shapeOf(type: Type): FlatShape | CompoundShape {
    const known = this.shapes.get(keyOf(type));
    return known && known.kind !== "union" ? known : this.deeper(() => this.newShape(type));
  }

  private newShape(type: Type): FlatShape | CompoundShape {
    switch (type.kind) {
      case "untyped":
      case "top":
      case "void":
        return ANYTHING;
      case "bot":
        return NOTHING;
      case "nil":
        return NIL;
      case "literal":
        return oneOf([checked(type.literal)]);
      case "enumMember":
        return equalTo(`${this.constant(type.enumName)}::${type.name}`);
      case "instance":
        return this.instance(type);
      case "interface":
        refuseArguments(type);
        return respondingTo(this.methodsOf(type));
      case "singleton":
        return this.singleton(type.name);
      case "tuple":
        return this.fill(type, { kind: "tuple", parts: [], frozen: type.frozen === true }, type.elements);
      case "record":
        return this.record(type);
      case "intersection": {
        const shape = this.fill(type, { kind: "all", parts: [] }, type.members);
        const flats = shape.parts.flatMap((part) => (part.shape.kind === "flat" ? [part.shape] : []));
        if (flats.length < shape.parts.length) return shape;
        this.shapes.delete(keyOf(type));
        return allOf(flats);
      }
      case "proc":
        throw new Untestable("a proc does not tell what it takes and gives. Assert `Proc`");
      case "variable":
        throw new Untestable(`the type parameter \`${type.name}\` is gone when the program runs`);
      default:
        return this.ofSelf(type);
    }
  }

  /** The shape is known before its parts are, since they may lead back to it. */
  private fill(type: Type, shape: CompoundShape, parts: readonly Type[]): CompoundShape {
    this.shapes.set(keyOf(type), shape);
    for (const part of parts) shape.parts.push(this.expected(part));
    return shape;
  }

  private record(type: RecordType): CompoundShape {
    const shape: CompoundShape = { kind: "record", parts: [], fields: [] };
    const { parts } = this.fill(
      type,
      shape,
      type.fields.map((field) => field.type),
    );
    for (const [index, { key, optional }] of type.fields.entries())
      shape.fields.push({ key: checked(key), optional, expected: parts[index] as Expected });
    return shape;
  }

  private instance(type: InstanceType): FlatShape | CompoundShape {
    const variable = variableBehind(type);
    if (variable) return this.newShape(variable);
    const kind = COLLECTIONS.get(type.name);
    if (kind && !type.args.every(isAnything)) return this.fill(type, { kind, parts: [] }, type.args);
    refuseArguments(type);
    if (type.name === "BasicObject") return ANYTHING;
    const constant = this.constant(type.name);
    const hasOwnEquality = this.environment.findMethod(type.name, "singleton", "===")?.method.origin === "project";
    if (!hasOwnEquality) return instanceOf(constant);
    return { kind: "flat", test: (value) => `::Module.instance_method(:===).bind_call(${constant}, ${value})` };
  }

  private singleton(name: string): FlatShape {
    const kind = this.environment.module(name)?.kind;
    if (kind !== "class" && kind !== "module") throw new Untestable(`\`${name}\` is no class when the program runs`);
    const constant = this.constant(name);
    return {
      kind: "flat",
      test: (value) =>
        kind === "class" ? `::Class === ${value} && ${constant} >= ${value}` : `${constant}.equal?(${value})`,
    };
  }

  private ofSelf(type: Type): FlatShape {
    const { owner, self } = this.body ?? {};
    const isPlain = owner !== undefined && this.environment.module(owner)?.typeParameters.length === 0;
    if (isPlain && type.kind === "self" && self === "instance") return instanceOf("self.class");
    if (isPlain && type.kind === "instanceOfSelf" && self !== "unknown") return instanceOf(this.constant(owner));
    throw new Untestable(`\`${printType(type)}\` stands for no one class here. Name the class`);
  }

  private methodsOf({ name }: InterfaceType): string[] {
    const { environment } = this;
    const interfaces = environment
      .ancestry(name, "instance")
      .chain.filter((each) => environment.module(each.name)?.kind === "interface");
    return [...new Set(interfaces.flatMap((each) => environment.ownMethodNames(each.name, "instance")))];
  }

  /** Ruby for a constant. An alias may name a private one, which only `const_get` reaches from outside. */
  private constant(name: string): string {
    if (!name.includes("::")) return `::${name}`;
    const [owner, last] = [ownerOf(name), lastSegment(name)];
    const nesting = this.body?.scope.nesting ?? [];
    if (nesting.includes(owner) && this.environment.findConstant(last, nesting)?.name === name) return last;
    const isPrivate = this.environment.findConstantIn(owner, last)?.private === true;
    return this.constant(owner) + (isPrivate ? `.const_get(:${last})` : `::${last}`);
  }
}

function isAnything({ kind }: Type): boolean {
  return kind === "untyped" || kind === "top" || kind === "void";
}

function refuseArguments({ name, args }: InstanceType | InterfaceType): void {
  if (args.every(isAnything)) return;
  const loose = `${name}[${args.map(() => "untyped").join(", ")}]`;
  throw new Untestable(`only the contents of an Array, Hash or Set can be tested. Assert \`${loose}\``);
}

function checked(literal: LiteralValue): LiteralValue {
  if (literal.base !== "Integer" || Number.isSafeInteger(literal.value)) return literal;
  throw new Untestable("Gloss does not keep every digit of so large a literal. Assert `Integer`");
}
