import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isOnSelf } from "../../frontend/ruby/parts.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { spreadElement } from "../expressions/destructuring.js";
import { entriesOf, hashOf } from "../expressions/literals.js";
import { asMixedContent } from "../relations/contents.js";

export interface Argument {
  readonly range: ByteRange;
  readonly node?: ruby.Node;
  readonly type: Type;
  /** It stands for any number of arguments of this type. */
  readonly splat?: boolean;
}

export interface KeywordArgument extends Argument {
  readonly name: string;
  readonly nameRange: ByteRange;
}

export interface Arguments {
  readonly positional: readonly Argument[];
  readonly keywords: readonly KeywordArgument[];
  /** There may be other keywords, from a `**`. */
  readonly moreKeywords: boolean;
  /** The keywords as one Hash, which is what a method without keywords gets. */
  readonly hash?: Argument;
}

export type BlockArgument =
  | { readonly kind: "literal"; readonly node: ruby.BlockNode }
  | { readonly kind: "symbol"; readonly name: string; readonly range: ByteRange }
  /** `&method(:name)` */
  | ({ readonly kind: "method"; readonly name: string; readonly range: ByteRange } & Pick<
      Call,
      "receiver" | "receiverNode"
    >)
  | { readonly kind: "value"; readonly type: Type; readonly range: ByteRange };

export interface Call {
  readonly node: ruby.Node;
  readonly name: string;
  readonly nameRange: ByteRange;
  readonly receiver: Type;
  /** `null` for `self`, written or not. Absent where no expression stands for the receiver. */
  readonly receiverNode?: ruby.Node | null;
  readonly args: Arguments;
  readonly block?: BlockArgument;
  /** `&.` */
  readonly safe?: boolean;
  /** It goes through `method`, which reaches private methods too. */
  readonly reflective?: boolean;
}

export function positionalArguments(positional: readonly Argument[]): Arguments {
  return { positional, keywords: [], moreKeywords: false };
}

export const NO_ARGUMENTS = positionalArguments([]);

/** Whatever `...` or a bare `super` passes on. */
export function forwardedArguments(range: ByteRange): Arguments {
  return { positional: [{ range, type: UNTYPED, splat: true }], keywords: [], moreKeywords: true };
}

export function checkArguments(checker: Checker, nodes: readonly ruby.Node[]): Arguments {
  if (nodes.length === 0) return NO_ARGUMENTS;
  const positional: Argument[] = [];
  for (const node of nodes) {
    const range = node.location;
    if (node instanceof ruby.KeywordHashNode && node === nodes.at(-1)) return withKeywords(checker, positional, node);
    if (node instanceof ruby.ForwardingArgumentsNode) {
      const forwarded = forwardedArguments(range);
      return { ...forwarded, positional: [...positional, ...forwarded.positional] };
    }
    if (node instanceof ruby.SplatNode) positional.push(...spread(checker, node));
    else positional.push({ range, node, type: checker.typeOf(node) });
  }
  // A splat may end in keywords, as with `ruby2_keywords`.
  const last = positional.at(-1);
  return { positional, keywords: [], moreKeywords: last?.splat === true && last.type.kind === "untyped" };
}

function spread(checker: Checker, node: ruby.SplatNode): Argument[] {
  const range = node.location;
  const list = node.expression ? checker.typeOf(node.expression) : UNTYPED;
  // An array literal that is held in a variable may have grown since.
  if (list.kind === "tuple" && (!list.fresh || list.frozen || node.expression instanceof ruby.ArrayNode)) {
    return list.elements.map((type) => ({ range, type }));
  }
  return [{ range, type: asMixedContent(checker.environment, spreadElement(checker, list)), splat: true }];
}

function withKeywords(checker: Checker, positional: readonly Argument[], list: ruby.KeywordHashNode): Arguments {
  const entries = entriesOf(checker, list.elements);
  const keywords: KeywordArgument[] = [];
  for (const { key, value, node } of entries) {
    if (key.kind !== "literal" || key.literal.base !== "Symbol") continue;
    const pair = node instanceof ruby.AssocNode ? node : undefined;
    const range = pair?.value.location ?? node.location;
    keywords.push({
      name: key.literal.value,
      nameRange: pair?.key.location ?? range,
      range,
      node: pair?.value,
      type: value,
    });
  }
  const type = checker.saw(list, hashOf(checker, entries));
  const mayBeEmpty = entries.every((entry) => entry.uncertain);
  return {
    positional,
    keywords,
    moreKeywords: keywords.length < entries.length,
    hash: { range: list.location, type: mayBeEmpty ? UNTYPED : type, splat: mayBeEmpty },
  };
}

export function checkBlockArgument(
  checker: Checker,
  node: ruby.Node | null,
  args: readonly ruby.Node[],
): BlockArgument | undefined {
  if (node instanceof ruby.BlockNode) return { kind: "literal", node };
  const last = args.at(-1);
  if (last instanceof ruby.ForwardingArgumentsNode) return { kind: "value", type: UNTYPED, range: last.location };
  if (!(node instanceof ruby.BlockArgumentNode)) return undefined;
  const { expression, location: range } = node;
  if (expression instanceof ruby.SymbolNode) {
    return { kind: "symbol", name: expression.unescaped.value, range: expression.contentLoc ?? expression.location };
  }
  const type = expression ? checker.typeOf(expression) : UNTYPED;
  const [named] = expression instanceof ruby.CallNode && expression.name === "method" ? argumentNodes(expression) : [];
  if (
    expression instanceof ruby.CallNode &&
    named instanceof ruby.SymbolNode &&
    type.kind === "instance" &&
    type.name === "Method"
  ) {
    const target = isOnSelf(expression)
      ? { receiver: checker.body.self, receiverNode: null }
      : { receiver: checker.typeSeen(expression.receiver) };
    return { kind: "method", name: named.unescaped.value, range: named.contentLoc ?? named.location, ...target };
  }
  return type.kind === "nil" ? undefined : { kind: "value", type, range };
}
