import * as ruby from "../../frontend/ruby/nodes.js";
import { lastSegment } from "../../resolve/names.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import { methodNames } from "../relations/members.js";
import type { Call } from "./arguments.js";

function nameOf(node: ruby.Node | null | undefined): string | undefined {
  const isNamed =
    node instanceof ruby.LocalVariableReadNode ||
    node instanceof ruby.InstanceVariableReadNode ||
    (node instanceof ruby.CallNode && !node.arguments_ && !node.block);
  return isNamed ? node.name : undefined;
}

/**
 * A partly untyped value may be anything, but one called `@user` or `current_user` whose known part is a `User` is
 * probably a `User`. `members` are those of the receiver's type, and `missing` those that lack the method.
 */
export function checkNamesake(checker: Checker, call: Call, members: readonly Type[], missing: readonly Type[]): void {
  const { environment } = checker;
  const [known, other] = members.filter(({ kind }) => kind !== "nil" && kind !== "untyped");
  if (!checker.isReporting || other || known?.kind !== "instance" || !missing.includes(known)) return;
  const words = nameOf(call.receiverNode)?.replace(/^@?(current_)?|_/g, "");
  if (words !== lastSegment(known.name).toLowerCase() || environment.module(known.name)?.origin !== "project") return;
  const suggestion = suggestSpelling(checker, call.nameRange, call.name, methodNames(environment, known));
  const message = `this is probably ${checker.show(known)}, which has no method \`${call.name}\`${suggestion.clause}`;
  checker.report(call.nameRange, "unlikely-method", message, suggestion);
}
