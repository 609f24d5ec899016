import * as ruby from "../../../frontend/ruby/nodes.js";
import { literalName } from "../../../frontend/ruby/parts.js";
import { forward } from "../../../index/idioms/delegation.js";
import { type IdiomCall, type Idioms, methodNames } from "../../../index/idioms/idiom.js";
import { option, withoutOptions } from "../../../index/literal-nodes.js";

function delegate(call: IdiomCall, hasRule: boolean): void {
  const to = option(call.args, "to");
  const prefix = option(call.args, "prefix");
  const prefixText = prefix instanceof ruby.TrueNode ? literalName(to) : literalName(prefix);
  if (prefix && prefixText === undefined) return call.collector.open(call.table.body, call.table.side);
  const allowsNil = option(call.args, "allow_nil") !== undefined;
  for (const given of methodNames(call, withoutOptions(call.args))) {
    const name = prefix ? `${prefixText}_${given.name}` : given.name;
    const rule = hasRule ? `rails/delegate ${literalName(to)} ${given.name} ${allowsNil}` : undefined;
    forward(call, { ...given, name }, given.name, allowsNil && !hasRule ? undefined : to, { rule, allowsNil });
  }
}

/** ActiveSupport's `delegate :a, :b, to: :c`. Without `to:`, it is Forwardable's. */
export function delegateIdioms(hasRule: boolean): Idioms {
  const applies = (args: readonly ruby.Node[]): boolean => option(args, "to") !== undefined;
  return { delegate: { receiver: "module", applies, rewrite: (call) => delegate(call, hasRule) } };
}
