import type { Environment } from "../../resolve/environment.js";
import { classOfLiteral, instance, membersOf, UNTYPED } from "../../types/construct.js";
import { keyOf, literalKey } from "../../types/key.js";
import { mapSignature } from "../../types/substitute.js";
import type {
  InstanceType,
  InterfaceType,
  RecordType,
  Signature,
  TupleType,
  Type,
  UnionType,
} from "../../types/type.js";
import { asCollection } from "./join.js";
import { findMember, type Member, receiverReplacer } from "./members.js";
import { argumentsFor, hasUntyped, inherits, isSelfVariable, shapeOf, unfold, viewAs } from "./shape.js";
import { mayPassFor } from "./unknown-ancestors.js";
import { standsIn, withoutTypeParameters } from "./signatures.js";
import { isUnknown, type Solver } from "./solver.js";
import { presentType } from "./widen.js";

export interface Comparison {
  readonly solver?: Solver;
  /** Ask only whether some value of the source could be a value of the target. */
  readonly overlap?: boolean;
}

/** Recursive types that are still being compared this deep are taken to fit. */
const MAX_UNFOLDING = 24;

/** `untyped` fits and takes everything, and an implicit nil fits everything. */
export function isSubtype(environment: Environment, source: Type, target: Type, how: Comparison = {}): boolean {
  return source === target || isPlainlySame(source, target) || new Relation(environment, how).relate(source, target);
}

/** A sum of Floats that starts at `0` is meant as a Float. */
function isZeroOfFloats(member: Type, { members }: UnionType): boolean {
  const isZero = member.kind === "literal" && member.fresh === true && member.literal.value === 0;
  return isZero && members.some((each) => each.kind === "instance" && each.name === "Float");
}

/** Most comparisons are of a class with itself. */
function isPlainlySame(source: Type, target: Type): boolean {
  return (
    source.kind === "instance" && target.kind === "instance" && target.args.length === 0 && source.name === target.name
  );
}

function isPlainMember(source: Type, target: Type): boolean {
  return source.kind === "instance" && membersOf(target).some((member) => isPlainlySame(source, member));
}

export function overlaps(environment: Environment, source: Type, target: Type): boolean {
  return isSubtype(environment, source, target, { overlap: true });
}

/** The first method of an interface that a type lacks, or has with another signature. */
export function unmetMethod(environment: Environment, source: Type, target: InterfaceType): string | undefined {
  return new Relation(environment, {}).unmetMethod(source, target);
}

/** Classes that programs do not subclass, so an unknown ancestor is none of them. */
const FINAL_CLASSES = new Set(["Integer", "Float", "Symbol", "NilClass", "TrueClass", "FalseClass"]);

export function isFinalClass(name: string): boolean {
  return FINAL_CLASSES.has(name);
}

class Relation {
  private assumed: Set<string> | undefined;

  constructor(
    private readonly environment: Environment,
    private readonly how: Comparison,
  ) {}

  /** A failed attempt leaves no constraints behind. */
  readonly relate = (source: Type, target: Type): boolean => {
    const { solver } = this.how;
    const mark = solver?.mark() ?? 0;
    const fits = source === target || this.compare(source, target);
    if (!fits) solver?.rewind(mark);
    return fits;
  };

  private compare(source: Type, target: Type): boolean {
    const { solver, overlap } = this.how;
    if (target.kind === "untyped" || target.kind === "top" || target.kind === "void") return true;
    if (target.kind === "variable" && isUnknown(target)) {
      solver?.add(target.name, "lower", source);
      return !target.bound || this.relate(source, target.bound);
    }
    if (source.kind === "variable" && isUnknown(source)) {
      solver?.add(source.name, "upper", target);
      return true;
    }
    switch (source.kind) {
      case "untyped":
        solver?.blur(target);
        return true;
      case "bot":
        return true;
      case "alias":
        if (target.kind === "alias" && keyOf(source) === keyOf(target)) return true;
        return this.assuming(source, target, () => this.relate(unfold(this.environment, source), target));
      case "union": {
        if (!overlap && !hasUntyped(source)) {
          return source.members.every((member) => this.relate(member, target) || isZeroOfFloats(member, source));
        }
        const real = source.members.filter((member) => member.kind !== "nil" || !member.implicit);
        return real.filter((member) => this.relate(member, target)).length > 0;
      }
      case "nil":
        if (source.implicit) return true;
        break;
      case "top":
      case "void":
        if (overlap) return true;
    }
    if (this.compareSingle(source, target)) return true;
    if (source.kind === "intersection") return source.members.some((member) => this.relate(member, target));
    if (source.kind === "enumMember") return target.kind !== "enumMember" && this.relate(source.value, target);
    if (source.kind !== "variable") return false;
    return source.bound ? this.relate(source.bound, target) || this.includerFits(source, target) : overlap === true;
  }

  /** In a module, `self` is an instance of whatever includes it. */
  private includerFits(source: Type, target: Type): boolean {
    const shape = isSelfVariable(source) ? shapeOf(this.environment, source) : undefined;
    if (shape?.side !== "instance" || this.environment.module(shape.name)?.kind !== "module") return false;
    return target.kind === "interface" || (target.kind === "instance" && !isFinalClass(target.name));
  }

  private compareSingle(source: Type, target: Type): boolean {
    const { overlap = false } = this.how;
    switch (target.kind) {
      case "alias": {
        const body = unfold(this.environment, target);
        return isPlainMember(source, body) || this.assuming(source, target, () => this.relate(source, body));
      }
      case "union":
        return (
          isPlainMember(source, target) ||
          target.members.some((member) => !isUnknown(member) && this.relate(source, member)) ||
          target.members.some((member) => isUnknown(member) && this.relate(source, member)) ||
          (source.kind === "tuple" && this.splitsOver(source, target))
        );
      case "intersection":
        return target.members.every((member) => this.relate(source, member));
      case "variable":
        if (source.kind === "variable" && source.name === target.name) return true;
        return isSelfVariable(target) || overlap ? this.relate(source, target.bound ?? UNTYPED) : false;
      case "nil":
        return source.kind === "nil" || (overlap && source.kind === "instance" && source.name === "Object");
      case "literal":
        if (target.fresh) return this.relate(source, classOfLiteral(target));
        if (source.kind === "literal") return literalKey(source.literal) === literalKey(target.literal);
        return overlap && source.kind === "instance" && inherits(this.environment, target.literal.base, source.name);
      case "enumMember":
        if (source.kind === "enumMember") return source.enumName === target.enumName && source.name === target.name;
        if (source.kind === "literal" && source.compared && target.value.kind === "literal")
          return literalKey(source.literal) === literalKey(target.value.literal);
        return overlap && this.relate(source, target.value);
      case "singleton":
        return this.fitsSingleton(source, target.name);
      case "instance":
        return this.fitsInstance(source, target);
      case "interface":
        return this.assuming(source, target, () => this.unmetMethod(source, target) === undefined);
      case "tuple":
        return target.fresh ? this.relate(source, instance("Array")) : this.fitsTuple(source, target);
      case "record":
        return target.fresh ? this.relate(source, instance("Hash")) : this.fitsRecord(source, target);
      case "proc":
        if (source.kind === "proc") return standsIn(source.signature, target.signature, this.relate);
        return source.kind === "instance" && source.name === "Proc" && this.relate(UNTYPED, target);
      default:
        return source.kind === target.kind;
    }
  }

  private assuming(source: Type, target: Type, compare: () => boolean): boolean {
    const assumed = (this.assumed ??= new Set());
    const key = `${keyOf(source)}<:${keyOf(target)}`;
    if (assumed.has(key) || assumed.size > MAX_UNFOLDING) return true;
    assumed.add(key);
    const fits = compare();
    assumed.delete(key);
    return fits;
  }

  /** `[A | B, C]` is `[A, C] | [B, C]`. Only a tuple with a single union is split, so the work stays linear. */
  private splitsOver(source: TupleType, target: Type): boolean {
    const [choice, ...others] = source.elements.filter((element) => element.kind === "union");
    if (!choice || others.length > 0) return false;
    return choice.members.every((member) =>
      this.relate({ ...source, elements: source.elements.map((each) => (each === choice ? member : each)) }, target),
    );
  }

  private fitsSingleton(source: Type, name: string): boolean {
    const { environment } = this;
    if (source.kind === "instance") return source.name === "Class" || source.name === "Module";
    if (source.kind !== "singleton") return false;
    if (
      inherits(environment, source.name, name) ||
      mayPassFor(environment, { name: source.name, side: "instance" }, name)
    )
      return true;
    return this.how.overlap === true && inherits(environment, name, source.name);
  }

  private fitsInstance(source: Type, target: InstanceType): boolean {
    const { environment } = this;
    if (source.kind === "top" || source.kind === "void") return false;
    const shape = shapeOf(environment, source);
    if (!shape) return false;
    if (target.name === "Object" || target.name === "BasicObject") return true;
    const args = argumentsFor(environment, shape, target.name);
    if (args) return target.growable === true || this.argumentsFit(args, target, source);
    const module = environment.module(shape.name);
    if (!module || (mayPassFor(environment, shape, target.name) && !isFinalClass(target.name))) return true;
    if (shape.side === "singleton") return false;
    const hosts = module.selfTypes.filter((host) => host.kind === "instance");
    if (hosts.some((host) => inherits(environment, host.name, target.name))) return true;
    if (!this.how.overlap || (source.kind !== "instance" && source.kind !== "interface")) return false;
    return module.kind !== "class" || inherits(environment, target.name, shape.name);
  }

  private argumentsFit(args: readonly Type[], target: InstanceType, source: Type): boolean {
    if (target.args.length === 0) return true;
    const module = this.environment.module(target.name);
    // Nothing else refers to a value that was just made, so it can be given a wider type.
    const isCovariant =
      module?.origin !== "project" || this.how.overlap === true || (source.kind === "instance" && source.growable);
    return target.args.every((wanted, index) => {
      const given = args[index] ?? UNTYPED;
      const variance = module?.typeParameters[index]?.variance;
      if (variance === "contravariant") return this.relate(wanted, given);
      return this.relate(given, wanted) && (isCovariant || variance === "covariant" || this.relate(wanted, given));
    });
  }

  private fitsTuple(source: Type, target: TupleType): boolean {
    if (source.kind === "tuple") {
      const { elements } = source;
      if (elements.length !== target.elements.length) return false;
      return target.elements.every((wanted, index) => this.relate(elements[index] ?? UNTYPED, wanted));
    }
    const [element] = viewAs(this.environment, source, "Array") ?? [];
    return element !== undefined && this.contentsFit(source, element, target.elements);
  }

  private fitsRecord(source: Type, target: RecordType): boolean {
    if (source.kind !== "record") {
      const [, value] = viewAs(this.environment, source, "Hash") ?? [];
      const wanted = target.fields.filter((field) => !field.optional).map((field) => field.type);
      return value !== undefined && this.contentsFit(source, value, wanted);
    }
    const given = new Map(source.fields.map((field) => [literalKey(field.key), field]));
    const fieldsFit = target.fields.every((wanted) => {
      const field = given.get(literalKey(wanted.key));
      given.delete(literalKey(wanted.key));
      if (!field) return wanted.optional;
      return (wanted.optional || !field.optional || source.fresh === true) && this.relate(field.type, wanted.type);
    });
    // A key that a literal has to spare is most likely misspelt.
    return fieldsFit && (given.size === 0 || !source.fresh || this.how.overlap === true);
  }

  /** Nothing is known of the length or keys of a collection that no one declared, so only its contents can misfit. */
  private contentsFit(source: Type, contents: Type, wanted: readonly Type[]): boolean {
    const isUndeclared = source.kind === "instance" && source.growable === true;
    if (!isUndeclared && !this.how.overlap && !hasUntyped(contents)) return false;
    const loose = new Relation(this.environment, { ...this.how, overlap: true });
    return wanted.every((type) => loose.relate(contents.kind === "union" ? UNTYPED : contents, type));
  }

  unmetMethod(source: Type, target: InterfaceType): string | undefined {
    const { environment } = this;
    const inherited = viewAs(environment, source, target.name);
    if (inherited && target.args.every((arg, index) => this.relate(inherited[index] ?? UNTYPED, arg))) return undefined;
    const collection = source.kind === "tuple" || source.kind === "record" ? asCollection(environment, source) : source;
    // What is made on the spot can take whatever the interface puts into it.
    const value =
      collection.kind === "instance" && collection.growable ? presentType(environment, collection) : collection;
    const { chain } = environment.ancestry(target.name, "instance");
    const names = chain.flatMap(({ name }) => environment.ownMethodNames(name, "instance"));
    return names.find((name) => {
      const wanted = findMember(environment, target, name);
      const given = findMember(environment, value, name);
      if (typeof wanted !== "object") return false;
      if (given === "open") return !this.mayHave(value, name) || !this.relate(UNTYPED, target);
      if (!given || given.method.visibility === "private") return true;
      const offered = this.overloadsOf(given, value);
      return !this.overloadsOf(wanted, value).every((signature) =>
        offered.some((candidate) => this.attempt(() => standsIn(candidate, signature, this.relate))),
      );
    });
  }

  /** Even partial signatures of a library class declare its conversions. */
  private mayHave(type: Type, name: string): boolean {
    const shape = shapeOf(this.environment, type);
    return !shape || !name.startsWith("to_") || this.environment.module(shape.name)?.origin !== "library";
  }

  private attempt(compare: () => boolean): boolean {
    const mark = this.how.solver?.mark() ?? 0;
    const fits = compare();
    if (!fits) this.how.solver?.rewind(mark);
    return fits;
  }

  private overloadsOf({ method, bindings }: Member, receiver: Type): Signature[] {
    const replace = receiverReplacer(this.environment, receiver, bindings);
    return method.overloads.map((signature) => mapSignature(withoutTypeParameters(signature), replace));
  }
}
