import * as ruby from "../frontend/ruby/nodes.js";
import { addOnce, type Collector } from "./collector.js";
import type { BodyCall } from "./file-summary.js";
import type { IdiomCall } from "./idioms/idiom.js";
import { type Literal, optionsOf, positionalOf } from "./literal.js";
import { closureParameters, readLiteral } from "./read-literal.js";

export function bodyCall({ collector: { file }, context, node, name, args, table }: IdiomCall): BodyCall {
  const span = file.spanOf(node.messageLoc ?? node.location);
  const written = args.map((each) => readLiteral(file, each));
  const entries = context.sharedOptions && [...context.sharedOptions, ...optionsOf(written)];
  const shared: Literal[] | undefined = entries && [...positionalOf(written), { kind: "hash", entries, span }];
  return {
    name,
    span,
    side: table.side,
    args: shared ?? written,
    block: node.block instanceof ruby.BlockNode ? closureParameters(node.block) : undefined,
    conditional: context.conditional,
  };
}

/** Keeps a call that a module body makes on its module, for frameworks to read once ancestors are known. */
export function recordBodyCall(
  call: IdiomCall,
  extra?: Partial<Pick<BodyCall, "args" | "isDynamic" | "presentReaders">>,
): void {
  const body = call.collector.body(call.table.body);
  addOnce(call.table.side === "instance" ? body.calledNames : body.singletonCalledNames, call.name);
  body.calls.push({ ...bodyCall(call), ...extra });
}

/** A method also makes the declaring calls of the methods that it calls on `self`. Those of the same body are followed. */
export function spreadDeclaringCalls({ bodies, selfCalls }: Collector): void {
  for (const { methods } of bodies) {
    const definitions = methods.filter((method) => method.kind === "def");
    const pending = definitions.flatMap((callee) => (callee.calls ?? []).map((call) => ({ callee, call })));
    for (const { callee, call } of pending) {
      for (const caller of definitions) {
        if (caller.side !== callee.side || caller.calls?.includes(call)) continue;
        if (!selfCalls.get(caller)?.includes(callee.name)) continue;
        (caller.calls ??= []).push(call);
        pending.push({ callee: caller, call });
      }
    }
  }
}
