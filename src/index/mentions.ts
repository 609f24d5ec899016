import * as ruby from "../frontend/ruby/nodes.js";
import { argumentNodes, isConstantNode, literalName } from "../frontend/ruby/parts.js";
import { walk } from "../frontend/ruby/walk.js";
import type { Context } from "./collector.js";

// Names that a file spells out as data, and from which code that Gloss cannot follow may make methods.
// A `*` in one stands for a part that is computed: `define_method("#{name}_url")` gives `*_url`.

/** Inside a method, only the arguments of these count, so that editing a body seldom changes a file's summary. */
const TAKES_NAMES =
  /^(respond_to\?|\w*method_defined\?|attr(_\w+)?|def(ine)?_\w+|alias_\w+|attach_\w+|delegate\w*|\w+_eval|eval|stub\w*|(instance_)?double)$/;
const MAKES_RECORD = /Struct$|^Data$/;
const SENDERS = /^(public_send|send|__send__)$/;

const NAME = /^[\w*]+[?!=]?$/;
/** An option such as `history-size`, whose reader has underscores. */
const DASHED_NAME = /^[a-z]+(-[a-z]+)+$/;
const DEFINED_IN_TEXT = /\b(?:def\s+(?:self\.)?|alias\s+:?|attr_\w+[ (]+:)([\w*]+)/g;

/** The text of a string or symbol, with `*` for what is interpolated. */
export function templateOf(node: ruby.Node): string | undefined {
  if (node instanceof ruby.SymbolNode || node instanceof ruby.StringNode) return node.unescaped.value;
  if (!(node instanceof ruby.InterpolatedStringNode || node instanceof ruby.InterpolatedSymbolNode)) return undefined;
  return node.parts.map((part) => templateOf(part) ?? "*").join("");
}

/** Without the `?`, `!` or `=` that may end it. */
export function stemOf(name: string): string {
  return name.endsWith("?") || name.endsWith("=") || name.endsWith("!") ? name.slice(0, -1) : name;
}

/** `takesPatterns` where the text is known to name a method, and is not just any interpolation. A final `?` shows that too. */
export function addNamesIn(names: Set<string>, node: ruby.Node, takesPatterns: boolean): void {
  const text = templateOf(node);
  if (text === undefined) return;
  const add = (name: string): void => {
    const stem = stemOf(name).replace(/\*.*\*/, "*");
    if (/^[a-z_*]/.test(stem) && /[a-z]/.test(stem)) names.add(stem);
  };
  if (DASHED_NAME.test(text)) add(text.replaceAll("-", "_"));
  else if (!NAME.test(text)) for (const [, name = ""] of text.matchAll(DEFINED_IN_TEXT)) add(name);
  else if (takesPatterns || !text.includes("*") || stemOf(text) !== text) add(text);
}

function takesNames(call: ruby.CallNode): boolean {
  const { name, receiver } = call;
  if (SENDERS.test(name)) return TAKES_NAMES.test(literalName(argumentNodes(call)[0]) ?? "");
  if (name !== "new" && name !== "define") return TAKES_NAMES.test(name);
  const isConstant = isConstantNode(receiver);
  return isConstant && MAKES_RECORD.test(receiver.name ?? "");
}

/** Is given every node of a file. */
export function noteMentions(names: Set<string>, node: ruby.Node, { role, definition }: Context): void {
  if (!(node instanceof ruby.CallNode)) return role === "method" ? undefined : addNamesIn(names, node, false);
  if (node.arguments_ && takesNames(node)) walk(node.arguments_, (each) => addNamesIn(names, each, true));
  const isForwarded = node.name === "respond_to?" || (SENDERS.test(node.name) && node.receiver !== null);
  if (definition?.name === "method_missing" && isForwarded) definition.forwards = true;
}

/** Whether a name is one that a template can give. */
export function fitsTemplate(name: string, template: string): boolean {
  const [first = "", ...others] = template.split("*");
  const last = others.pop();
  if (last === undefined) return name === first;
  let at = name.startsWith(first) ? first.length : -1;
  for (const part of others) at = at < 0 || !name.includes(part, at) ? -1 : name.indexOf(part, at) + part.length;
  return at >= 0 && name.slice(at).endsWith(last);
}

/** A pattern with this much of its own, such as `*_path`, is taken to make names whatever the rest is. */
const TELLING_PATTERN_LENGTH = 4;

/** The patterns that are enough to make this name. */
export function tellingPatternsFor(name: string): string[] {
  return [...patternsFor(stemOf(name))].flatMap(([pattern]) =>
    pattern.length > TELLING_PATTERN_LENGTH ? pattern : [],
  );
}

/** Each way in which a stem could come from a pattern: `user_path` is `user` in `*_path`, or `path` in `user_*`. */
export function* patternsFor(stem: string): Iterable<readonly [pattern: string, part: string]> {
  for (let at = stem.indexOf("_", 1); at !== -1; at = stem.indexOf("_", at + 1)) {
    yield [`${stem.slice(0, at)}_*`, stem.slice(at + 1)];
    yield [`*${stem.slice(at)}`, stem.slice(0, at)];
  }
}
