import { plainlyMeant } from "../../diagnostics/suggest.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Side } from "../../signatures/ast.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ValueInfo } from "../../resolve/environment.js";
import { NIL } from "../../types/construct.js";
import { isTested } from "../flow/repeated-tests.js";
import { variablesIn } from "../flow/writes.js";
import { findMember } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import { isSubtype } from "../relations/subtype.js";

/** Reading a variable that nothing assigns is allowed, and gives nil. So only a plain slip is worth a word. */
export function reportUnset(
  checker: Checker,
  { module, side }: { readonly module: string; readonly side: Side },
  name: string,
  range: ByteRange,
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
  if (meant === undefined) return;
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
    const isRead = variablesIn(node).has(name) || environment.findMethod(module, side, name.slice(1))?.method.attribute;
    const isWritable = hasWriter(checker, module, side, name);
    if (!isRead || (isWritable && (side === "singleton" || checker.allows("set-by-writer")))) continue;
    const cause = isWritable ? "it is nil until its writer is called" : "nothing assigns it";
    const message = `\`${name}\` is declared as ${checker.show(info.type ?? NIL)}, but ${cause}; assign it${side === "instance" ? " in `initialize`" : ""}, or let it be nil`;
    checker.diagnostics.push({ ...place, code: "unknown-variable", message });
  }
}

/** `@count.succ` or `count.succ`, where nothing gives `@count` a value, and no annotation in the source has been blamed. */
export function reportUnassignedReceiver(checker: Checker, last: ruby.CallNode): void {
  const { environment, body } = checker;
  if (!checker.isReporting || !body.selfIsCertain || !(body.root instanceof ruby.DefNode)) return;
  let call = last;
  while (call.receiver instanceof ruby.CallNode && call.receiver.receiver) call = call.receiver;
  const { receiver } = call;
  const isReader = receiver instanceof ruby.CallNode && receiver.isVariableCall();
  const shape =
    (isReader || receiver instanceof ruby.InstanceVariableReadNode) &&
    !call.isSafeNavigation() &&
    shapeOf(environment, body.self);
  if (!shape || !receiver || !("name" in receiver) || !isConcrete(checker, shape.name)) return;
  const spelt = String(receiver.name);
  const reader = isReader ? environment.findMethod(shape.name, shape.side, spelt)?.method : undefined;
  const name = !isReader ? spelt : reader?.inferFrom?.kind === "variable" ? reader.inferFrom.name : undefined;
  if (name === undefined) return;
  const info = environment.findVariable(shape.name, shape.side, name);
  if (info && (info.initialized || !info.place?.file.endsWith(".rbs") || !excludesNil(checker, info))) return;
  if (!environment.isUnassigned(shape.name, shape.side, name) || hasWriter(checker, shape.name, shape.side, name))
    return;
  const isOverridden = (each: { name: string }): boolean =>
    environment.findMethod(each.name, shape.side, spelt)?.method.owner !== reader?.owner;
  if (
    findMember(environment, NIL, call.name) ||
    isTested(body.root, [name, name.slice(1), spelt]) ||
    (reader && environment.descendants(shape.name).some(isOverridden))
  )
    return;
  const { start } = checker.file.spanOf(receiver.location);
  if (checker.diagnostics.some(({ span }) => span.start === start)) return;
  checker.report(
    receiver.location,
    "unknown-variable",
    `nothing assigns \`${name}\`, so it is nil, and nil has no method \`${call.name}\``,
  );
}
