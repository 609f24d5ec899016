import * as ruby from "../../frontend/ruby/nodes.js";
import { literalName } from "../../frontend/ruby/parts.js";
import { recordBodyCall } from "../body-calls.js";
import { type GivenName, methodEntry } from "../collector.js";
import type { Delegation } from "../file-summary.js";
import { type Idiom, type IdiomCall, type Idioms, methodNames } from "./idiom.js";

/** `given` forwards to the method `original` of `to`. */
export function forward(
  call: IdiomCall,
  given: GivenName,
  original: string | undefined,
  to: ruby.Node | undefined,
  extra?: Pick<Delegation, "rule" | "allowsNil">,
): void {
  const { collector, context, table, node } = call;
  const target = literalName(to);
  // The methods are made by evaluating code of their own, which a `private` above does not reach.
  const entry = { ...methodEntry(given, table, context), visibility: "public" } as const;
  collector.addMethod(
    table,
    target === undefined || original === undefined
      ? { kind: "generated", ...entry, overloads: [] }
      : { kind: "delegation", ...entry, target, original, ...extra },
  );
  collector.addSymbol(context, table.side === "instance" ? "method" : "singletonMethod", given.name, given.span, node);
}

function forwardOne(call: IdiomCall): void {
  const [to, original, name = original] = call.args;
  for (const given of methodNames(call, name ? [name] : [])) forward(call, given, literalName(original), to);
}

function forwardMany(call: IdiomCall): void {
  for (const given of methodNames(call, call.args.slice(1))) forward(call, given, given.name, call.args[0]);
}

/** Forwardable's `delegate [:a, :b] => :c`. */
function forwardByHash(call: IdiomCall): void {
  const [hash] = call.args;
  if (!(hash instanceof ruby.KeywordHashNode || hash instanceof ruby.HashNode)) {
    return recordBodyCall(call);
  }
  for (const pair of hash.elements) {
    const isPair = pair instanceof ruby.AssocNode;
    for (const given of methodNames(call, [isPair ? pair.key : pair])) {
      forward(call, given, given.name, isPair ? pair.value : undefined);
    }
  }
}

/** `SingleForwardable` gives the short names another meaning. */
function byExtension(rewrite: (call: IdiomCall) => void): Idiom {
  return {
    receiver: "module",
    rewrite: (call) => {
      const isSingle = call.collector
        .body(call.table.body)
        .mixins.some(({ target }) => typeof target === "object" && target.path.endsWith("SingleForwardable"));
      rewrite(isSingle ? { ...call, table: { body: call.table.body, side: "singleton" } } : call);
    },
  };
}

export const DELEGATION_IDIOMS: Idioms = {
  def_delegator: byExtension(forwardOne),
  def_delegators: byExtension(forwardMany),
  delegate: byExtension(forwardByHash),
  def_instance_delegator: { receiver: "module", rewrite: forwardOne },
  def_instance_delegators: { receiver: "module", rewrite: forwardMany },
  instance_delegate: { receiver: "module", rewrite: forwardByHash },
  def_single_delegator: { receiver: "object", rewrite: forwardOne },
  def_single_delegators: { receiver: "object", rewrite: forwardMany },
  single_delegate: { receiver: "object", rewrite: forwardByHash },
};
