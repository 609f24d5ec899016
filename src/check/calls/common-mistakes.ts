import * as ruby from "../../frontend/ruby/nodes.js";
import type { Side } from "../../signatures/ast.js";
import type { Checker } from "../checker.js";
import { reportComparison, reportMembership, reportSearch } from "../expressions/comparisons.js";
import { findMember } from "../relations/members.js";
import { inherits } from "../relations/shape.js";
import { type Argument, type Call, positionalArguments } from "./arguments.js";
import { constructorCallee } from "./callee.js";
import { dispatch } from "./dispatch.js";
import { checkFormatCall, checkFormatOperator } from "./format-strings.js";

// Calls that their signatures allow, or that they refuse without saying what was meant.

/** Tells whether the call is so far off that checking it would only add noise. */
export function reportCommonMistake(checker: Checker, call: Call): boolean {
  const first = call.args.positional[0];
  switch (call.name) {
    case "==":
    case "!=":
    case "eql?":
    case "equal?":
      reportComparison(checker, call);
      return false;
    case "include?":
    case "member?":
    case "key?":
    case "has_key?":
    case "index":
    case "find_index":
    case "rindex":
    case "count":
    case "delete":
      reportSearch(checker, call);
      return false;
    case "format":
    case "sprintf":
      checkFormatCall(checker, call);
      return false;
    case "%":
      checkFormatOperator(checker, call);
      return false;
    case "in?":
      reportMembership(checker, call);
      return false;
    case "reveal_type":
      // Only a Gloss source has the call erased.
      if (call.receiverNode === null && first && !checker.environment.isMethodName(call.name))
        checker.report(first.range, "revealed-type", `the type is ${checker.show(first.type)}`);
      return false;
    case "raise":
    case "fail":
      if (call.receiverNode === null && first) checkRaised(checker, call, first);
      return false;
    case "attr_reader":
    case "attr_writer":
    case "attr_accessor":
    case "define":
    case "new":
      return reportLabelledMembers(checker, call);
    case "[]":
      return reportTypeArguments(checker, call);
    default:
      return false;
  }
}

/** `raise Failure, "why"` is `Failure.new("why")`. */
function checkRaised(checker: Checker, call: Call, { type, node, range }: Argument): void {
  const { environment } = checker;
  if (type.kind !== "singleton" || call.args.hash || call.args.positional.some(({ splat }) => splat)) return;
  const isOwn = (side: Side, name: string): boolean =>
    environment.findMethod(type.name, side, name)?.method.origin === "project";
  if (isOwn("singleton", "exception") || environment.ancestry(type.name, "singleton").open) return;
  if (!inherits(environment, type.name, "Exception")) {
    const isProjectClass = environment.module(type.name)?.origin === "project";
    if (isProjectClass)
      checker.report(range, "argument-type", `\`${type.name}\` is no Exception, so it cannot be raised`);
  } else if (isOwn("instance", "initialize")) {
    const args = positionalArguments(call.args.positional.slice(1, 2));
    const made = { node: node ?? call.node, name: "new", nameRange: range, receiver: type, args };
    dispatch(checker, made, constructorCallee(checker, type, type.name));
  }
}

/** `attr_reader name: String` and `Data.define(x: Integer)` lack the space that makes an annotation. */
function reportLabelledMembers(checker: Checker, { name, receiver, args }: Call): boolean {
  const [labelled] = args.keywords.filter((each) => each.name !== "keyword_init");
  if (!labelled || checker.file.language !== "gloss") return false;
  const maker = receiver.kind === "singleton" ? `${receiver.name}.${name}` : "";
  const found = name.startsWith("attr_") ? findMember(checker.environment, receiver, name) : undefined;
  const isAttribute = typeof found === "object" && found.method.owner === "Module";
  if (!isAttribute && maker !== "Data.define" && maker !== "Struct.new") return false;
  const { start, end } = checker.file.spanOf(labelled.range);
  const written = `${labelled.name} : ${checker.file.text.slice(start, end)}`;
  checker.report(
    labelled.nameRange,
    "argument-type",
    `a member's type has a space before its colon: write \`${written}\``,
  );
  return true;
}

/** `Box[Integer].new` */
function reportTypeArguments(checker: Checker, { receiver, node, nameRange }: Call): boolean {
  if (receiver.kind !== "singleton" || !(node instanceof ruby.CallNode)) return false;
  const { environment } = checker;
  if (!environment.module(receiver.name)?.typeParameters.length || findMember(environment, receiver, "[]"))
    return false;
  const { start, end } = checker.file.spanOf(node.location);
  const advice = `write them on the variable: \`value : ${checker.file.text.slice(start, end)} = ${receiver.name}.new\``;
  checker.report(nameRange, "no-method", `type arguments are no part of a call; ${advice}`);
  return true;
}
