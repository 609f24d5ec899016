// Names that are made from a loop's element or a macro's parameter. Their values are put in once they are known.

import * as ruby from "../../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../../frontend/ruby/parsed-file.js";
import { literalName, unwrapped } from "../../../frontend/ruby/parts.js";
import type { Literal } from "../../../index/literal.js";
import { readLiteral } from "../../../index/read-literal.js";
import { renamesKeys } from "./keys.js";
import { originOf } from "./locals.js";

/** A local that is made from more others than this is taken as computed. */
const MAX_DEPTH = 4;

function readList(file: ParsedFile, at: ruby.Node, list: ruby.Node): Literal {
  const span = file.spanOf(list.location);
  if (renamesKeys(list)) return { kind: "computed", span };
  const known = (node: ruby.Node): Literal | undefined => {
    const { parameter } = node instanceof ruby.LocalVariableReadNode ? originOf(file.program, at, node.name) : {};
    return parameter && { kind: "parameter", slot: parameter, span };
  };
  return { kind: "array", elements: [readLiteral(file, list, known)], span };
}

/** Each part is a string, an array that holds the list which it is taken from, or else computed. `at` is the call. */
export function nameParts(
  file: ParsedFile,
  at: ruby.Node,
  written: ruby.Node | null | undefined,
  depth = 0,
): Literal[] {
  const span = file.spanOf(at.location);
  const node = written && depth <= MAX_DEPTH ? unwrapped(written) : undefined;
  const inner = (part: ruby.Node | null | undefined): Literal[] => nameParts(file, at, part, depth);
  const value = literalName(node);
  if (value !== undefined) return [{ kind: "string", value, span }];
  if (node instanceof ruby.InterpolatedStringNode || node instanceof ruby.InterpolatedSymbolNode)
    return node.parts.flatMap(inner);
  if (node instanceof ruby.EmbeddedStatementsNode) return inner(node.statements?.body.at(-1));
  if (node instanceof ruby.CallNode && /^to_s(ym)?$/.test(node.name)) return inner(node.receiver);
  if (node instanceof ruby.SplatNode && node.expression) return [readList(file, at, node.expression)];
  const origin = node instanceof ruby.LocalVariableReadNode ? originOf(file.program, at, node.name) : {};
  if (origin.value) return nameParts(file, at, origin.value, depth + 1);
  const list = origin.parameter ? node : origin.list;
  return [list ? readList(file, at, list) : { kind: "computed", span }];
}

/** The arguments of a call, with the parts of each computed name that may yet be told. */
export function withTemplates(
  file: ParsedFile,
  at: ruby.Node,
  nodes: readonly ruby.Node[],
  args: readonly Literal[],
): Literal[] {
  return args.map((literal, index) => {
    const { kind, span } = literal.kind === "splat" ? literal.value : literal;
    const elements = kind === "computed" ? nameParts(file, at, nodes[index]) : [];
    if (elements.length === 0 || elements.some((part) => part.kind === "computed")) return literal;
    const template: Literal = { kind: "template", parts: elements, span };
    return literal.kind === "splat" ? { ...literal, value: template } : template;
  });
}
