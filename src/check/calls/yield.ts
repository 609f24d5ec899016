import type * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { hasExplicitNil } from "../relations/widen.js";
import { type Call, checkArguments } from "./arguments.js";
import { signatureCallee } from "./callee.js";
import { dispatch } from "./dispatch.js";

export function checkYield(checker: Checker, node: ruby.YieldNode): Type {
  const args = checkArguments(checker, argumentNodes(node));
  const { block, blockKey, self, info } = checker.body;
  if (!block) return UNTYPED;
  const held = blockKey === undefined ? undefined : checker.flow.locals.get(blockKey);
  // With overloads, the other arguments may tell whether there is a block.
  if (held && hasExplicitNil(held) && info?.method?.overloads.length === 1 && checker.flow.reach === "live") {
    checker.report(node.keywordLoc, "possibly-nil", "there may be no block to yield to; test `block_given?` first");
  }
  const call: Call = { node, name: "yield", nameRange: node.keywordLoc, receiver: self, args };
  return dispatch(checker, call, signatureCallee("the block", block.signature, self));
}
