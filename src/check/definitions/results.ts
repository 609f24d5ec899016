import type * as ruby from "../../frontend/ruby/nodes.js";
import { instance, INTEGER, optional, STRING, UNTYPED } from "../../types/construct.js";
import { printType } from "../../types/print.js";
import { someType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Checker, FlowEdge } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { isExcusedBeside } from "../relations/contents.js";
import { isSelfVariable, shapeOf } from "../relations/shape.js";
import { isSubtype, overlaps } from "../relations/subtype.js";
import { branchesOf } from "../syntax.js";

// What a method's result must be beyond fitting its written type.

/** The expressions that give a method its value, each with its type. */
function resultsOf(checker: Checker, edges: readonly FlowEdge[]): { node: ruby.Node; type: Type }[] {
  const leaves = (node: ruby.Node | null | undefined): ruby.Node[] =>
    node ? (branchesOf(node)?.flatMap(leaves) ?? [node]) : [];
  return edges
    .filter(({ flow }) => flow.reach === "live")
    .flatMap((edge) => leaves(edge.node))
    .map((node) => ({ node, type: checker.typeSeen(node) }));
}

/** `self` and `instance` promise a subclass an object of that subclass. */
export function checkSelfResult(
  checker: Checker,
  { name }: ruby.DefNode,
  edges: readonly FlowEdge[],
  wanted: Type,
): void {
  const { environment, body } = checker;
  const shape = shapeOf(environment, body.self);
  if (!shape || !body.info?.method || !someType(wanted, isSelfVariable)) return;
  const { owner } = body.info.method;
  const wrong = resultsOf(checker, edges).filter(
    ({ type }) => isSubtype(environment, type, wanted) && !isSubtype(environment, type, wanted, { exactSelf: true }),
  );
  if (wrong.length === 0 || !checker.isAtLeast("default")) return;
  const heir = environment
    .descendants(shape.name)
    .find(
      (each) => each.name !== shape.name && environment.findMethod(each.name, shape.side, name)?.method.owner === owner,
    );
  if (!heir && checker.allows("self-without-subclass")) return;
  for (const { node, type } of wrong) {
    const promise = `\`${name}\` must return an object of its receiver's own class${heir ? `, such as \`${heir.name}\`` : ""}`;
    const advice = shape.side === "instance" ? "self.class.new" : "new";
    checker.report(
      node.location,
      "return-type",
      `${promise}, but this is ${checker.show(type)}; make it with \`${advice}\``,
    );
  }
}

const ANY_ARRAY = instance("Array", [UNTYPED]);

/** Ruby calls these itself, and raises TypeError at any other result. Nil declines an implicit conversion. */
const CONVERSIONS: ReadonlyMap<string, Type> = new Map([
  ["to_s", STRING],
  ["to_str", optional(STRING)],
  ["to_path", STRING],
  ["to_int", optional(INTEGER)],
  ["to_a", optional(ANY_ARRAY)],
  ["to_ary", optional(ANY_ARRAY)],
  ["to_hash", optional(instance("Hash", [UNTYPED, UNTYPED]))],
  ["to_proc", instance("Proc")],
  ["hash", instance("Numeric")],
]);

export function checkConversionResult(checker: Checker, node: ruby.DefNode, edges: readonly FlowEdge[]): void {
  const wanted = CONVERSIONS.get(node.name);
  const { environment, body } = checker;
  const method = body.info?.method;
  if (!wanted || node.parameters || !method || !checker.isAtLeast("default")) return;
  // A written type that may fit has been held against the results already.
  if (!method.inferFrom && method.overloads.some(({ returns }) => overlaps(environment, returns, wanted))) return;
  for (const { node: result, type } of resultsOf(checker, edges)) {
    const members = alternatives(environment, type).filter((member) => !isExcusedBeside(member, type));
    if (members.length === 0 || members.some((member) => overlaps(environment, member, wanted))) continue;
    const shown = printType(alternatives(environment, wanted)[0] ?? wanted).replace(/\[.*/, "");
    const message = `Ruby needs \`${node.name}\` to return \`${shown}\`, but this is ${checker.show(type)}`;
    checker.report(result.location, "return-type", message);
  }
}
