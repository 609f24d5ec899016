import * as ruby from "../frontend/ruby/nodes.js";
import type { Context } from "./collector.js";
import type { IdiomCall } from "./idioms/idiom.js";

/**
 * Makes a call's block run as a method of the instances would. `initializes` says that it runs before the other
 * methods, so that the variables it assigns are set.
 */
export function enterAsMethod(
  { collector, context, node, table }: IdiomCall,
  initializes = false,
): Context | undefined {
  if (!(node.block instanceof ruby.BlockNode)) return undefined;
  const inside: Context = { ...context, role: "method", table, definition: undefined, conditional: true };
  return collector.enter(node.block.location, { ...inside, methodBlock: { initializes } }, table.side);
}
