import * as ruby from "../../../frontend/ruby/nodes.js";
import { literalName } from "../../../frontend/ruby/parts.js";
import { forward } from "../../../index/idioms/delegation.js";
import { type IdiomCall, type Idioms, methodNames } from "../../../index/idioms/idiom.js";
import { option, withoutOptions } from "../../../index/literals.js";

function delegate(call: IdiomCall): void {
  const to = option(call.args, "to");
  const prefix = option(call.args, "prefix");
  const prefixText = prefix instanceof ruby.TrueNode ? literalName(to) : literalName(prefix);
  if (prefix && prefixText === undefined) return call.collector.open(call.table.body, call.table.side);
  const target = option(call.args, "allow_nil") ? undefined : to;
  for (const given of methodNames(call, withoutOptions(call.args))) {
    forward(call, prefix ? { ...given, name: `${prefixText}_${given.name}` } : given, given.name, target);
  }
}

/** ActiveSupport's `delegate :a, :b, to: :c`. Without `to:`, it is Forwardable's. */
export const DELEGATE_IDIOMS: Idioms = {
  delegate: { receiver: "module", applies: (args) => option(args, "to") !== undefined, rewrite: delegate },
};
