// `format` and `String#%` raise when their template asks for a value that they are not given.

import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import type { Checker } from "../checker.js";
import { findMember } from "../relations/members.js";
import type { Call } from "./arguments.js";

/** What follows a `%`: flags and widths, among which a name may stand, and then the kind of value. */
const DIRECTIVE = /%([-+ #*.$\d]*)(?:\{(\w+)\}|(?:<(\w+)>[-+ #.\d]*)?([a-zA-Z%]))/g;

/** `format("%s", value)` and `sprintf`. */
export function checkFormatCall(checker: Checker, { node, name, receiver }: Call): void {
  const [template, ...values] = node instanceof ruby.CallNode ? argumentNodes(node) : [];
  if (!(template instanceof ruby.StringNode) || !checker.body.selfIsCertain) return;
  const found = findMember(checker.environment, receiver, name);
  if (typeof found === "object" && found.method.owner === "Kernel") checkTemplate(checker, template, values);
}

/** `"%s" % [value]`. Any other operand may be a list, or turn into one. */
export function checkFormatOperator(checker: Checker, { node, receiverNode }: Call): void {
  if (!(receiverNode instanceof ruby.StringNode && node instanceof ruby.CallNode)) return;
  const [operand] = argumentNodes(node);
  if (operand instanceof ruby.ArrayNode) checkTemplate(checker, receiverNode, operand.elements);
  else if (operand instanceof ruby.HashNode) checkTemplate(checker, receiverNode, [operand]);
}

function checkTemplate(checker: Checker, template: ruby.StringNode, values: readonly ruby.Node[]): void {
  const directives = [...template.unescaped.value.matchAll(DIRECTIVE)].filter((match) => match[4] !== "%");
  const names = directives.flatMap(([, , inBraces, inAngles]) => inBraces ?? inAngles ?? []);
  if (names.length > 0) return checkNames(checker, names, values[0]);
  const flags = directives.map(([, written]) => written).join("");
  const isSpread = (value: ruby.Node): boolean =>
    value instanceof ruby.SplatNode || value instanceof ruby.ForwardingArgumentsNode;
  // `%1$s` picks a value by its position, and `*` takes one more for a width.
  const wanted = directives.length + flags.split("*").length - 1;
  if (flags.includes("$") || values.some(isSpread) || values.length >= wanted) return;
  const message = `this template needs ${wanted} value${wanted === 1 ? "" : "s"}, but is given ${values.length || "none"}`;
  checker.report(template.location, "argument-count", message);
}

function checkNames(checker: Checker, names: readonly string[], hash: ruby.Node | undefined): void {
  if (!(hash instanceof ruby.HashNode || hash instanceof ruby.KeywordHashNode)) return;
  const keys = hash.elements.map((each) => (each instanceof ruby.AssocNode ? literalName(each.key) : undefined));
  const missing = keys.includes(undefined) ? undefined : names.find((name) => !keys.includes(name));
  if (missing !== undefined) checker.report(hash.location, "keyword", `the template needs a value for \`${missing}\``);
}
