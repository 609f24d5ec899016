import * as ruby from "../../frontend/ruby/nodes.js";
import type { BodyInfo } from "../../resolve/environment.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { selfOf } from "../definitions/self.js";
import { LocalScope } from "../flow/local-scope.js";

function infoOf({ environment, file }: Checker, { location }: ruby.Node): BodyInfo | undefined {
  return environment.bodyAt({ file: file.path, offset: location.startOffset });
}

/** Whether a node is a block that runs on an instance, as a method does. */
export function isMethodBlock(checker: Checker, node: ruby.Node): boolean {
  return node instanceof ruby.BlockNode && infoOf(checker, node)?.self === "instance";
}

/** Walks such a block alone, and then asks what was found. Its parameters and the locals around it are `untyped`. */
export function insideMethodBlock(checker: Checker, node: ruby.BlockNode, ask: () => Type[]): Type[] {
  const info = infoOf(checker, node);
  const self = info ? selfOf(checker.environment, info) : UNTYPED;
  return checker.inside({ node, self, info, locals: new LocalScope(node.locals), returns: [] }, () => {
    checker.typeOf(node.body);
    return ask();
  });
}
