import type { Environment } from "../../resolve/environment.js";
import {
  BOT,
  DERIVED_PENDING,
  intersection,
  NIL,
  singleton,
  union,
  UNTYPED,
  variableBehind,
} from "../../types/construct.js";
import { isSameLiteral, literalKey } from "../../types/key.js";
import { hasUntypedPart } from "../../types/substitute.js";
import type { RecordField, Type } from "../../types/type.js";
import { alternatives, isPending } from "./alternatives.js";
import { findMember } from "./members.js";
import {
  anyInstance,
  argumentsFor,
  inherits,
  isSelfVariable,
  mayInherit,
  selfVariable,
  shapeOf,
  viewAs,
  withoutSelfVariable,
} from "./shape.js";
import { isFinalClass, isSubtype, overlaps } from "./subtype.js";
import { directHeirs, isListedInstance } from "./sealed.js";
import { hardenNil, mapMembers } from "./widen.js";
import type { LiteralValue } from "../../signatures/ast.js";
import { allows } from "../leniency/table.js";

/** What is left of one member of a union after a test; `bot` if nothing is. */
export type Filter = (member: Type) => Type;

/** A test at run time, by what each outcome tells. */
export interface Test {
  readonly passed: Filter;
  readonly failed: Filter;
}

/** The same object if nothing changed, so an alias keeps its name. */
export function filterType(environment: Environment, type: Type, filter: Filter): Type {
  if (type.kind === "instance" || type === UNTYPED) return filter(type);
  const members = alternatives(environment, type);
  const kept = members.map((member) => (isPending(member) ? DERIVED_PENDING : filter(member)));
  return kept.every((member, index) => member === members[index]) ? type : union(kept);
}

export const keep: Filter = (member) => member;
export const NO_TEST: Test = { passed: keep, failed: keep };

/** A test for a class that nothing is known of: a value that passes may have any method. */
export const UNKNOWN_CLASS: Test = { passed: () => UNTYPED, failed: keep };

export function negate({ passed, failed }: Test): Test {
  return { passed: failed, failed: passed };
}

export function anyOf(tests: readonly Test[]): Test {
  return {
    passed: (member) => union(tests.map((test) => test.passed(member))),
    failed: (member) =>
      tests.reduce(
        (rest, test) => mapMembers(rest, (each) => (each.kind === "bot" ? each : test.failed(each))),
        member,
      ),
  };
}

function isFalsy(member: Type): boolean {
  return member.kind === "nil" || (member.kind === "literal" && member.literal.value === false);
}

/** It may be any object at all, nil and false included. */
function isAnything(member: Type): boolean {
  if (member.kind === "instance") return member.name === "Object" || member.name === "BasicObject";
  if (member.kind === "variable") return !isSelfVariable(member);
  if (member.kind === "intersection") return member.members.every(isAnything);
  return member.kind === "untyped" || member.kind === "top" || member.kind === "void";
}

export const TRUTHY: Test = {
  passed: (member) => (isFalsy(member) ? BOT : member),
  failed: (member) => (isFalsy(member) || isAnything(member) ? member : BOT),
};

export const IS_NIL: Test = {
  passed: (member) => {
    if (member.kind === "nil" || member.kind === "untyped") return member;
    return isAnything(member) ? NIL : BOT;
  },
  failed: (member) => (member.kind === "nil" ? BOT : member),
};

/** `is_a?`; with `exact`, `instance_of?`, whose failure leaves subclasses possible. */
export function classTest(environment: Environment, name: string, exact = false): Test {
  const isAlways = (member: Type): boolean => {
    if (member.kind === "intersection") return member.members.some(isAlways);
    if (member.kind === "top" || member.kind === "void") return false;
    return viewAs(environment, member, name) !== undefined;
  };
  const hasSubclasses = (): boolean => environment.descendants(name).some((each) => each.name !== name);
  const test: Test = {
    passed: (member) => {
      if (isAlways(member)) return member;
      return bySealedCase(environment, member, test.passed) ?? downcast(environment, member, name);
    },
    failed: (member) => {
      if (!isAlways(member)) return bySealedCase(environment, member, test.failed) ?? member;
      return exact && (shapeOf(environment, member)?.name !== name || hasSubclasses()) ? member : BOT;
    },
  };
  return test;
}

/** `kind < Name` or `kind <= Name`, on a class object. */
export function subclassTest(environment: Environment, name: string): Test {
  if (environment.module(name)?.kind !== "class") return NO_TEST;
  const passed: Filter = (member) => {
    if (member.kind === "singleton") return inherits(environment, name, member.name) ? singleton(name) : member;
    // Nothing was known of such a class, and a subclass may have more methods and another `new`.
    const isAnyClass = member.kind === "instance" && /^(Class|Module)$/.test(member.name) && !variableBehind(member);
    return isAnyClass ? intersection([singleton(name), UNTYPED]) : member;
  };
  return { passed, failed: keep };
}

/** The union that an instance of a sealed class or module behaves as. */
export function sealedCases(environment: Environment, member: Type): readonly Type[] | undefined {
  const own = withoutSelfVariable(member);
  if (own.kind !== "instance") return undefined;
  return (
    environment.module(own.name)?.instances ??
    directHeirs(environment, own.name)?.map(({ name, side }) =>
      side === "singleton" ? singleton(name) : downcast(environment, own, name),
    )
  );
}

/** The members of a union, with each sealed one replaced by its cases. */
export function allCases(environment: Environment, type: Type): readonly Type[] {
  return alternatives(environment, type).flatMap(
    (member) => sealedCases(environment, member)?.flatMap((each) => allCases(environment, each)) ?? member,
  );
}

/** A sealed type keeps its name while a test tells none of its cases apart. */
function bySealedCase(environment: Environment, member: Type, filter: Filter): Type | undefined {
  const cases = sealedCases(environment, member);
  const left = cases?.map(filter);
  return left && (left.every((each, index) => each === cases?.[index]) ? member : union(left));
}

/** `value is T`, for any type. */
export function typeTest(environment: Environment, type: Type): Test {
  return anyOf(alternatives(environment, type).map((wanted) => memberTest(environment, wanted)));
}

function memberTest(environment: Environment, wanted: Type): Test {
  if (wanted.kind === "nil") return IS_NIL;
  if (wanted.kind === "untyped") return NO_TEST;
  const byClass = wanted.kind === "instance" ? classTest(environment, wanted.name) : undefined;
  if (byClass && wanted.kind === "instance" && wanted.args.every(({ kind }) => kind === "untyped")) return byClass;
  const byValue = valueKey(wanted) === undefined ? undefined : equalityTest(environment, wanted);
  if (byValue) {
    const passed: Filter = (member) => (member.kind === "top" ? wanted : byValue.passed(member));
    return { passed, failed: byValue.failed };
  }
  const isAlways = (member: Type): boolean =>
    !hasUntypedPart(member) && isSubtype(environment, hardenNil(member), wanted);
  return {
    passed: (member) => {
      if (isAlways(member)) return member;
      if (member.kind === "nil") return BOT;
      if (member.kind !== "variable" && (isAnything(member) || isSubtype(environment, wanted, member))) return wanted;
      // An `Array[String | Integer]` may hold only strings, and a subclass may have an interface's methods.
      if (byClass) return byClass.passed(member).kind !== "bot" && overlaps(environment, member, wanted) ? wanted : BOT;
      return member.kind === "variable" || wanted.kind === "variable" || overlaps(environment, member, wanted)
        ? intersection([wanted, member])
        : BOT;
    },
    failed: (member) => (isAlways(member) ? BOT : member),
  };
}

/** `key?(key)`, which tells records apart if some of them have that key. */
export function keyTest(environment: Environment, subject: Type, key: LiteralValue): Test {
  const fieldOf = (member: Type): RecordField | undefined =>
    member.kind === "record" ? member.fields.find((field) => isSameLiteral(field.key, key)) : undefined;
  const records = alternatives(environment, subject).filter(({ kind }) => kind === "record");
  if (records.length < 2 || !records.some(fieldOf) || !allows("no-hidden-members")) return NO_TEST;
  return {
    passed: (member) => (member.kind === "record" && !fieldOf(member) ? BOT : member),
    failed: (member) => (fieldOf(member)?.optional === false ? BOT : member),
  };
}

function downcast(environment: Environment, member: Type, name: string): Type {
  const tested = anyInstance(environment, name);
  const isModule = environment.module(name)?.kind !== "class";
  if (member.kind === "variable" || member.kind === "intersection") return intersection([tested, member]);
  // All that is known of the value is that it has the module's methods.
  if (isAnything(member)) return isModule ? intersection([tested, UNTYPED]) : tested;
  const shape = shapeOf(environment, member);
  if (!shape || (member.kind !== "instance" && member.kind !== "interface") || isFinalClass(shape.name)) return BOT;
  if (inherits(environment, name, shape.name)) {
    if (tested.kind !== "instance" || tested.args.length === 0) return tested;
    // `Enumerable[String]` that is an Array is an `Array[String]`.
    const variables = tested.args.map((_, index): Type => ({ kind: "variable", name: String(index) }));
    const passedUp = argumentsFor(environment, { name, side: "instance", args: variables }, shape.name) ?? [];
    return { ...tested, args: variables.map((variable) => shape.args[passedUp.indexOf(variable)] ?? UNTYPED) };
  }
  if (member.kind === "interface" && !isModule && overlaps(environment, tested, member)) return tested;
  if (member.kind === "interface" && isFinalClass(name)) return BOT;
  const isPossible =
    (isModule && !isMixedInElsewhere(environment, name, shape.name)) ||
    environment.module(shape.name)?.kind !== "class" ||
    mayInherit(environment, { name, side: "instance" }, shape.name) ||
    mayInherit(environment, shape, name);
  return isPossible ? intersection([tested, member]) : BOT;
}

/** The project includes the module in some of its classes, and this one is none of them, nor a superclass of one. */
function isMixedInElsewhere(environment: Environment, module: string, className: string): boolean {
  const includers = environment.module(module)?.origin === "project" ? environment.descendants(module) : [];
  return (
    allows("no-hidden-members") &&
    includers.length > 0 &&
    !includers.some(({ name }) => inherits(environment, name, className))
  );
}

/** A literal or enum member has one value, which `==` can tell from all others. */
function valueKey(type: Type): string | undefined {
  if (type.kind === "nil") return "nil";
  if (type.kind === "enumMember") return valueKey(type.value) ?? `${type.enumName}::${type.name}`;
  return type.kind === "literal" ? literalKey(type.literal) : undefined;
}

/** `== value`. */
export function equalityTest(environment: Environment, value: Type): Test {
  if (value.kind === "nil") return IS_NIL;
  const key = valueKey(value);
  if (key === undefined) {
    const canBeNil = filterType(environment, value, IS_NIL.passed).kind !== "bot" || value.kind === "bot";
    return canBeNil ? NO_TEST : { passed: IS_NIL.failed, failed: keep };
  }
  // A String or Integer that began as a literal may have changed since, so its first value decides nothing.
  const fixedKey = (member: Type): string | undefined =>
    member.kind === "literal" && member.fresh && ["String", "Integer"].includes(member.literal.base)
      ? undefined
      : valueKey(member);
  const valueClass = shapeOf(environment, value)?.name;
  const isUnique = valueClass === "TrueClass" || valueClass === "FalseClass" || valueClass === "Symbol";
  const test: Test = {
    passed: (member) => {
      const own = fixedKey(member);
      if (own !== undefined) return own === key ? member : BOT;
      // Nothing else is equal to `true`, `false` or a symbol.
      if (isAnything(member) && member.kind !== "untyped" && member.kind !== "variable" && isUnique) return value;
      if (member.kind !== "instance") return member;
      if (member.name === valueClass)
        return value.kind === "literal" ? { ...value, frozen: false, compared: true } : value;
      const equality = findMember(environment, member, "==");
      const isByIdentity = typeof equality === "object" && equality.method.owner === "BasicObject";
      const isOtherText = ["String", "Symbol"].includes(member.name);
      return (isByIdentity && !isAnything(member)) || isOtherText ? BOT : member;
    },
    failed: (member) => (fixedKey(member) === key ? BOT : member),
  };
  if (!isListedInstance(value)) return test;
  return {
    passed: (member) => bySealedCase(environment, member, test.passed) ?? test.passed(member),
    failed: (member) => bySealedCase(environment, member, test.failed) ?? test.failed(member),
  };
}

/** `pattern === value`, as in `when` and `in`. */
export function caseTest(environment: Environment, pattern: Type): Test {
  if (pattern.kind === "singleton") {
    const equality = findMember(environment, pattern, "===");
    const isCustom = typeof equality === "object" && equality.method.origin === "project";
    return isCustom ? NO_TEST : classTest(environment, pattern.name);
  }
  if (pattern.kind === "variable" && pattern.bound?.kind === "singleton") {
    const { name } = pattern.bound;
    const { passed } = classTest(environment, name);
    // What passes a test for `self.class` is of the receiver's own class.
    const own = (type: Type): Type =>
      type.kind === "instance" && type.name === name ? selfVariable("instance", type) : type;
    return { passed: (member) => (isSelfVariable(pattern) ? own(passed(member)) : passed(member)), failed: keep };
  }
  const variable = variableBehind(pattern);
  if (variable)
    return { passed: (member) => (isAnything(member) ? variable : intersection([variable, member])), failed: keep };
  if (valueKey(pattern) !== undefined) return equalityTest(environment, pattern);
  if (pattern.kind === "union" || pattern.kind === "alias") {
    const tests = alternatives(environment, pattern).map((member) => caseTest(environment, member));
    return { passed: anyOf(tests).passed, failed: keep };
  }
  if (pattern.kind === "untyped") return UNKNOWN_CLASS;
  if (pattern.kind !== "instance") return NO_TEST;
  if (pattern.name === "Class" || pattern.name === "Module") return UNKNOWN_CLASS;
  if (pattern.name === "Regexp") {
    const text = anyOf([classTest(environment, "String"), classTest(environment, "Symbol")]);
    return { passed: (member) => (member.kind === "untyped" ? member : text.passed(member)), failed: keep };
  }
  if (pattern.name === "Range") return { passed: coveredBy(environment, pattern.args[0] ?? UNTYPED), failed: keep };
  return ["String", "Symbol", "Integer", "Float"].includes(pattern.name)
    ? { passed: IS_NIL.failed, failed: keep }
    : NO_TEST;
}

/** A range of numbers covers only numbers, and one of strings only strings. */
function coveredBy(environment: Environment, element: Type): Filter {
  const members = alternatives(environment, element);
  const kind = ["Numeric", "String", "Symbol"].find(
    (name) => members.length > 0 && members.every((member) => viewAs(environment, member, name)),
  );
  return (member) => {
    if (!kind || member.kind === "untyped") return IS_NIL.failed(member);
    // A class of one's own may compare itself with anything.
    const comparison = findMember(environment, member, "<=>");
    if (typeof comparison === "object" && comparison.method.origin === "project") return member;
    return classTest(environment, kind).passed(member);
  };
}

/** `respond_to?(name)`. */
export function respondsTest(environment: Environment, subject: Type, name: string): Test {
  const has = (member: Type): boolean => {
    const found = findMember(environment, member, name);
    return typeof found === "object" && found.method.visibility === "public";
  };
  const members = alternatives(environment, subject);
  const tellsMembersApart = members.some(has) && !members.every(has) && allows("no-hidden-members");
  return {
    passed: (member) => {
      if (has(member) || member.kind === "untyped") return member;
      if (tellsMembersApart || member.kind === "nil") return BOT;
      return allows("responds-to-more") ? intersection([member, UNTYPED]) : member;
    },
    failed: (member) => (tellsMembersApart && has(member) ? BOT : member),
  };
}
