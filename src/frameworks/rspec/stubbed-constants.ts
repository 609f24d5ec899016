// `stub_const("Limit", 3)` makes a constant for the length of an example, whether or not there is one.

import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";

/** Declaring them would let every other file use them too. */
export function allowStubbedConstants(file: ParsedFile): void {
  if (!file.ruby.includes("stub_const")) return;
  const names: string[] = [];
  walk(file.program, (node) => {
    const given = node instanceof ruby.CallNode && node.name === "stub_const" ? argumentNodes(node)[0] : undefined;
    // The namespace is often computed, as in `"#{described_class}::LIMIT"`.
    const text = literalName(given instanceof ruby.InterpolatedStringNode ? given.parts.at(-1) : given);
    if (text) names.push(text.slice(text.lastIndexOf(":") + 1));
  });
  walk(file.program, (node) => {
    const isConstant = node instanceof ruby.ConstantReadNode || node instanceof ruby.ConstantPathNode;
    if (!isConstant || !names.includes(node.name ?? "")) return;
    const covers = file.spanOf(node.location);
    file.annotations.ignores.push({ covers, comment: covers, codes: ["unknown-constant"], foreign: true });
  });
}
