import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { constantPath } from "../../index/literals.js";
import { namedSyntax } from "../../index/syntax.js";
import { statementsOf } from "./vocabulary.js";

/** Each constant in a `T::Enum`'s `enums` block is an instance of the class. */
export function annotateEnum({ annotations }: ParsedFile, node: ruby.ClassNode): void {
  const path = constantPath(node.constantPath);
  for (const call of statementsOf(node)) {
    const isEnums = call instanceof ruby.CallNode && call.name === "enums" && !call.receiver;
    if (!isEnums || !(call.block instanceof ruby.BlockNode) || path === undefined) continue;
    for (const write of statementsOf(call.block)) {
      if (write instanceof ruby.ConstantWriteNode)
        annotations.variables.set(write.location.startOffset, namedSyntax(path));
    }
  }
}
