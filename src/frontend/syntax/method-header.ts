import { matchAt } from "../../source/match-at.js";
import type { Span } from "../../source/span.js";
import type { SyntaxNode } from "./gloss-grammar.js";
import { partsOf, spanOfNode } from "./nodes.js";

export interface Parameter {
  readonly node: SyntaxNode;
  /** `*`, `**`, `&` or nothing. */
  readonly prefix: string;
  /** `@`, `@@` or nothing. */
  readonly sigil: string;
  /** Empty if the parameter is anonymous or destructures. */
  readonly name: string;
  /** The name with its sigil. */
  readonly nameSpan: Span;
  readonly isKeyword: boolean;
  readonly annotation: SyntaxNode | undefined;
  readonly value: SyntaxNode | undefined;
}

/** All from `def` to the body. */
export interface MethodHeader {
  readonly start: number;
  /** The method, its signature, or the error node that holds their pieces. */
  readonly owner: SyntaxNode;
  readonly name: string;
  readonly nameSpan: Span;
  readonly isSingleton: boolean;
  readonly typeParameters: SyntaxNode | undefined;
  readonly parameterList: SyntaxNode | undefined;
  readonly parameters: readonly Parameter[];
  /** Where the parameters end, or would. */
  readonly parametersEnd: number;
  readonly returnType: SyntaxNode | undefined;
  /** The `=` of an endless method. */
  readonly equals: SyntaxNode | undefined;
}

const PARAMETER = /(\*\*|\*|&|)([ \t]*)(@@|@|)([\w\u0080-\uffff]*)(:?)/y;
const COLON = /(?:[ \t]|\\\r?\n)*:/y;

function readParameter(node: SyntaxNode, text: string): Parameter {
  const [, prefix = "", gap = "", sigil = "", name = "", colon] = matchAt(PARAMETER, text, node.startIndex) ?? [];
  const start = node.startIndex + prefix.length + gap.length;
  const [first, second, third] = node.type === "identifier" ? [] : partsOf(node);
  const annotation = [first, second].find((part) => part?.type === "type_annotation");
  return {
    node,
    prefix,
    sigil,
    name,
    nameSpan: { start, end: start + sigil.length + name.length },
    isKeyword: prefix === "" && colon === ":",
    annotation,
    value: prefix !== "" || name === "" ? undefined : annotation ? third : second,
  };
}

/** Reads on from a `def` token, so that it also serves for a method that a later error left unfinished. */
export function readMethodHeader(def: SyntaxNode, text: string): MethodHeader | undefined {
  const owner = def.parent;
  if (!owner) return undefined;
  const pieces = owner.type === "ERROR" ? siblingsFrom(def) : owner.children.filter((child) => !child.isExtra);
  const dot = pieces.slice(0, 5).findIndex(({ type }) => type === "." || type === "::");
  let index = dot === -1 ? 1 : dot + 1;
  const take = (...types: string[]): SyntaxNode | undefined =>
    types.includes(pieces[index]?.type ?? "") ? pieces[index++] : undefined;
  const name = pieces[index++];
  if (!name) return undefined;
  const typeParameters = take("type_parameters");
  const parameterList = take("method_parameters", "parameters", "bare_parameters");
  const nameSpan = spanOfNode(name);
  const parametersEnd = (parameterList ?? typeParameters ?? name).endIndex;
  // To get past an error the grammar may leave out the body's first line, and so reach an annotation that follows it.
  const isAdjacent = matchAt(COLON, text, parametersEnd) !== null;
  return {
    start: def.startIndex,
    owner,
    name: text.slice(nameSpan.start, nameSpan.end),
    nameSpan,
    isSingleton: dot !== -1,
    typeParameters,
    parameterList,
    parameters: parameterList ? partsOf(parameterList).map((node) => readParameter(node, text)) : [],
    parametersEnd,
    returnType: isAdjacent ? take("return_type", "type_annotation") : undefined,
    equals: take("="),
  };
}

/** `def`, a receiver and its dot, the name, type parameters, parameters, the return type and `=`. */
const MAX_HEADER_PIECES = 8;

function siblingsFrom(first: SyntaxNode): SyntaxNode[] {
  const siblings = [first];
  for (let next = first.nextSibling; next && siblings.length < MAX_HEADER_PIECES; next = next.nextSibling) {
    if (next.startPosition.row > (siblings.at(-1) ?? first).endPosition.row) break;
    siblings.push(next);
  }
  return siblings;
}
