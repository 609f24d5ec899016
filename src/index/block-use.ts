import * as ruby from "../frontend/ruby/nodes.js";
import { argumentNodes } from "../frontend/ruby/parts.js";
import { endOf, walk } from "../frontend/ruby/walk.js";

// Methods that use their block in one place, which they are sure to reach.

function isOwnBlock({ parameters }: ruby.DefNode, node: ruby.Node | null): boolean {
  const block = parameters?.block;
  return (
    block instanceof ruby.BlockParameterNode && node instanceof ruby.LocalVariableReadNode && node.name === block.name
  );
}

/** `yield`, or `block.call`. */
export function runsBlock(definition: ruby.DefNode, node: ruby.Node): boolean {
  if (!(node instanceof ruby.CallNode)) return node instanceof ruby.YieldNode;
  return (
    ["call", "yield", "[]"].includes(node.name) && !node.isSafeNavigation() && isOwnBlock(definition, node.receiver)
  );
}

export function countBlockUses(definition: ruby.DefNode): number {
  let count = 0;
  walk(definition, (node) => {
    const isBare = node instanceof ruby.BlockArgumentNode && !node.expression;
    if (isBare || node instanceof ruby.YieldNode || isOwnBlock(definition, node)) count++;
  });
  return count;
}

/** A chain of more calls than this is generated code. */
const MAX_DEPTH = 8;

function reachedPart(node: ruby.Node | null, test: (node: ruby.Node) => boolean, depth = 0): ruby.Node | undefined {
  if (!node || depth > MAX_DEPTH) return undefined;
  if (test(node)) return node;
  if (node instanceof ruby.BeginNode) return reachedStatement(node, test);
  const isWrite = node instanceof ruby.LocalVariableWriteNode || node instanceof ruby.InstanceVariableWriteNode;
  if (isWrite) return reachedPart(node.value, test, depth + 1);
  const isCall = node instanceof ruby.CallNode && !node.isSafeNavigation();
  if (!isCall && !(node instanceof ruby.ReturnNode)) return undefined;
  for (const part of [isCall ? node.receiver : null, ...argumentNodes(node)]) {
    const found = reachedPart(part, test, depth + 1);
    if (found) return found;
  }
  return undefined;
}

/** The first expression of a body that passes a test and always runs. Nothing if a jump or `rescue` may pass it by. */
function reachedStatement(body: ruby.Node | null, test: (node: ruby.Node) => boolean): ruby.Node | undefined {
  const main = body instanceof ruby.BeginNode && !body.rescueClause ? body.statements : body;
  if (!(main instanceof ruby.StatementsNode)) return undefined;
  for (const statement of main.body) {
    const found = reachedPart(statement, test);
    if (!found) continue;
    let leavesFirst = false;
    walk(main, (node) => {
      const isJump = node instanceof ruby.ReturnNode || node instanceof ruby.NextNode || node instanceof ruby.BreakNode;
      leavesFirst ||= isJump && endOf(node.location) <= found.location.startOffset;
    });
    return leavesFirst ? undefined : found;
  }
  return undefined;
}

export function yieldsOnce(definition: ruby.DefNode): boolean {
  const use = reachedStatement(definition.body, (node) => runsBlock(definition, node));
  return use !== undefined && countBlockUses(definition) === 1;
}

/** The call in `lock.synchronize { yield }` or `lock.synchronize(&block)`, which decides how often the block runs. */
export function blockRelayIn(definition: ruby.DefNode): ruby.CallNode | undefined {
  const relays = (node: ruby.Node): boolean => {
    const block = node instanceof ruby.CallNode && !node.isSafeNavigation() ? node.block : null;
    if (block instanceof ruby.BlockArgumentNode) return !block.expression || isOwnBlock(definition, block.expression);
    return block instanceof ruby.BlockNode && !!reachedStatement(block.body, (each) => runsBlock(definition, each));
  };
  const call = reachedStatement(definition.body, relays);
  return call instanceof ruby.CallNode && countBlockUses(definition) === 1 ? call : undefined;
}
