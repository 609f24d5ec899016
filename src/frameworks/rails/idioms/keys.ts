import * as ruby from "../../../frontend/ruby/nodes.js";
import { literalName } from "../../../frontend/ruby/parts.js";
import { walk } from "../../../frontend/ruby/walk.js";

const KEEPS_TEXT = /^(itself|to_s|to_sym|freeze)$/;

function isElement(node: ruby.Node | null | undefined): boolean {
  if (node instanceof ruby.CallNode) return KEEPS_TEXT.test(node.name) && isElement(node.receiver);
  return node instanceof ruby.LocalVariableReadNode || node instanceof ruby.ItLocalVariableReadNode;
}

function keepsKeys({ name, block }: ruby.CallNode): boolean {
  if (block instanceof ruby.BlockArgumentNode) return KEEPS_TEXT.test(literalName(block.expression) ?? "");
  if (!(block instanceof ruby.BlockNode)) return true;
  const last = block.body instanceof ruby.StatementsNode ? block.body.body.at(-1) : undefined;
  return isElement(name === "to_h" && last instanceof ruby.ArrayNode ? last.elements[0] : last);
}

/** Whether a hash is made from a list, with keys that are not the list's own names, as by `index_by(&:downcase)`. */
export function renamesKeys(root: ruby.Node): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node instanceof ruby.CallNode && /^(index_by|to_h)$/.test(node.name) && !keepsKeys(node);
  });
  return found;
}
