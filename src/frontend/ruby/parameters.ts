import type { ParameterKind } from "../../signatures/ast.js";
import * as ruby from "./nodes.js";

export interface ParameterNode {
  readonly node: ruby.Node;
  readonly kind: ParameterKind;
  /** Absent for `*`, `**` and a pattern such as `(a, b)`. */
  readonly name: string | undefined;
}

/** Every parameter but the block and `...`, in order. */
export function parameterNodes(list: ruby.ParametersNode | null): ParameterNode[] {
  const parameters: ParameterNode[] = [];
  if (!list) return parameters;
  const add = (node: ruby.Node, kind: ParameterKind): void => {
    parameters.push({ node, kind, name: ("name" in node ? node.name : null) ?? undefined });
  };
  for (const node of list.requireds) add(node, "required");
  for (const node of list.optionals) add(node, "optional");
  if (list.rest instanceof ruby.RestParameterNode) add(list.rest, "rest");
  for (const node of list.posts) add(node, "required");
  for (const node of list.keywords) {
    add(node, node instanceof ruby.RequiredKeywordParameterNode ? "keyword" : "optionalKeyword");
  }
  if (list.keywordRest instanceof ruby.KeywordRestParameterNode) add(list.keywordRest, "keywordRest");
  return parameters;
}

/** What precedes a parameter's name. It also stands for the name of a rest that has none. */
export function splatOf(kind: ParameterKind): string {
  return kind === "rest" ? "*" : kind === "keywordRest" ? "**" : "";
}
