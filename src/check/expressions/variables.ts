import type { ValueInfo } from "../../resolve/environment.js";
import type * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Side } from "../../signatures/ast.js";
import { deprecationMessage } from "../../signatures/deprecation.js";
import { BOT, UNTYPED } from "../../types/construct.js";
import { bind, mapType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { asInferred } from "../relations/contents.js";
import { declaredAs, type Expectation, expectType, expectValue } from "./expectations.js";
import { readerKey, SELF_KEY, variableKey } from "../flow/keys.js";
import { reassign, withKnownElements } from "../flow/references.js";
import { filterType } from "../relations/filters.js";
import { receiverReplacer } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import type { LocalScope } from "../flow/local-scope.js";
import { writesIn } from "../flow/writes.js";
import { isSubtype } from "../relations/subtype.js";
import { hardenNil, isFrozen, softenNil, withFrozen } from "../relations/widen.js";
import { reportOpaqueValue, reportUninferredValue } from "./strictness.js";
import { reportUnset } from "./unset-variables.js";
import { allows } from "../leniency/table.js";

/** Something with a name that can be read and assigned. */
export interface Variable {
  /** The type that every assignment must have, if one is written. */
  readonly expectation: Expectation | undefined;
  read(): Type;
  /** `value` is the expression that gave the type, if there is one. Gives the type that the variable now has. */
  write(type: Type, value?: ruby.Node): Type;
  /** Records what a test has shown of its value. */
  assume?(type: Type): void;
}

export interface Named {
  readonly name: string;
  readonly location: ByteRange;
  readonly nameLoc?: ByteRange;
}

/** Steep's names for a value that is not to be checked. */
const CAST_NAMES = new Set(["_", "__any__", "__skip__"]);

export function readLocal(checker: Checker, name: string, range: ByteRange, depth: number): Type {
  const {
    body: { locals },
    flow,
    recorder,
  } = checker;
  const owner = locals.up(depth);
  const key = owner.key(name);
  const held = flow.locals.get(key) ?? locals.declaredAt(name, range.startOffset)?.type ?? UNTYPED;
  const mayBeAssigned =
    held.kind === "nil" && isAssignedByHandedBlock(checker, name, owner) && checker.allows("assigned-by-a-block");
  const type = mayBeAssigned ? UNTYPED : withKnownElements(checker, key, held);
  recorder?.local(range, name, owner, type);
  return type;
}

/** The method that got the block may have run it again since, or have rescued what it raised after an assignment. */
function isAssignedByHandedBlock({ handedBlocks }: Checker, name: string, owner: LocalScope): boolean {
  return [...handedBlocks].some(([block, scope]) => scope.ownerOf(name) === owner && writesIn(block).has(name));
}

export function localVariable(checker: Checker, node: Named, depth: number): Variable {
  const { name } = node;
  const { locals } = checker.body;
  const range = node.nameLoc ?? node.location;
  const owner = locals.up(depth);
  const key = owner.key(name);
  const annotation = checker.file.annotations.variables.get(node.location.startOffset);
  if (annotation) owner.declare(name, range.startOffset, { type: checker.resolve(annotation), span: annotation.span });
  const declared = locals.declaredAt(name, range.startOffset);
  const expectation =
    declared && declaredAs(name, declared.type, annotation ? undefined : { place: checker.placeOf(declared.span) });
  return {
    expectation,
    assume: (type) => checker.flow.locals.set(key, type),
    read: () => readLocal(checker, name, range, depth),
    write(given, value) {
      const isNew = !checker.flow.locals.has(key);
      const type = expectation
        ? holdTo(checker, expectation, range, given, value)
        : CAST_NAMES.has(name) && checker.allows("steep-cast")
          ? UNTYPED
          : given;
      reassign(checker, key, type);
      checker.recorder?.local(range, name, owner, declared?.type ?? type);
      if (!declared && isNew && value) checker.recorder?.inferred("local", name, range, type);
      if (!declared && value) reportOpaqueValue(checker, name, range, value);
      return type;
    },
  };
}

/** Checks a value against a written type, and gives the part of that type that the value can be. */
export function holdTo(
  checker: Checker,
  expectation: Expectation,
  range: ByteRange,
  type: Type,
  value?: ruby.Node,
): Type {
  if (value) expectValue(checker, value, expectation);
  else expectType(checker, range, type, expectation);
  return assignedPart(checker, expectation.type, type);
}

export function assignedPart({ environment }: Checker, declared: Type, given: Type): Type {
  if (hasUntyped(declared)) return declared;
  if (hasUntyped(given) || given.kind === "bot")
    return allows("untyped-is-present") ? filterType(environment, declared, softenNil) : declared;
  const values = alternatives(environment, given);
  const part = filterType(environment, declared, (member) => {
    if (member.kind === "nil") return values.find(({ kind }) => kind === "nil") ?? BOT;
    const fitting = values.filter(
      (each) => each.kind !== "nil" && isSubtype(environment, each, member, { overlap: true }),
    );
    if (fitting.length === 0) return member.kind === "top" || member.kind === "void" ? member : BOT;
    const isDefaulted = fitting.every((each) => each.kind === "instance" && each.defaulted === true);
    if (isDefaulted && member.kind === "instance") return { ...member, defaulted: true };
    return fitting.every(isFrozen) ? withFrozen(member, true) : member;
  });
  // Do not narrow a `bool` or an enum to the one value that was assigned: it is expected to change.
  const isOneChoice =
    part.kind === "enumMember" ||
    (part.kind === "literal" && alternatives(environment, declared).every(({ kind }) => kind === "literal"));
  return part.kind === "bot" || isOneChoice ? declared : part;
}

export interface Holder {
  readonly module: string;
  readonly side: Side;
}

/** The type of a variable as any method finds it, in terms of `self` and the holder's type parameters. */
export function storedType(checker: Checker, holder: Holder, info: ValueInfo): Type {
  return info.type ?? asInferred(checker.world.inferred({ kind: "variable", ...holder, name: info.name }));
}

function holderOf(checker: Checker, name: string): Holder | undefined {
  if (name.startsWith("$")) return { module: "Object", side: "instance" };
  if (name.startsWith("@@")) return { module: checker.body.scope.nesting[0] ?? "Object", side: "instance" };
  const shape = shapeOf(checker.environment, checker.body.self);
  return shape && { module: shape.name, side: shape.side };
}

/** An instance, class or global variable. `isOperand` for the target of `+=` and the like. */
export function sharedVariable(checker: Checker, node: Named, isOperand = false): Variable {
  const { environment, body } = checker;
  const { name } = node;
  const range = node.nameLoc ?? node.location;
  const key = variableKey(name);
  const holder = holderOf(checker, name);
  const found = holder && environment.findVariable(holder.module, holder.side, name);
  if (found?.deprecated !== undefined)
    checker.report(range, "deprecated", deprecationMessage(`\`${name}\``, found.deprecated));
  const isInstanceVariable = /^@[^@]/.test(name);
  const info = isInstanceVariable && !body.selfIsCertain && !found?.type ? undefined : found;
  const stored = (): Type => {
    if (!holder || !info) return UNTYPED;
    const parameters = environment.module(holder.module)?.typeParameters ?? [];
    const bindings = bind(parameters, shapeOf(environment, body.self)?.args ?? []);
    return mapType(storedType(checker, holder, info), receiverReplacer(environment, body.self, bindings));
  };
  const annotation = checker.file.annotations.variables.get(node.location.startOffset);
  const declared = annotation ? checker.resolve(annotation) : info?.type && stored();
  const expectation = declared && declaredAs(name, declared, annotation ? undefined : info);
  const record = (type: Type, isDefinition: boolean): void => {
    if (info) checker.recorder?.name(range, { kind: "variable", value: info }, type, isDefinition);
  };
  return {
    expectation,
    assume: (type) => checker.flow.narrowed.set(key, type),
    read() {
      const type = withKnownElements(checker, key, checker.flow.narrowed.get(key) ?? declared ?? stored());
      record(type, false);
      if (!declared) checker.undeclaredReads.add(node);
      // `@count += 1` assigns, but only what it has read.
      const isUnset =
        !found || (isOperand && !found.type && !found.assignedElsewhere && found.assignments.length === 1);
      if (holder && isUnset && isInstanceVariable && body.selfIsCertain)
        reportUnset(checker, holder, name, range, isOperand);
      return type;
    },
    write(given, value) {
      // Ruby converts what is assigned to its own globals, or asks less of it than their signatures do.
      const isChecked = expectation && (annotation !== undefined || info?.origin === "project");
      const type = isChecked ? holdTo(checker, expectation, range, given, value) : declared;
      reassign(checker, key, type ?? (isContainer(given) || hasUntyped(given) ? undefined : given));
      if (isInstanceVariable) reassign(checker, readerKey(SELF_KEY, name.slice(1)), undefined);
      const [first] = info?.assignments ?? [];
      const isFirst = first?.file === checker.file.path && first.offset === node.location.startOffset;
      if (checker.recorder) record(declared ?? stored(), isFirst || annotation !== undefined);
      if (isFirst && !declared && value && (checker.recorder ?? checker.isAtLeast("strict"))) {
        checker.recorder?.inferred("variable", name, range, hardenNil(stored()));
        reportUninferredValue(checker, name, range, stored(), value);
      }
      return type ?? given;
    },
  };
}

/** Other methods may fill it, so the variable's own type tells more than the literal does. */
function isContainer(type: Type): boolean {
  if (type.kind === "tuple" || type.kind === "record") return type.fresh === true;
  return type.kind === "union" ? type.members.some(isContainer) : type.kind === "instance" && type.growable === true;
}
