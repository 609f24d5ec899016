import { plainlyMeant } from "../../diagnostics/suggest.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { isOnSelf } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { Side } from "../../signatures/ast.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ValueInfo } from "../../resolve/environment.js";
import { NIL } from "../../types/construct.js";
import { isTested } from "../flow/repeated-tests.js";
import { findMember, isSharedModule } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import { isSubtype } from "../relations/subtype.js";
import { reportUnlikelyVariable } from "./unlikely-variables.js";

/** Reading a variable that nothing assigns is allowed, and gives nil. So only an obvious misspelling is reported. */
export function reportUnset(
  checker: Checker,
  { module, side }: { readonly module: string; readonly side: Side },
  name: string,
  range: ByteRange,
  isOperand: boolean,
): void {
  if (!checker.isReporting) return;
  const { environment } = checker;
  const isClass = side === "instance" && environment.module(module)?.kind === "class" && module !== "Object";
  if (
    isClass &&
    !environment.ancestry(module, side).open &&
    environment.findVariable(module, "singleton", name)?.initialized
  ) {
    const message = `\`${name}\` is assigned in the class body, where it belongs to the class; assign it in \`initialize\``;
    return checker.report(range, "unknown-variable", message);
  }
  const known = environment
    .ancestry(module, side)
    .chain.flatMap((each) => environment.ownVariableNames(each.name, each.side));
  const meant = plainlyMeant(
    name.slice(1),
    known.map((each) => each.slice(1)),
  );
  if (meant === undefined) {
    const isOwn = environment
      .ancestry(module, side)
      .chain.every((each) => isSharedModule(each.name) || environment.module(each.name)?.origin === "project");
    if (isOperand && isOwn && isConcrete(checker, module) && !isTested(checker.body.root, [name, name.slice(1)]))
      checker.report(range, "unknown-variable", `nothing gives \`${name}\` a first value, so it is nil here`);
    return;
  }
  const suggestion = suggestSpelling(checker, range, name, [`@${meant}`]);
  checker.report(range, "unknown-variable", `nothing assigns \`${name}\`${suggestion.clause}`, suggestion);
}

/** Whether a writer such as `attr_accessor` makes may give the variable its value. */
function hasWriter({ environment }: Checker, module: string, side: Side, name: string): boolean {
  return [{ name: module }, ...environment.descendants(module)].some((each) =>
    environment.findMethod(each.name, side, `${name.slice(1)}=`),
  );
}

/** A module's includers and an abstract class's subclasses may lie in another project. */
function isConcrete({ environment }: Checker, module: string): boolean {
  const info = environment.module(module);
  return info?.kind === "class" && info.origin === "project" && !info.abstract;
}

function excludesNil({ environment }: Checker, { type }: ValueInfo): boolean {
  return type !== undefined && type.kind !== "variable" && !isSubtype(environment, NIL, type);
}

/** A variable that is declared in this class body, and may not be nil, needs something to assign it. */
export function reportNeverAssigned(checker: Checker, node: ruby.ClassNode, module: string): void {
  if (!isConcrete(checker, module)) return;
  reportUnassignedOn(checker, node, module, "instance");
  reportUnassignedOn(checker, node, module, "singleton");
}

/** Whether a class's code, with that of its methods, reads or writes an instance variable. */
function namesVariable(checker: Checker, node: ruby.ClassNode, name: string): boolean {
  checker.willReadWholeFile();
  let found = false;
  walk(node, (each) => void (found ||= "name" in each && each.name === name));
  return found;
}

function reportUnassignedOn(checker: Checker, node: ruby.ClassNode, module: string, side: Side): void {
  const { environment, file } = checker;
  const { start, end } = file.spanOf(node.location);
  for (const name of environment.ownVariableNames(module, side)) {
    const info = name.startsWith("@@") ? undefined : environment.findVariable(module, side, name);
    const place = info?.place;
    if (
      !info ||
      info.initialized ||
      info.owner !== module ||
      place?.file !== file.path ||
      place.span.start < start ||
      place.span.start > end
    )
      continue;
    if (!excludesNil(checker, info)) continue;
    if (!environment.isUnassigned(module, side, name) && checker.allows("assigned-before-read")) continue;
    const isRead =
      namesVariable(checker, node, name) || environment.findMethod(module, side, name.slice(1))?.method.attribute;
    const isWritable = hasWriter(checker, module, side, name);
    if (!isRead || (isWritable && (side === "singleton" || checker.allows("set-by-writer")))) continue;
    const cause = isWritable ? "it is nil until its writer is called" : "nothing assigns it";
    const message = `\`${name}\` is declared as ${checker.show(info.type ?? NIL)}, but ${cause}; assign it${side === "instance" ? " in `initialize`" : ""}, or let it be nil`;
    checker.diagnostics.push({ ...place, code: "unknown-variable", message });
  }
}

/** The variable that an expression reads, by itself or through an attribute, if nothing ever gives it a value. */
export function unassignedIn(checker: Checker, node: ruby.Node | null): string | undefined {
  const { environment, body } = checker;
  const isReader = node instanceof ruby.CallNode && !node.arguments_ && !node.block;
  if (!isReader && !(node instanceof ruby.InstanceVariableReadNode)) return undefined;
  const other = isReader && !isOnSelf(node) ? node.receiver : null;
  if (!other && !(body.selfIsCertain && body.root instanceof ruby.DefNode)) return undefined;
  const shape = shapeOf(environment, other ? checker.typeSeen(other) : body.self);
  if (!shape || !isConcrete(checker, shape.name)) return undefined;
  const reader = isReader ? environment.findMethod(shape.name, shape.side, node.name)?.method : undefined;
  const name = !isReader ? node.name : reader?.inferFrom?.kind === "variable" ? reader.inferFrom.name : undefined;
  if (name === undefined) return undefined;
  const info = environment.findVariable(shape.name, shape.side, name);
  // An annotation in the source has been blamed already.
  if (info && (info.initialized || !info.place?.file.endsWith(".rbs") || !excludesNil(checker, info))) return undefined;
  if (!environment.isUnassigned(shape.name, shape.side, name) || hasWriter(checker, shape.name, shape.side, name))
    return undefined;
  const isOverridden = (each: { name: string }): boolean =>
    environment.findMethod(each.name, shape.side, node.name)?.method.owner !== reader?.owner;
  if (reader && environment.descendants(shape.name).some(isOverridden)) return undefined;
  return isTested(body.root, [name, name.slice(1), node.name], true) ? undefined : name;
}

export function reportNilOf(checker: Checker, { location }: ruby.Node, name: string, consequence: string): void {
  const { start } = checker.file.spanOf(location);
  if (checker.diagnostics.some(({ span }) => span.start === start)) return;
  checker.report(location, "unknown-variable", `nothing assigns \`${name}\`, so it is nil, ${consequence}`);
}

/** `@count.succ`, `count.succ` or `@counts[key] += 1`, where nothing gives the variable a value. */
export function reportUnassignedReceiver(checker: Checker, last: ruby.Node): void {
  if (!checker.isReporting) return;
  for (let call = last; "receiver" in call && call.receiver; call = call.receiver) {
    const { receiver } = call;
    const isSafe = call instanceof ruby.CallNode && call.isSafeNavigation();
    // Such a read has no type, unless a signature gives the variable one.
    const mayBeUnset = receiver instanceof ruby.InstanceVariableReadNode || checker.undeclaredReads.has(receiver);
    if (!mayBeUnset || isSafe) continue;
    const name = unassignedIn(checker, receiver);
    const isUntypedVariable =
      receiver instanceof ruby.InstanceVariableReadNode && checker.typeSeen(receiver).kind === "untyped";
    const method = call instanceof ruby.CallNode ? call.name : "[]";
    if ((name === undefined && !isUntypedVariable) || findMember(checker.environment, NIL, method)) continue;
    if (name !== undefined) reportNilOf(checker, receiver, name, `and nil has no method \`${method}\``);
    else if (isUntypedVariable) reportUnlikelyVariable(checker, receiver, method);
  }
}

/** A value that must have a written type, but is a variable that nothing assigns. */
export function reportUnassignedValue(checker: Checker, node: ruby.Node, wanted: Type): void {
  const name = checker.undeclaredReads.has(node) ? unassignedIn(checker, node) : undefined;
  if (name !== undefined && !isSubtype(checker.environment, NIL, wanted))
    reportNilOf(checker, node, name, `and not ${checker.show(wanted)}`);
}
