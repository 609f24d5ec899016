import * as nodes from "../ruby/nodes.js";
import { type FunctionSyntax, isKeyword, type ParameterKind, type ParameterSyntax } from "../signatures/ast.js";

/** A parameter of a `def`, other than its block. */
export interface Slot {
  readonly kind: ParameterKind;
  readonly node: nodes.Node;
  /** Absent for `*`, `**` and a pattern such as `(a, b)`. */
  readonly name?: string;
}

export function slotsOf(parameters: nodes.ParametersNode | null): Slot[] {
  if (!parameters) return [];
  const { requireds, optionals, rest, posts, keywords, keywordRest } = parameters;
  const slot = (kind: ParameterKind, node: nodes.Node): Slot => ({
    kind,
    node,
    name: ("name" in node && node.name) || undefined,
  });
  return [
    ...requireds.map((node) => slot("required", node)),
    ...optionals.map((node) => slot("optional", node)),
    ...(rest instanceof nodes.RestParameterNode ? [slot("rest", rest)] : []),
    ...posts.map((node) => slot("required", node)),
    ...keywords.map((node) =>
      slot(node instanceof nodes.RequiredKeywordParameterNode ? "keyword" : "optionalKeyword", node),
    ),
    ...(keywordRest instanceof nodes.KeywordRestParameterNode ? [slot("keywordRest", keywordRest)] : []),
  ];
}

function isSingle({ kind }: { readonly kind: ParameterKind }): boolean {
  return kind === "required" || kind === "optional";
}

/** The slot that receives each of a signature's parameters, where that is certain. */
export function assignSlots({ parameters }: FunctionSyntax, slots: readonly Slot[]): Map<ParameterSyntax, Slot> {
  const assigned = new Map<ParameterSyntax, Slot>();
  const positional = (each: { readonly kind: ParameterKind }): boolean => isSingle(each) || each.kind === "rest";
  const [given, open] = [parameters.filter(positional), slots.filter(positional)];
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
  for (const parameter of parameters.filter((each) => !positional(each))) {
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
  const slots = slotsOf(definition.parameters);
  const pairs = [...assignSlots(signature, slots)];
  return (
    pairs.length === slots.length &&
    pairs.length === signature.parameters.length &&
    pairs.every(([parameter, slot]) => parameter.kind === slot.kind && !(slot.node instanceof nodes.MultiTargetNode))
  );
}
