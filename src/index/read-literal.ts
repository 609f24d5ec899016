import * as ruby from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { unwrapped } from "../frontend/ruby/parts.js";
import type { ParameterSyntax } from "../signatures/ast.js";
import { parametersOf } from "./definitions.js";
import type { Literal, LiteralEntry } from "./literal.js";
import { constantPath } from "./literal-nodes.js";
import { UNTYPED_SYNTAX } from "./syntax.js";

/** No declaration nests its arguments deeper than this. What lies below counts as computed. */
const MAX_DEPTH = 12;

/** What a lambda takes, or a block that becomes a method. */
export function closureParameters({ parameters }: ruby.LambdaNode | ruby.BlockNode): ParameterSyntax[] {
  if (parameters instanceof ruby.BlockParametersNode) return parametersOf(parameters.parameters);
  const length = parameters instanceof ruby.NumberedParametersNode ? parameters.maximum : parameters ? 1 : 0;
  return Array.from({ length }, () => ({ kind: "required", type: UNTYPED_SYNTAX }));
}

/** `known` gives the value of a node that only the caller can tell, such as a local variable. */
export function readLiteral(
  file: ParsedFile,
  outer: ruby.Node,
  known?: (node: ruby.Node) => Literal | undefined,
  depth = 0,
): Literal {
  const node = outer instanceof ruby.ImplicitNode ? outer.value : unwrapped(outer);
  if (node instanceof ruby.SymbolNode || node instanceof ruby.StringNode) {
    const kind = node instanceof ruby.SymbolNode ? "symbol" : "string";
    return { kind, value: node.unescaped.value, span: file.spanOf(node.contentLoc ?? node.location) };
  }
  const span = file.spanOf(node.location);
  if (depth > MAX_DEPTH) return { kind: "computed", span };
  const given = known?.(node);
  if (given) return given;
  const read = (inner: ruby.Node | null): Literal =>
    inner ? readLiteral(file, inner, known, depth + 1) : { kind: "computed", span };
  if (node instanceof ruby.KeywordHashNode || node instanceof ruby.HashNode) {
    const entries = node.elements.map((element): LiteralEntry => {
      if (element instanceof ruby.AssocNode) return { key: read(element.key), value: read(element.value) };
      const splat = read(element);
      return { key: splat, value: splat };
    });
    return { kind: "hash", entries, span };
  }
  if (node instanceof ruby.ArrayNode) return { kind: "array", elements: node.elements.map(read), span };
  if (node instanceof ruby.TrueNode || node instanceof ruby.FalseNode) {
    return { kind: "boolean", value: node instanceof ruby.TrueNode, span };
  }
  if (node instanceof ruby.NilNode) return { kind: "nil", span };
  if (node instanceof ruby.IntegerNode && Number.isSafeInteger(node.value)) {
    return { kind: "integer", value: node.value, span };
  }
  if (node instanceof ruby.SplatNode) return { kind: "splat", value: read(node.expression), span };
  if (node instanceof ruby.AssocSplatNode) return { kind: "splat", value: read(node.value), span };
  if (node instanceof ruby.LambdaNode) return { kind: "closure", parameters: closureParameters(node), span };
  if (node instanceof ruby.CallNode) {
    const { name, block } = node;
    if (!node.receiver && block instanceof ruby.BlockNode && (name === "lambda" || name === "proc")) {
      return { kind: "closure", parameters: name === "lambda" ? closureParameters(block) : undefined, span };
    }
    const receiver = read(node.receiver);
    if (name === "freeze") return receiver;
    return receiver.kind === "computed" ? { kind: "computed", span } : { kind: "call", receiver, name, span };
  }
  const path = constantPath(node);
  return path === undefined ? { kind: "computed", span } : { kind: "constant", path, span };
}
