import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { isKeyword } from "../../signatures/ast.js";
import { membersOf, union, UNSURE, UNTYPED } from "../../types/construct.js";
import type { MethodTarget, Parameter, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { spreadElement } from "../expressions/destructuring.js";
import { entriesOf, type Entry, freshLiteral, hashOf } from "../expressions/literals.js";
import { alternatives } from "../relations/alternatives.js";
import { asMixedContent } from "../relations/contents.js";
import { mergeRecords } from "../relations/join.js";
import { shapeOf } from "../relations/shape.js";
import { isPositional } from "../relations/signatures.js";
import { widenLiterals } from "../relations/widen.js";
import { isUnshared } from "./exact-collections.js";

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
  /** The values of those others, if they all come from one Hash. */
  readonly otherKeywords?: Argument;
  /** A `**` whose keys are all strings, which no keyword takes. */
  readonly stringKeys?: Argument;
  /** The keywords as one Hash, which is what a method without keywords gets. */
  readonly hash?: Argument;
}

export type BlockArgument =
  | { readonly kind: "literal"; readonly node: ruby.BlockNode }
  | { readonly kind: "symbol"; readonly name: string; readonly range: ByteRange }
  /** A Method, or a Proc that was made from one or from a symbol. */
  | ({ readonly kind: "method"; readonly range: ByteRange } & MethodTarget)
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
  /** The name does not stand at `nameRange`, as when a Method is called. */
  readonly isIndirect?: boolean;
  /** The name of the call that is made on its result, in a chain. */
  readonly followedBy?: string;
}

export function positionalArguments(positional: readonly Argument[]): Arguments {
  return { positional, keywords: [], moreKeywords: false };
}

export const NO_ARGUMENTS = positionalArguments([]);

/** Whatever `...` or a bare `super` passes on. */
export function forwardedArguments(range: ByteRange): Arguments {
  return { positional: [{ range, type: UNTYPED, splat: true }], keywords: [], moreKeywords: true };
}

/** The parameters of the enclosing method, where they have one signature. */
function ownParameters(checker: Checker): readonly Parameter[] | undefined {
  const [only, other] = checker.body.info?.method?.overloads ?? [];
  if (!only || other || only.anyArguments) return undefined;
  return only.parameters.map((each) => ({ ...each, type: checker.forSelf(each.type) }));
}

/** The type of one value of the enclosing method's `*` or `**`, as its header gives it. */
function ownRest(checker: Checker, kind: "rest" | "keywordRest"): Type {
  const rest = checker.body.info?.hasSignature ? undefined : ownParameters(checker)?.find((each) => each.kind === kind);
  return !rest || (kind === "keywordRest" && rest.wholeRecord) ? UNTYPED : rest.type;
}

/** What `...` passes on. A signature for the enclosing method may say. */
function dotsArguments(checker: Checker, range: ByteRange): Arguments {
  const { root } = checker.body;
  const own = root instanceof ruby.DefNode && !root.parameters?.optionals.length && ownParameters(checker);
  const passed = own && own.slice(root.parameters?.requireds.length);
  if (!passed || passed.some(({ kind }) => kind === "rest" || kind === "keywordRest")) return forwardedArguments(range);
  const positional = passed.filter(isPositional).map(({ type }) => ({ range, type }));
  const keywords = passed.filter(isKeyword).map(({ name = "", type }) => ({ name, nameRange: range, range, type }));
  return {
    positional,
    keywords,
    moreKeywords: false,
    hash: keywords.length > 0 ? { range, type: UNTYPED } : undefined,
  };
}

/** The nodes in `postponed` are not walked yet, and count as untyped. */
export function checkArguments(
  checker: Checker,
  nodes: readonly ruby.Node[],
  postponed: readonly ruby.Node[] = [],
): Arguments {
  if (nodes.length === 0) return NO_ARGUMENTS;
  const positional: Argument[] = [];
  for (const node of nodes) {
    const range = node.location;
    if (node instanceof ruby.KeywordHashNode && node === nodes.at(-1))
      return withKeywords(checker, positional, node, postponed);
    if (node instanceof ruby.ForwardingArgumentsNode) {
      const forwarded = dotsArguments(checker, range);
      return { ...forwarded, positional: [...positional, ...forwarded.positional] };
    }
    if (node instanceof ruby.SplatNode) positional.push(...spread(checker, node));
    else positional.push({ range, node, type: postponed.includes(node) ? UNTYPED : checker.typeOf(node) });
  }
  // A splat may end in keywords, as with `ruby2_keywords`.
  const last = positional.at(-1);
  return { positional, keywords: [], moreKeywords: last?.splat === true && last.type.kind === "untyped" };
}

function spread(checker: Checker, { expression, location: range }: ruby.SplatNode): Argument[] {
  if (!expression) return [{ range, type: ownRest(checker, "rest"), splat: true }];
  const list = checker.typeOf(expression);
  if (list.kind === "tuple" && (!list.fresh || list.frozen || isUnshared(checker, expression))) {
    return list.elements.map((type) => ({ range, type }));
  }
  return [{ range, type: asMixedContent(checker.environment, spreadElement(checker, list)), splat: true }];
}

function entriesIn(checker: Checker, node: ruby.Node, postponed: readonly ruby.Node[]): Entry[] {
  if (node instanceof ruby.AssocNode && postponed.includes(node.value)) {
    return [{ key: checker.typeOf(node.key), value: UNTYPED, node, uncertain: false }];
  }
  const entries = entriesOf(checker, [node]);
  if (!(node instanceof ruby.AssocSplatNode)) return entries;
  if (!node.value) return [{ key: UNTYPED, value: ownRest(checker, "keywordRest"), node, uncertain: true }];
  const members = alternatives(checker.environment, checker.typeSeen(node.value));
  const records = members.filter((member) => member.kind === "record");
  const isFixed = records.every(({ fresh, frozen }) => !fresh || frozen);
  if (records.length === 0 || records.length < members.length || !(isFixed || isUnshared(checker, node.value))) {
    // The keys of a shared literal may have changed, and their values with them.
    const isGuess = members.some((each) => each.kind === "record" || (each.kind === "instance" && each.growable));
    return isGuess ? entries.map((entry) => ({ ...entry, value: union([entry.value, UNSURE]) })) : entries;
  }
  const { fields } = mergeRecords(checker.environment, records);
  // In a union, which keys are there goes with the types of the others.
  if (records.length > 1 && fields.some(({ type }) => widenLiterals(type).kind === "union")) return entries;
  return fields.map(({ key, type, optional }) => ({ key: freshLiteral(key), value: type, node, uncertain: optional }));
}

function withKeywords(
  checker: Checker,
  positional: readonly Argument[],
  list: ruby.KeywordHashNode,
  postponed: readonly ruby.Node[],
): Arguments {
  const entries = list.elements.flatMap((node) => entriesIn(checker, node, postponed));
  let keywords: KeywordArgument[] = [];
  const others: Argument[] = [];
  for (const { key, value, node, uncertain } of entries) {
    const pair = node instanceof ruby.AssocNode ? node : undefined;
    const range = pair?.value.location ?? node.location;
    if (key.kind !== "literal" || key.literal.base !== "Symbol") {
      others.push({ range, type: pair ? UNTYPED : value });
      continue;
    }
    const name = key.literal.value;
    // A later keyword replaces an earlier one.
    if (!uncertain && keywords.some((each) => each.name === name))
      keywords = keywords.filter((each) => each.name !== name);
    keywords.push({ name, nameRange: pair?.key.location ?? range, range, node: pair?.value, type: value });
  }
  const type = checker.saw(list, hashOf(checker, entries));
  const textual = entries.find(
    ({ key, value, node }) =>
      node instanceof ruby.AssocSplatNode &&
      shapeOf(checker.environment, key)?.name === "String" &&
      !membersOf(value).some((each) => each.kind === "untyped" && each.unsure),
  );
  const mayBeEmpty = entries.every((entry) => entry.uncertain);
  return {
    positional,
    keywords,
    moreKeywords: others.length > 0,
    stringKeys: textual && { range: textual.node.location, type: textual.key },
    otherKeywords: others.length === 1 ? others[0] : undefined,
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
  const type = expression ? checker.typeOf(expression) : ownBlock(checker);
  if (type.kind === "instance" && type.target) return { kind: "method", ...type.target, range };
  return type.kind === "nil" ? undefined : { kind: "value", type, range };
}

/** What a bare `&` passes on. */
function ownBlock({ body: { block, blockKey }, flow }: Checker): Type {
  if (!block || block.signature.anyArguments) return UNTYPED;
  return (blockKey && flow.locals.get(blockKey)) ?? { kind: "proc", signature: block.signature };
}
