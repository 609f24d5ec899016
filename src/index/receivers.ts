import * as ruby from "../frontend/ruby/nodes.js";
import { isSelf, unwrapped } from "../frontend/ruby/parts.js";
import { type Collector, type Context, type Table, TOP_BODY } from "./collector.js";
import { constantPath } from "./literal-nodes.js";

/** Whether the instances of this body's module are themselves modules, or may be. */
export function mayExtendModules(collector: Collector, index: number): boolean {
  const { target, superclass } = collector.body(index);
  if (target.kind !== "class") return target.kind === "module";
  return /^(::)?(Module|Class)$/.test(typeof superclass === "object" ? superclass.path : target.path);
}

function selfAsModule(collector: Collector, context: Context): Table | undefined {
  const { role, table } = context;
  // A block in a module body may well be run on that module.
  if (role === "foreign" && table.body === TOP_BODY) return undefined;
  if (role !== "method") return table;
  if (table.side === "singleton") return { body: table.body, side: "instance" };
  if (!mayExtendModules(collector, table.body)) return undefined;
  return { body: collector.hookBody(table.body, "extended", context), side: "instance" };
}

/** The table that `define_method` or `include` on this receiver adds to, if the receiver is a module that we know. */
export function moduleTable(collector: Collector, receiver: ruby.Node | null, context: Context): Table | undefined {
  const node = receiver && unwrapped(receiver);
  if (isSelf(node)) return selfAsModule(collector, context);
  if (node instanceof ruby.LocalVariableReadNode) {
    return node.name === context.hook?.parameter ? { body: context.hook.body, side: "instance" } : undefined;
  }
  if (node instanceof ruby.SingletonClassNode) return objectTable(collector, node.expression, context);
  if (node instanceof ruby.CallNode && !node.arguments_) {
    if (node.name === "singleton_class") return objectTable(collector, node.receiver, context);
    const isOwnClass = node.name === "class" && isSelf(node.receiver) && context.role === "method";
    return isOwnClass && context.table.side === "instance" ? context.table : undefined;
  }
  const path = constantPath(node);
  if (path === undefined) return undefined;
  return { body: collector.sharedBody({ kind: "reference", path }, context.lexicalBody), side: "instance" };
}

/** The table that `def receiver.name` or `extend` adds to. One instance stands for all those of its class. */
export function objectTable(collector: Collector, receiver: ruby.Node | null, context: Context): Table | undefined {
  if (isSelf(receiver) && (context.role === "method" || context.role === "top")) return context.table;
  const table = moduleTable(collector, receiver, context);
  return table?.side === "instance" ? { body: table.body, side: "singleton" } : undefined;
}
