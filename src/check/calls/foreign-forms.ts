import { FOREIGN_FORMS, notNilAdvice } from "../../diagnostics/foreign-forms.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { membersOf } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { findMember } from "../relations/members.js";
import type { Call } from "./arguments.js";

// Some forms of other languages are valid Ruby: `value as String` calls `value` with the result of `as(String)`.

const INFIX = /^(as|is|implements)[!?]?$/;
const PREFIX = /^(final|readonly|implements|extends)$/;

/** What to say in place of "no such method". Empty for the `value` of `value as String`, since `as` is reported. */
export function foreignFormMessage(checker: Checker, { node, name }: Call, receiver: Type): string | undefined {
  if (!(node instanceof ruby.CallNode) || checker.file.language !== "gloss") return undefined;
  const [first] = argumentNodes(node);
  const isCommand = (call: ruby.Node | undefined): call is ruby.CallNode =>
    call instanceof ruby.CallNode && !call.receiver && !call.openingLoc && call.arguments_ !== null;
  const hasInfix = !node.openingLoc && isCommand(first) && INFIX.test(first.name);
  if (hasInfix && typeof findMember(checker.environment, checker.body.self, first.name) !== "object")
    return node.receiver ? undefined : "";
  const word = isCommand(node)
    ? (INFIX.exec(name) ?? PREFIX.exec(name))?.[1]
    : name === "as" && first
      ? name
      : undefined;
  if (word) return FOREIGN_FORMS[word as keyof typeof FOREIGN_FORMS];
  const expression = name.endsWith("!") && !first ? assertedExpression(checker, node, receiver) : undefined;
  return expression && `there is no method \`${name}\`. ${notNilAdvice(expression)}`;
}

/** The `value` of `value!`, `user.email!` or `value.not_nil!`. */
function assertedExpression(
  { body, environment, file }: Checker,
  node: ruby.CallNode,
  receiver: Type,
): string | undefined {
  const sourceOf = ({ location }: ruby.Node): string => {
    const { start, end } = file.spanOf(location);
    return file.text.slice(start, end);
  };
  const plain = node.name.slice(0, -1);
  if (plain === "not_nil") return node.receiver ? sourceOf(node.receiver) : undefined;
  let isLocal = false;
  for (let scope: typeof body.locals | undefined = body.locals; scope; scope = scope.parent)
    isLocal ||= !node.receiver && [...scope.names].includes(plain);
  const found = findMember(environment, receiver, plain);
  const mayGiveNil =
    typeof found === "object" &&
    found.method.overloads.some(({ returns }) => membersOf(returns).some(({ kind }) => kind === "nil"));
  return isLocal || mayGiveNil ? sourceOf(node).replace(/!$/, "") : undefined;
}
