import { isPositional } from "../check/relations/signatures.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { type ParameterNode, parameterNodes } from "../frontend/ruby/parameters.js";
import { type FunctionSyntax, isKeyword, type ParameterKind, type ParameterSyntax } from "../signatures/ast.js";

function isSingle({ kind }: { readonly kind: ParameterKind }): boolean {
  return kind === "required" || kind === "optional";
}

/** The `def`'s parameter, or slot, that receives each of a signature's, where that is certain. */
export function assignSlots(
  { parameters }: FunctionSyntax,
  slots: readonly ParameterNode[],
): Map<ParameterSyntax, ParameterNode> {
  const assigned = new Map<ParameterSyntax, ParameterNode>();
  const [given, open] = [parameters.filter(isPositional), slots.filter(isPositional)];
  const isSameShape = given.length === open.length && given.every(({ kind }, index) => kind === open[index]?.kind);
  // With required parameters after others, which slot an argument lands in depends on how many there are.
  const hasTrailing = open.some(
    ({ kind }, index) => kind === "required" && index > 0 && open[index - 1]?.kind !== "required",
  );
  for (const [index, parameter] of given.entries()) {
    const slot = open[index];
    if (!slot || !(isSameShape || (!hasTrailing && isSingle(parameter) && isSingle(slot)))) break;
    assigned.set(parameter, slot);
  }
  for (const parameter of parameters.filter((each) => !isPositional(each))) {
    const slot = slots.find((each) =>
      isKeyword(parameter) ? isKeyword(each) && each.name === parameter.name : each.kind === "keywordRest",
    );
    if (slot) assigned.set(parameter, slot);
  }
  return assigned;
}

/** Whether annotations on the `def`'s own parameters can say exactly what the signature does. */
export function fitsExactly(signature: FunctionSyntax, definition: nodes.DefNode): boolean {
  if (signature.anyArguments) return true;
  if (definition.parameters?.keywordRest instanceof nodes.ForwardingParameterNode) return false;
  const slots = parameterNodes(definition.parameters);
  const pairs = [...assignSlots(signature, slots)];
  return (
    pairs.length === slots.length &&
    pairs.length === signature.parameters.length &&
    pairs.every(([parameter, slot]) => parameter.kind === slot.kind && !(slot.node instanceof nodes.MultiTargetNode))
  );
}
