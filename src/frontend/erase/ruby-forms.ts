import {
  AssocNode,
  CallNode,
  ClassNode,
  ConstantPathNode,
  ConstantReadNode,
  HashNode,
  KeywordHashNode,
  type Node,
  SplatNode,
  SymbolNode,
} from "../ruby/nodes.js";
import { argumentNodes } from "../ruby/parts.js";
import { walk } from "../ruby/walk.js";
import { parseTypeArguments } from "../../signatures/parse.js";
import type { Reading } from "./reading.js";
import { tryParse } from "./types.js";

// Some of Gloss is valid Ruby. Prism's tree tells exactly where, so the grammar is not asked.

const MIXINS = ["include", "extend", "prepend"];
/** Spares most files the walk. */
const MAY_HAVE_FORMS =
  /\breveal_type\b|(?:<|\b(?:include|extend|prepend)\b[^\n#]{0,200}?)[\s(]{0,200}[A-Z:][\w:\u0080-\uffff]{0,200}\[/;

export interface RubyFormOptions {
  readonly namedTuples: boolean;
  isGeneric(name: string): boolean;
}

export function eraseRubyForms(reading: Reading, options: RubyFormOptions): void {
  if (!options.namedTuples && !MAY_HAVE_FORMS.test(reading.ruby)) return;
  const reveals = !/\bdef (?:self\.)?reveal_type\b/.test(reading.ruby);
  const frozen = new Set<Node | null>();
  walk(reading.program, (node) => {
    if (node instanceof ClassNode) {
      eraseTypeArguments(reading, node.superclass, options);
    } else if (node instanceof HashNode) {
      if (options.namedTuples && !frozen.has(node)) freezeNamedTuple(reading, node);
    } else if (node instanceof CallNode) {
      if (node.name === "freeze") frozen.add(node.receiver);
      if (node.receiver) return;
      if (node.name === "reveal_type" && reveals) eraseReveal(reading, node);
      if (!MIXINS.includes(node.name)) return;
      for (const argument of argumentNodes(node)) eraseTypeArguments(reading, argument, options);
    }
  });
}

function eraseTypeArguments(reading: Reading, node: Node | null, options: RubyFormOptions): void {
  const { erasure } = reading;
  if (!(node instanceof CallNode) || node.name !== "[]" || node.callOperatorLoc || !node.openingLoc) return;
  const { receiver } = node;
  if (!(receiver instanceof ConstantReadNode || receiver instanceof ConstantPathNode)) return;
  const name = reading.spanOf(receiver.location);
  const list = { start: name.end, end: reading.spanOf(node.location).end };
  const parsed = tryParse(erasure, list, parseTypeArguments);
  if (!parsed.ok || !(erasure.genericNames.has(receiver.name ?? "") || options.isGeneric(erasure.slice(name)))) return;
  erasure.removeSpan(list);
  erasure.annotations.typeArguments.set(name.start, parsed.value);
}

function freezeNamedTuple(reading: Reading, hash: HashNode): void {
  const { erasure } = reading;
  const hasLabel = (element: Node): boolean =>
    element instanceof AssocNode && element.key instanceof SymbolNode && !element.operatorLoc;
  if (hash.elements.length === 0 || !hash.elements.every(hasLabel)) return;
  erasure.replace(reading.spanOf(hash.closingLoc), "}.freeze");
}

/** `reveal_type(x)` and `reveal_type x` become `(x)`. */
function eraseReveal(reading: Reading, call: CallNode): void {
  const { erasure } = reading;
  const [argument, ...others] = argumentNodes(call);
  const isValue = ![SplatNode, KeywordHashNode].some((kind) => argument instanceof kind);
  if (!argument || !call.messageLoc || others.length > 0 || call.block || !isValue) return;
  const name = reading.spanOf(call.messageLoc);
  const opening = { start: name.start, end: call.openingLoc ? name.end + 1 : erasure.blanksAfter(name.end) };
  erasure.replace(opening, "(");
  erasure.annotations.reveals.add(name.start);
  const { end } = reading.spanOf(call.location);
  if (!call.openingLoc) return erasure.insert(end, ")", name);
  const tail = { start: reading.spanOf(argument.location).end, end };
  if (/^\s*,/.test(erasure.slice(tail))) erasure.replace(tail, erasure.slice(tail).replace(",", ""));
}
