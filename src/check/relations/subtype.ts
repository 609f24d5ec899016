import { STANDS_IN_FOR } from "../../frameworks/facts.js";
import type { Environment } from "../../resolve/environment.js";
import { classOfLiteral, instance, membersOf, singleton, UNTYPED, variableBehind } from "../../types/construct.js";
import { isSameLiteral, keyOf, literalKey } from "../../types/key.js";
import type {
  InstanceType,
  InterfaceType,
  RecordType,
  Signature,
  TupleType,
  Type,
  UnionType,
} from "../../types/type.js";
import { allows } from "../leniency/table.js";
import { alternatives, hasUntyped, simplified, unfold } from "./alternatives.js";
import { isExcusedBeside } from "./contents.js";
import { asCollection } from "./join.js";
import { findMember } from "./members.js";
import { overloadsOn, publicOverloads } from "./overloads.js";
import {
  anyInstance,
  argumentsFor,
  inherits,
  instanceOf,
  isSelfVariable,
  shapeOf,
  viewAs,
  withoutSelfVariable,
} from "./shape.js";
import { standsIn } from "./signatures.js";
import { mayPassFor } from "./unknown-ancestors.js";
import { type ConstraintSolver, isUnknown } from "./solver.js";
import { presentType, withoutImplicitNil } from "./widen.js";
import { hasExactTypes } from "./exact-types.js";
import { directHeirs, isListedInstance } from "./sealed.js";

export interface Comparison {
  readonly solver?: ConstraintSolver;
  /** Ask only whether some value of the source could be a value of the target. */
  readonly overlap?: boolean;
  /** `self` and `instance` take only a value that is known to be of the receiver's own class. */
  readonly exactSelf?: boolean;
}

/** Recursive types that are still being compared this deep are taken to fit. */
const MAX_UNFOLDING = 24;

/** `untyped` fits and takes everything, and an implicit nil fits everything. */
export function isSubtype(environment: Environment, source: Type, target: Type, how: Comparison = {}): boolean {
  return source === target || isPlainlySame(source, target) || new Relation(environment, how).relate(source, target);
}

function isZeroOfFloats(member: Type, { members }: UnionType): boolean {
  const isZero = member.kind === "literal" && member.fresh === true && member.literal.value === 0;
  return (
    isZero && members.some((each) => each.kind === "instance" && each.name === "Float") && allows("zero-among-floats")
  );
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

const CONVERSIONS = new Set(
  ["a", "ary", "c", "f", "h", "hash", "i", "int", "io", "path", "proc", "r", "str", "sym"].map((end) => `to_${end}`),
);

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
      if (solver?.boundsOf(target.name, "upper").some((upper) => !this.agrees(source, upper))) return false;
      solver?.add(target.name, "lower", source);
      return !target.bound || this.relate(source, target.bound);
    }
    if (source.kind === "variable" && isUnknown(source)) {
      if (solver?.boundsOf(source.name, "lower").some((lower) => !this.agrees(lower, target))) return false;
      solver?.add(source.name, "upper", target);
      return true;
    }
    if (source.kind === "intersection" || target.kind === "intersection") {
      const [left, right] = [source, target].map((each) =>
        each.kind === "intersection" ? simplified(this.environment, each) : each,
      ) as [Type, Type];
      if (left !== source || right !== target) return this.assuming(source, target, () => this.relate(left, right));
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
        if (!overlap) {
          return source.members.every(
            (member) =>
              this.relate(member, target) || isZeroOfFloats(member, source) || isExcusedBeside(member, source),
          );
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
    // Its class was tried against each of the target's members, and as a whole it would lead back here.
    if (isListedInstance(source) && (target.kind === "union" || target.kind === "alias")) return false;
    if (source.kind === "enumMember") return target.kind !== "enumMember" && this.relate(source.value, target);
    if (source.kind === "instance" && target.kind === "union") {
      const listed = this.environment.module(source.name)?.instances;
      if (listed) return listed.every((each) => this.relate(each, target));
      // A sealed class is the union of its cases.
      const heirs = directHeirs(this.environment, source.name) ?? [];
      return (
        heirs.length > 0 && heirs.every(({ name, side }) => side === "instance" && this.relate(instance(name), target))
      );
    }
    if (source.kind !== "variable") return false;
    return source.bound ? this.relate(source.bound, target) || this.includerFits(source, target) : overlap === true;
  }

  /** Whether one type that an unknown must hold fits another that must hold the unknown. */
  private agrees(lower: Type, upper: Type): boolean {
    return isSubtype(this.environment, lower, upper, { overlap: this.how.overlap });
  }

  /** In a module, `self` is an instance of whatever includes it. */
  private includerFits(source: Type, target: Type): boolean {
    const { environment } = this;
    const shape = isSelfVariable(source) ? shapeOf(environment, source) : undefined;
    const module = shape?.side === "instance" ? environment.module(shape.name) : undefined;
    if (module?.kind !== "module") return false;
    const includers = (module.origin === "project" ? environment.descendants(module.name) : []).flatMap(
      ({ name, side }) => {
        if (side === "singleton") return [singleton(name)];
        return environment.module(name)?.kind === "class" ? [anyInstance(environment, name)] : [];
      },
    );
    if (includers.length > 0 && includers.every((each) => this.relate(each, target))) return true;
    const mayFit =
      includers.length > 0
        ? includers.some((each) => this.relate(each, target))
        : target.kind === "interface" || (target.kind === "instance" && !isFinalClass(target.name));
    return mayFit && allows("self-of-includer");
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
        if (target.lowerBound && this.relate(source, target.lowerBound)) return true;
        if (!isSelfVariable(target)) return overlap && this.relate(source, target.bound ?? UNTYPED);
        return (
          (!this.how.exactSelf || isSelfVariable(source)) &&
          this.relate(withoutSelfVariable(source), target.bound ?? UNTYPED)
        );
      case "nil":
        return source.kind === "nil" || (overlap && source.kind === "instance" && source.name === "Object");
      case "literal":
        if (target.fresh) return this.relate(source, classOfLiteral(target));
        if (source.kind === "literal") return isSameLiteral(source.literal, target.literal);
        return overlap && source.kind === "instance" && inherits(this.environment, target.literal.base, source.name);
      case "enumMember":
        if (source.kind === "enumMember") return source.enumName === target.enumName && source.name === target.name;
        if (source.kind === "literal" && source.compared && target.value.kind === "literal")
          return isSameLiteral(source.literal, target.value.literal);
        return overlap && this.relate(source, target.value);
      case "singleton":
        return this.fitsSingleton(source, target.name);
      case "instance":
        if (variableBehind(target)) return this.fitsClassOf(source, target.args[0] ?? UNTYPED);
        return this.fitsInstance(source, target);
      case "interface":
        return this.assuming(source, target, () => this.unmetMethod(source, target) === undefined);
      case "tuple":
        return target.fresh ? this.relate(source, instance("Array")) : this.fitsTuple(source, target);
      case "record":
        return target.fresh ? this.relate(source, instance("Hash")) : this.fitsRecord(source, target);
      case "proc":
        if (source.kind === "proc") return standsIn(source.signature, target.signature, this.relate);
        if (source.kind === "instance" && source.name === "Proc" && source.target && !source.target.receiver)
          return this.symbolFits(source.target.name, target.signature);
        return (
          source.kind === "instance" &&
          source.name === "Proc" &&
          allows("any-proc-or-class") &&
          this.relate(UNTYPED, target)
        );
      default:
        return source.kind === target.kind;
    }
  }

  /** `:name.to_proc` calls that method on its first argument. */
  private symbolFits(name: string, wanted: Signature): boolean {
    const [first, ...parameters] = wanted.parameters;
    const receiver = first?.kind === "required" ? (this.how.solver?.resolve(first.type) ?? first.type) : UNTYPED;
    return alternatives(this.environment, withoutImplicitNil(receiver)).every((member) => {
      const offered = hasUntyped(receiver) ? "open" : publicOverloads(this.environment, member, name);
      if (offered === "open") return this.relate(UNTYPED, wanted.returns);
      return offered.some((each) => this.attempt(() => standsIn(each, { ...wanted, parameters }, this.relate)));
    });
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
    const variable = variableBehind(source);
    if (variable) return this.relate(variable, anyInstance(environment, name));
    if (source.kind === "instance")
      return (source.name === "Class" || source.name === "Module") && allows("any-proc-or-class");
    if (source.kind !== "singleton") return false;
    if (
      inherits(environment, source.name, name) ||
      mayPassFor(environment, { name: source.name, side: "instance" }, name)
    )
      return true;
    return this.how.overlap === true && inherits(environment, name, source.name);
  }

  /** `singleton(T)` takes a class whose instances are of `T`. */
  private fitsClassOf(source: Type, variable: Type): boolean {
    const made = instanceOf(this.environment, source);
    if (made !== source) return this.relate(made, variable);
    const isSomeClass = source.kind === "instance" && (source.name === "Class" || source.name === "Module");
    return isSomeClass && this.relate(UNTYPED, variable);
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
    if (module.host !== undefined && inherits(environment, module.host, target.name)) return true;
    if (!this.how.overlap || (source.kind !== "instance" && source.kind !== "interface")) return false;
    const takenFor = environment.frameworkFact(shape.name, STANDS_IN_FOR);
    if (Array.isArray(takenFor) && takenFor.includes(target.name)) return true;
    return module.kind !== "class" || inherits(environment, target.name, shape.name);
  }

  private argumentsFit(args: readonly Type[], target: InstanceType, source: Type): boolean {
    if (target.args.length === 0) return true;
    const module = this.environment.module(target.name);
    // Nothing else refers to a value that was just made, so it can be given a wider type.
    const isCovariant =
      this.how.overlap === true ||
      (source.kind === "instance" && source.growable === true) ||
      source.kind === "tuple" ||
      source.kind === "record";
    const isLibrary = !hasExactTypes(module);
    return target.args.every((wanted, index) => {
      const given = args[index] ?? UNTYPED;
      const variance = module?.typeParameters[index]?.variance;
      if (variance === "contravariant") return this.relate(wanted, given);
      if (!this.relate(given, wanted)) return false;
      if (isCovariant || (isLibrary ? allows("covariant-collections") : variance === "covariant")) return true;
      return this.relate(wanted, given);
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
    // A literal with an extra key is refused, since that key is most likely misspelt.
    return fieldsFit && (given.size === 0 || !source.fresh || this.how.overlap === true);
  }

  /** Nothing is known of the length or keys of a collection that no one declared, so only its contents can misfit. */
  private contentsFit(source: Type, contents: Type, wanted: readonly Type[]): boolean {
    const isUndeclared = source.kind === "instance" && source.growable === true;
    if (!isUndeclared && !this.how.overlap && !hasUntyped(contents)) return false;
    if (!allows("collection-as-tuple")) return false;
    const loose = new Relation(this.environment, { ...this.how, overlap: true });
    return wanted.every((type) => loose.relate(contents.kind === "union" ? UNTYPED : contents, type));
  }

  unmetMethod(source: Type, target: InterfaceType): string | undefined {
    const { environment } = this;
    const inherited = viewAs(environment, source, target.name);
    if (inherited && target.args.every((arg, index) => this.relate(inherited[index] ?? UNTYPED, arg))) return undefined;
    const collection = source.kind === "tuple" || source.kind === "record" ? asCollection(environment, source) : source;
    // An unannotated collection is compared by the classes of its contents, not by their literal values.
    const value =
      collection.kind === "instance" && collection.growable ? presentType(environment, collection) : collection;
    const { chain } = environment.ancestry(target.name, "instance");
    const names = chain.flatMap(({ name }) => environment.ownMethodNames(name, "instance"));
    return names.find((name) => {
      const wanted = findMember(environment, target, name);
      if (typeof wanted !== "object") return false;
      const offered = publicOverloads(environment, value, name);
      if (offered === "open") return !this.mayHave(value, name) || !this.relate(UNTYPED, target);
      return !overloadsOn(environment, wanted, value).every((signature) =>
        offered.some((candidate) => this.attempt(() => standsIn(candidate, signature, this.relate))),
      );
    });
  }

  /** Even partial signatures of a library class declare its conversions, so it lacks one that they do not name. */
  private mayHave(type: Type, name: string): boolean {
    const shape = shapeOf(this.environment, type);
    return !shape || !CONVERSIONS.has(name) || this.environment.module(shape.name)?.origin !== "library";
  }

  private attempt(compare: () => boolean): boolean {
    const mark = this.how.solver?.mark() ?? 0;
    const fits = compare();
    if (!fits) this.how.solver?.rewind(mark);
    return fits;
  }
}
