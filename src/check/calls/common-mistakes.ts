import { didYouMean } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Side } from "../../signatures/ast.js";
import { printLiteral } from "../../types/print.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { findMember } from "../relations/members.js";
import { alternatives, inherits } from "../relations/shape.js";
import { type Argument, type Call, positionalArguments } from "./arguments.js";
import { constructorCallee } from "./callee.js";
import { dispatch } from "./dispatch.js";

// Calls that their signatures allow, or that they refuse without saying what was meant.

/** Tells whether the call is so far off that checking it would only add noise. */
export function reportSlip(checker: Checker, call: Call): boolean {
  const [first] = call.args.positional;
  switch (call.name) {
    case "==":
    case "!=":
      if (first) reportNeverEqual(checker, first.range, call.receiver, first.type);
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

const NEVER_MIXED = new Set(["Integer", "String", "Symbol"]);

/** Comparing with a literal that the subject can never be, by a slip in its spelling or in its class. */
export function reportNeverEqual(checker: Checker, range: ByteRange, subject: Type, value: Type): void {
  if (value.kind !== "literal" || !NEVER_MIXED.has(value.literal.base) || checker.flow.reach !== "live") return;
  const members = alternatives(checker.environment, subject).filter(({ kind }) => kind !== "nil");
  const [only] = members;
  const text = printLiteral(value.literal);
  const choices = members.flatMap((each) =>
    each.kind === "literal" && !each.fresh ? [printLiteral(each.literal)] : [],
  );
  const isOtherClass =
    members.length === 1 && only?.kind === "instance" && NEVER_MIXED.has(only.name) && only.name !== value.literal.base;
  const isUnlisted = choices.length === members.length && !choices.includes(text) && value.literal.base !== "Integer";
  const suggestion = isUnlisted ? didYouMean(text, choices) : "";
  if (!isOtherClass && !suggestion) return;
  checker.report(range, "never-equal", `${checker.show(subject)} is never \`${text}\`${suggestion}`);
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
