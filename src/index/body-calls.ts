import * as ruby from "../frontend/ruby/nodes.js";
import { addOnce } from "./collector.js";
import type { IdiomCall } from "./idioms/idiom.js";
import { closureParameters, readLiteral } from "./read-literal.js";

/** Keeps a call that a module body makes on its module, for frameworks to read once ancestors are known. */
export function recordBodyCall({ collector, context, node, name, args, table }: IdiomCall): void {
  const { file } = collector;
  const body = collector.body(table.body);
  addOnce(table.side === "instance" ? body.macros : body.singletonMacros, name);
  body.calls.push({
    name,
    span: file.spanOf(node.messageLoc ?? node.location),
    side: table.side,
    args: args.map((each) => readLiteral(file, each)),
    block: node.block instanceof ruby.BlockNode ? closureParameters(node.block) : undefined,
    conditional: context.conditional,
  });
}
