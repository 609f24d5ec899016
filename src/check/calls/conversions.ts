// By convention `to_s` gives a String, whatever its receiver. Nothing enforces that, so a mismatch is only a warning.

import * as ruby from "../../frontend/ruby/nodes.js";
import { instance } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { isProbed } from "../leniency/is-probed.js";
import { suggestSpelling } from "../messages.js";
import { findMember, methodNames } from "../relations/members.js";
import type { Call } from "./arguments.js";

const CONVERSIONS: ReadonlyMap<string, string> = new Map([
  ["inspect", "String"],
  ["to_f", "Float"],
  ["to_i", "Integer"],
  ["to_s", "String"],
  ["to_sym", "Symbol"],
]);

/** How many calls after a conversion are followed, as in `value.to_s.strip.downcase`. */
const MAX_LINKS = 3;

/** What an untyped expression is by convention, if it is a conversion or some plain calls after one. */
function conventionalType(checker: Checker, node: ruby.Node | null | undefined, links = 0): Type | undefined {
  if (!(node instanceof ruby.CallNode) || !node.receiver || node.arguments_ || node.block) return undefined;
  const converted = CONVERSIONS.get(node.name);
  if (converted) return checker.typeSeen(node.receiver).kind === "untyped" ? instance(converted) : undefined;
  const receiver = links < MAX_LINKS ? conventionalType(checker, node.receiver, links + 1) : undefined;
  const result = receiver && checker.readerType(receiver, node.name);
  return result?.kind === "instance" ? result : undefined;
}

/** Reports a call on an untyped value that its conventional class cannot answer, and tells whether it did. */
export function checkAfterConversion(checker: Checker, { receiver, receiverNode, name, nameRange }: Call): boolean {
  const { environment } = checker;
  const type = receiver.kind === "untyped" ? conventionalType(checker, receiverNode) : undefined;
  if (!type || findMember(environment, type, name) || isProbed(checker, name, nameRange)) return false;
  const suggestion = suggestSpelling(checker, nameRange, name, methodNames(environment, type));
  const message = `this is most likely ${checker.show(type)}, which has no method \`${name}\`${suggestion.clause}`;
  checker.report(nameRange, "unlikely-method", message, suggestion);
  return true;
}
