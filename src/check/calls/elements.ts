import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import type { Environment } from "../../resolve/environment.js";
import type { Trait } from "../../signatures/traits.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { isExcusedBeside } from "../relations/contents.js";
import { filterType, IS_NIL } from "../relations/filters.js";
import { findMember, isSharedModule } from "../relations/members.js";
import { inherits, shapeOf, viewAs } from "../relations/shape.js";
import { widenLiterals } from "../relations/widen.js";
import { type Call, positionalArguments } from "./arguments.js";
import type { BlockOutcome, Dispatch } from "./blocks.js";
import type { Reply } from "./reply.js";
import { traitsOn } from "./traits.js";

// `sum`, `sort` and their kin call methods of the elements, which a signature of theirs cannot ask for.

/** Arrays are compared by their first elements. Nesting deeper than this is of a recursive type. */
const MAX_NESTING = 4;

const FULLY_KNOWN = new Set(
  "Array Date FalseClass Float Hash Integer Proc Range Regexp String Symbol Time TrueClass".split(" "),
);

export function checkElements(
  checker: Checker,
  call: Call,
  replies: readonly Reply[],
  block: BlockOutcome | undefined,
  dispatch: Dispatch,
): void {
  const { environment, diagnostics } = checker;
  const reported = diagnostics.length;
  for (const { member, candidates } of replies) {
    const isShaped = !candidates && member.kind === "tuple";
    const traits = isShaped ? traitsOn(environment, member, call.name) : candidates?.[0]?.callee.method?.traits;
    if (!traits?.length || diagnostics.length > reported || candidates?.[0]?.callee.doubtful) continue;
    const has = (trait: Trait): boolean => traits.includes(trait);
    const values = (): Type => block?.result ?? viewAs(environment, member, "Enumerable")?.[0] ?? UNTYPED;
    const subject = block ? "the block's result" : "an element";
    const isAlone = member.kind === "tuple" && member.elements.length < 2;
    if (has(block ? "orders-by-block" : "orders") && !isAlone) checkOrder(checker, call, values(), subject);
    else if (has("orders") && !isAlone) checkComparator(checker, call);
    if (has("sums")) checkSum(checker, call, values(), subject, dispatch);
    if (has("takes-pairs")) checkPairs(checker, call, values(), subject);
    if (has("folds") && !block && !isAlone) checkFold(checker, call, values(), dispatch);
  }
}

/** The members of a type that may cause an error at this level. */
function judged(checker: Checker, type: Type): Type[] {
  const counts = (member: Type): boolean =>
    member.kind !== "untyped" &&
    !isExcusedBeside(member, type, checker.level) &&
    (member.kind !== "nil" || !member.implicit || checker.isAtLeast("strict"));
  return alternatives(checker.environment, widenLiterals(type)).filter(counts);
}

function reportNil(checker: Checker, call: Call, verb: string, subject: string, type: Type): void {
  const message = `\`${call.name}\` cannot ${verb} nil, and ${subject} may be nil; its type is ${checker.show(type)}`;
  checker.report(call.nameRange, "possibly-nil", message);
}

/** Whether a value certainly lacks a method of its own: neither its class nor any subclass has or may have one. */
function lacksOwn(environment: Environment, type: Type, name: string): boolean {
  const shape =
    type.kind === "variable" || type.kind === "top" || type.kind === "void" ? undefined : shapeOf(environment, type);
  if (shape?.side !== "instance" || environment.module(shape.name)?.kind !== "class" || isSharedModule(shape.name))
    return false;
  // A library's subclasses are not listed, and its signatures may leave the method out.
  if (environment.module(shape.name)?.origin === "library" && !FULLY_KNOWN.has(shape.name)) return false;
  return [shape, ...environment.descendants(shape.name)].every((each) => {
    const { open, incomplete } = environment.ancestry(each.name, each.side);
    const found = environment.findMethod(each.name, each.side, name)?.method;
    // A gem may add methods to a core class, but is assumed not to add `<=>` or a conversion.
    const mayHave = open && (incomplete || environment.module(each.name)?.origin === "project");
    return !mayHave && (!found || isSharedModule(found.owner));
  });
}

/** Core classes whose values can be compared only among themselves. */
const ORDERED_CLASSES = ["Numeric", "String", "Symbol", "Array"];

function checkOrder(checker: Checker, call: Call, type: Type, subject: string, depth = 0): void {
  const { environment } = checker;
  const members = judged(checker, type);
  const present = members.filter(({ kind }) => kind !== "nil");
  if (present.length < members.length && alternatives(environment, type).some(({ kind }) => kind !== "nil")) {
    return reportNil(checker, call, "compare", subject, type);
  }
  const report = (reason: string): void =>
    checker.report(
      call.nameRange,
      "element-type",
      `\`${call.name}\` needs values that can be compared, but ${subject} is ${checker.show(type)}, ${reason}`,
    );
  const unordered = present.find((member) => lacksOwn(environment, member, "<=>"));
  if (unordered) return report(`and ${checker.show(unordered)} has no \`<=>\` of its own`);
  const kinds = ORDERED_CLASSES.filter((name) => present.some((member) => viewAs(environment, member, name)));
  if (kinds.length > 1) return report(`and \`${kinds[0]}\` cannot be compared with \`${kinds[1]}\``);
  // Later positions are compared only after a tie, which the first ones may rule out.
  const firsts = present.flatMap((member) => (member.kind === "tuple" ? member.elements.slice(0, 1) : []));
  if (firsts.length > 0 && depth < MAX_NESTING)
    checkOrder(checker, call, checker.join(firsts), `the first part of ${subject}`, depth + 1);
}

/** In `sort { |a, b| a.due <=> b.due }`, a nil from `<=>` raises. */
function checkComparator(checker: Checker, call: Call): void {
  const body = call.block?.kind === "literal" ? call.block.node.body : null;
  const last = body instanceof ruby.StatementsNode ? body.body.at(-1) : undefined;
  if (!(last instanceof ruby.CallNode) || last.name !== "<=>") return;
  const sides = [last.receiver, ...argumentNodes(last)].map((side) => checker.typeSeen(side));
  checkOrder(checker, call, checker.join(sides), "what the block compares");
}

/** `a < b` asks `<=>`, and the one that every object has knows only equality. */
export function checkComparable(checker: Checker, receiver: Type, { name, nameRange }: Call): void {
  if (!checker.isReporting || name === "==" || !lacksOwn(checker.environment, receiver, "<=>")) return;
  checker.report(nameRange, "no-method", `\`${name}\` needs \`<=>\`, which ${checker.show(receiver)} does not define`);
}

function checkSum(checker: Checker, call: Call, type: Type, subject: string, dispatch: Dispatch): void {
  const { environment } = checker;
  const members = judged(checker, type);
  if (members.some(({ kind }) => kind === "nil")) return reportNil(checker, call, "add", subject, type);
  const [initial] = call.args.positional;
  if (initial && !alternatives(environment, initial.type).every((each) => viewAs(environment, each, "Numeric"))) {
    return void dispatch(checker, operatorCall(call, initial.type, "+", type));
  }
  // A library that extends Array may redefine `sum` to start from the first element.
  if (environment.ancestry("Array", "instance").open) return;
  const other = members.find(
    (member) =>
      !inherits(environment, shapeOf(environment, member)?.name ?? "Numeric", "Numeric") &&
      lacksOwn(environment, member, "coerce"),
  );
  if (!other) return;
  const advice = initial || findMember(environment, other, "+") === undefined ? "" : "; give it a value to start from";
  const message = `\`${call.name}\` cannot add ${checker.show(other)} to a number, and ${subject} is ${checker.show(type)}${advice}`;
  checker.report(call.nameRange, "element-type", message);
}

function operatorCall({ node, nameRange }: Call, receiver: Type, name: string, operand: Type): Call {
  const args = positionalArguments([{ range: nameRange, type: operand }]);
  return { node, name, nameRange, receiver, args, reflective: true, isIndirect: true };
}

function checkFold(checker: Checker, call: Call, element: Type, dispatch: Dispatch): void {
  const [first, second] = call.args.positional;
  const operator = (second ?? first)?.type;
  const name = operator?.kind === "literal" ? operator.literal.value : undefined;
  if (typeof name !== "string" || element.kind === "bot") return;
  if (first && second) return void dispatch(checker, operatorCall(call, first.type, name, element));
  // A nil among the elements is reported once, as a receiver.
  const operand = filterType(checker.environment, element, IS_NIL.failed);
  dispatch(checker, operatorCall(call, element, name, operand));
}

function checkPairs(checker: Checker, call: Call, type: Type, subject: string): void {
  const members = judged(checker, type);
  if (members.some(({ kind }) => kind === "nil")) return reportNil(checker, call, "take a key from", subject, type);
  const isPair = (member: Type): boolean =>
    member.kind === "tuple" ? member.elements.length === 2 : !lacksOwn(checker.environment, member, "to_ary");
  if (members.every(isPair)) return;
  const message = `\`${call.name}\` needs pairs of a key and a value, but ${subject} is ${checker.show(type)}`;
  checker.report(call.nameRange, "element-type", message);
}
