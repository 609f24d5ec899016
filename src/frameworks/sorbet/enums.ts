import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { constantPath } from "../../index/literal-nodes.js";
import { namedSyntax } from "../../index/syntax.js";
import { statementsOf } from "./vocabulary.js";

/** Each constant in a `T::Enum`'s `enums` block is an instance of the class. Gives their names. */
export function annotateEnum({ annotations }: ParsedFile, node: ruby.ClassNode): string[] {
  const path = constantPath(node.constantPath);
  if (path === undefined) return [];
  const writes = statementsOf(node)
    .flatMap((call) => {
      const isEnums = call instanceof ruby.CallNode && call.name === "enums" && !call.receiver;
      return isEnums && call.block instanceof ruby.BlockNode ? statementsOf(call.block) : [];
    })
    .filter((write) => write instanceof ruby.ConstantWriteNode);
  for (const { location } of writes) annotations.variables.set(location.startOffset, namedSyntax(path));
  return writes.map(({ name }) => name);
}
