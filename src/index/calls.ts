import * as ruby from "../frontend/ruby/nodes.js";
import { argumentNodes, isConstantNode, isOnSelf, literalName } from "../frontend/ruby/parts.js";
import { walk } from "../frontend/ruby/walk.js";
import { pushTo } from "../source/maps.js";
import { recordBodyCall } from "./body-calls.js";
import type { Collector, Context } from "./collector.js";
import { ALIAS_IDIOMS } from "./idioms/aliases.js";
import { ATTRIBUTE_IDIOMS } from "./idioms/attributes.js";
import { DELEGATION_IDIOMS } from "./idioms/delegation.js";
import { DYNAMIC_IDIOMS } from "./idioms/dynamic.js";
import type { Idiom, Idioms } from "./idioms/idiom.js";
import { MIXIN_IDIOMS } from "./idioms/mixins.js";
import { VISIBILITY_IDIOMS } from "./idioms/visibility.js";
import { constantPath } from "./literal-nodes.js";
import { moduleMadeBy, visitWithBody } from "./modules.js";
import { mayExtendModules, moduleTable, objectTable } from "./receivers.js";
import { collectAddition, setElsewhere } from "./variables.js";

const RUBY_IDIOMS = [
  ALIAS_IDIOMS,
  ATTRIBUTE_IDIOMS,
  DELEGATION_IDIOMS,
  DYNAMIC_IDIOMS,
  MIXIN_IDIOMS,
  VISIBILITY_IDIOMS,
];

/** For each name, the idioms to try in turn. */
export type IdiomTable = ReadonlyMap<string, readonly Idiom[]>;

/** Ruby's own idioms, after those of some frameworks. */
export function idiomTable(frameworks: readonly Idioms[]): IdiomTable {
  const table = new Map<string, Idiom[]>();
  for (const idioms of [...frameworks, ...RUBY_IDIOMS]) {
    for (const [name, idiom] of Object.entries(idioms)) pushTo(table, name, idiom);
  }
  return table;
}

const SENDERS: ReadonlySet<string> = new Set(["send", "__send__", "public_send"]);

/** At the top level, other idioms are methods of something else, such as a DSL. */
const TOP_LEVEL_IDIOMS: ReadonlySet<string> = new Set(["include", "extend", "public", "private", "autoload"]);

/** Methods that call their block in place, on the same `self`. */
const ITERATORS = /^(each|map|flat_map|times|upto|downto|step|loop|tap|then|catch|silence_|synchronize)/;

function collectRequire(collector: Collector, node: ruby.CallNode, context: Context): void {
  const { name: kind, receiver } = node;
  const args = argumentNodes(node);
  if (kind !== "require" && kind !== "require_relative" && kind !== "autoload" && kind !== "load") return;
  const owner = constantPath(receiver)?.replace(/^::/, "");
  if (kind === "require" && owner === "Bundler")
    collector.requires.push({
      kind: "bundle",
      path: "bundler",
      span: collector.file.spanOf(node.location),
      guarded: context.rescued,
    });
  if (kind !== "autoload" && receiver && owner !== "Kernel") return;
  const argument = args[kind === "autoload" ? 1 : 0];
  if (!argument) return;
  if (kind === "load") collector.hasComputedRequire ||= context.role === "top";
  else if (argument instanceof ruby.StringNode) {
    const span = collector.file.spanOf(argument.location);
    collector.requires.push({
      kind,
      path: argument.unescaped.value,
      span,
      guarded: context.rescued,
      conditional: context.conditional,
    });
  } else collector.hasComputedRequire ||= kind !== "require_relative" && !isBesideThisFile(argument);
}

function isBesideThisFile(path: ruby.Node): boolean {
  let found = false;
  walk(path, (node) => {
    found ||= node instanceof ruby.SourceFileNode || (node instanceof ruby.CallNode && node.name === "__dir__");
  });
  return found;
}

/** Variables that a call sets on an object whose class we do not know. */
function collectForeignWrites(
  collector: Collector,
  name: string,
  first: ruby.Node | undefined,
  block: ruby.Node | null,
): void {
  const variable = name === "instance_variable_set" ? literalName(first) : undefined;
  if (variable !== undefined) collector.foreignVariables.add(variable);
  if (!block || !name.startsWith("instance_")) return;
  walk(block, (node) => {
    const isWrite = node instanceof ruby.InstanceVariableWriteNode || node instanceof ruby.InstanceVariableOrWriteNode;
    if (isWrite) collector.foreignVariables.add(node.name);
  });
}

/** Whether a call on a receiver that we do not know gives a module methods whose names can be told. */
function addsToHeldModule(node: ruby.CallNode, name: string, args: readonly ruby.Node[]): boolean {
  const { receiver } = node;
  // The checker follows what is added to one object.
  if (!receiver || (receiver instanceof ruby.CallNode && receiver.name === "singleton_class")) return false;
  // Arrays and strings have a `prepend` too.
  if (/^(include|prepend|extend)$/.test(name)) return args.every(isConstantNode);
  if (/^(class|module)_(eval|exec)$/.test(name)) return node.block instanceof ruby.BlockNode;
  return /^(define_(singleton_)?method|alias_method|attr_\w+)$/.test(name) && literalName(args[0]) !== undefined;
}

/** Applies the idiom that a call is, if any, and gives the context for its block where that is special. */
function applyIdiom(collector: Collector, node: ruby.CallNode, context: Context, idioms: IdiomTable): Context | void {
  const sent = SENDERS.has(node.name) ? literalName(argumentNodes(node)[0]) : undefined;
  const name = sent ?? node.name;
  const args = sent === undefined ? argumentNodes(node) : argumentNodes(node).slice(1);
  const idiom = idioms.get(name)?.find(({ applies }) => applies?.(args, node, context) ?? true);
  // `NAMES.each(&method(:attr_reader))`
  if (name === "method" && idioms.has(literalName(args[0]) ?? "") && context.role === "module") {
    collector.open(context.table.body, context.table.side, "variables");
  }
  if (!idiom) return recordCall(collector, node, name, args, context);
  if (context.role === "top" && !node.receiver && !idiom.atTopLevel && !TOP_LEVEL_IDIOMS.has(name)) return;
  if (idiom.receiver === "any") return idiom.rewrite({ collector, context, node, name, args, table: context.table });
  const table = (idiom.receiver === "module" ? moduleTable : objectTable)(collector, node.receiver, context);
  const constant = name === "extend" ? constantPath(node.receiver)?.split("::").at(-1) : undefined;
  if (constant !== undefined) collector.extendedConstants.add(constant);
  if (table) return idiom.rewrite({ collector, context, node, name, args, table });
  collectForeignWrites(collector, name, args[0], node.block);
  // The object then has more methods than its class says.
  if (
    node.receiver instanceof ruby.InstanceVariableReadNode &&
    (name === "extend" || name === "define_singleton_method")
  ) {
    setElsewhere(collector, context.table, node.receiver.name, collector.file.spanOf(node.receiver.location));
  }
  if (addsToHeldModule(node, name, args)) {
    const held = collector.heldTable(context, idiom.receiver === "module" ? "instance" : "singleton");
    return idiom.rewrite({ collector, context, node, name, args, table: held });
  }
  if (!idiom.changesSelf || !(node.block instanceof ruby.BlockNode)) return;
  const foreign = collector.foreign(context);
  return name.startsWith("instance_") ? foreign : collector.enter(node.block.location, foreign, "unknown");
}

function recordCall(
  collector: Collector,
  node: ruby.CallNode,
  name: string,
  args: readonly ruby.Node[],
  context: Context,
): void {
  const { receiver } = node;
  const isOnModule = context.role === "module" && isOnSelf(node);
  const isOnIncluder = receiver instanceof ruby.LocalVariableReadNode && receiver.name === context.hook?.parameter;
  const table = isOnModule || isOnIncluder ? moduleTable(collector, receiver, context) : undefined;
  // A function that is named like a class, such as `DelegateClass`, makes a value and declares nothing.
  if (table && !/^[A-Z]/.test(name)) recordBodyCall({ collector, context, node, name, args, table });
}

/** Outside a method, a block that is not plainly a loop may be run later, on any object. */
export function blockContext(call: string | undefined, context: Context): Context {
  const keepsSelf = context.role === "method" || (call !== undefined && ITERATORS.test(call));
  if (keepsSelf) return context.conditional ? context : { ...context, conditional: true };
  return { ...context, role: "foreign", conditional: true, section: { mode: "public" } };
}

/** `Builder.build(self, name)` in a method that a class body may call, as against `registry << self`. */
function passesModule(collector: Collector, node: ruby.CallNode, { table }: Context): boolean {
  if (!node.arguments_?.arguments_.some((each) => each instanceof ruby.SelfNode) || !/^\w/.test(node.name))
    return false;
  if (/^(push|append|unshift|add\??|store|delete|include\?|key\?|fetch)$/.test(node.name)) return false;
  return table.side === "singleton" || mayExtendModules(collector, table.body);
}

export function collectCall(collector: Collector, node: ruby.CallNode, context: Context, idioms: IdiomTable): void {
  const path = node.block ? collector.file.annotations.implementations.get(node.block.location.startOffset) : undefined;
  if (path !== undefined) {
    collector.visit(node.receiver, context);
    return visitWithBody(
      collector,
      node,
      collector.sharedBody({ kind: "reference", path }, context.lexicalBody),
      context,
    );
  }
  if (node.block && moduleMadeBy(node)) {
    return visitWithBody(collector, node, collector.unknownTable(context).body, context);
  }
  if (node.name === "block_given?" && context.definition) context.definition.usesBlock = true;
  if (
    context.definition &&
    node.block instanceof ruby.BlockArgumentNode &&
    idioms.get(node.name)?.some(({ changesSelf }) => changesSelf)
  ) {
    context.definition.rebindsBlock = true;
  }
  if (context.definition && passesModule(collector, node, context)) context.definition.passesSelf = true;
  if (context.definition && isOnSelf(node)) pushTo(collector.selfCalls, context.definition, node.name);
  collectRequire(collector, node, context);
  collectAddition(collector, node, context);
  const special = applyIdiom(collector, node, context, idioms);
  collector.visit(node.receiver, context);
  for (const argument of argumentNodes(node)) collector.visit(argument, context);
  if (node.block instanceof ruby.BlockNode) collector.visit(node.block, special || blockContext(node.name, context));
  else collector.visit(node.block, context);
}
