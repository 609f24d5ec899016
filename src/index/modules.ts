import * as ruby from "../frontend/ruby/nodes.js";
import { argumentNodes, unwrapped } from "../frontend/ruby/parts.js";
import type { Collector, Context } from "./collector.js";
import { enumValueOf, isPlainValue } from "./constant-values.js";
import { declareRecord, recordBase } from "./idioms/records.js";
import { type Literal, textOf } from "./literal.js";
import { constantPath, referenceTo } from "./literal-nodes.js";
import { readLiteral } from "./read-literal.js";
import { moduleTable, objectTable } from "./receivers.js";

/** What `Class.new`, `Module.new`, `Struct.new` or `Data.define` makes. */
export function moduleMadeBy(node: ruby.Node | undefined): "class" | "module" | undefined {
  if (!(node instanceof ruby.CallNode)) return undefined;
  if (recordBase(node)) return "class";
  const maker = node.name === "new" ? constantPath(node.receiver)?.replace(/^::/, "") : undefined;
  if (maker === "Class") return "class";
  return maker === "Module" ? "module" : undefined;
}

/** Visits a call whose block is a module body. */
export function visitWithBody(collector: Collector, call: ruby.CallNode, body: number, context: Context): void {
  collector.visit(call.arguments_, context);
  if (call.block instanceof ruby.BlockNode) {
    collector.visit(call.block.body, collector.enterModule(call.block.location, { body, side: "instance" }, context));
  } else if (call.block) {
    collector.open(body, "instance", "singleton", "variables");
    collector.visit(call.block, context);
  }
}

function inherit(collector: Collector, index: number, superclass: ruby.Node, context: Context): void {
  const node = unwrapped(superclass);
  if (node instanceof ruby.CallNode && recordBase(node)) {
    visitWithBody(collector, node, declareRecord(collector, node, index, context), context);
    return;
  }
  const outer = collector.body(context.lexicalBody);
  const isOuterClass = node instanceof ruby.SelfNode && context.role === "module" && context.table.side === "instance";
  collector.body(index).superclass =
    isOuterClass && outer.target.kind === "class" && context.table.body === context.lexicalBody
      ? { path: outer.target.path, args: [], span: collector.file.spanOf(node.location) }
      : (referenceTo(collector, node) ?? "computed");
  collector.visit(node, context);
}

export function collectModule(collector: Collector, node: ruby.ClassNode | ruby.ModuleNode, context: Context): void {
  const { file } = collector;
  const kind = node instanceof ruby.ClassNode ? "class" : "module";
  const path = constantPath(node.constantPath);
  const annotation = file.annotations.modules.get(node.location.startOffset);
  const target = path === undefined ? ({ kind: "unknown" } as const) : ({ kind, path, lexical: true } as const);
  const index = collector.addBody(target, context.lexicalBody);
  const span = file.spanOf(node.constantPath.location);
  const { superclass: inherits, ...declared } = annotation ?? {};
  Object.assign(collector.body(index), { span, doc: collector.docAbove(span) }, declared);
  const symbols = collector.addSymbol(
    context,
    annotation?.enum ? "enum" : kind,
    path ?? node.name,
    span,
    node,
  ).children;
  const lexical = { ...context, lexicalBody: index, hook: undefined, symbols };
  const inside = collector.enterModule(node.location, { body: index, side: "instance" }, lexical);
  if (node instanceof ruby.ClassNode && node.superclass) {
    inherit(collector, index, node.superclass, { ...context, symbols });
  }
  if (inherits) collector.body(index).superclass = { path: inherits.name, args: inherits.args, span: inherits.span };
  collector.visit(node.body, inside);
}

export function collectSingletonClass(collector: Collector, node: ruby.SingletonClassNode, context: Context): void {
  const table = objectTable(collector, node.expression, context) ?? collector.unknownTable(context);
  const inside = collector.enterModule(node.location, { ...table }, context);
  collector.visit(node.expression, context);
  collector.visit(node.body, inside);
}

/** Longer lists are data, which would only make summaries large. */
const MAX_NAMES = 100;

/** Only the names are kept, so that editing a hash's values leaves the file's declarations the same. */
function namesIn(literal: Literal): Literal | undefined {
  const { span } = literal;
  if (literal.kind === "call") return namesIn(literal.receiver) && literal;
  const keys =
    literal.kind === "hash" ? literal.entries.map(({ key }) => key) : literal.kind === "array" ? literal.elements : [];
  if (keys.length === 0 || keys.length > MAX_NAMES || keys.some((key) => textOf(key) === undefined)) return undefined;
  if (literal.kind === "array") return literal;
  return { kind: "hash", span, entries: keys.map((key) => ({ key, value: { kind: "computed", span } })) };
}

function collectMadeModule(collector: Collector, call: ruby.CallNode, index: number, context: Context): void {
  const [superclass] = argumentNodes(call);
  if (recordBase(call)) declareRecord(collector, call, index, context);
  else if (superclass) collector.body(index).superclass = referenceTo(collector, superclass) ?? "computed";
  visitWithBody(collector, call, index, context);
}

/** `node` is a write or target node, and `target` names the constant. */
export function collectConstantWrite(
  collector: Collector,
  node: ruby.Node,
  target: ruby.Node & { readonly name: string | null },
  context: Context,
): void {
  const value = "value" in node && typeof node.value === "object" ? unwrapped(node.value as ruby.Node) : undefined;
  const span = collector.file.spanOf("nameLoc" in target && target.nameLoc ? target.nameLoc : target.location);
  const name = "parent" in target ? constantPath(target) : (target.name ?? undefined);
  const type = collector.file.annotations.variables.get(node.location.startOffset);
  const kind = moduleMadeBy(value);
  if (name === undefined) {
    const owner = "parent" in target ? moduleTable(collector, target.parent, context) : undefined;
    if (owner) collector.open(owner.body, "constants");
  } else if (kind && value instanceof ruby.CallNode) {
    const index = collector.addBody({ kind, path: name, lexical: false }, context.lexicalBody);
    Object.assign(collector.body(index), { span, doc: collector.docAbove(span) });
    const symbols = collector.addSymbol(context, kind, name, span, node).children;
    collectMadeModule(collector, value, index, { ...context, symbols });
    return;
  } else {
    const body = collector.body(context.lexicalBody);
    const write = collector.writeAt(node, context);
    const isSecondName =
      body.enum && body.constants.some((each) => each.enumValue && each.name === constantPath(value));
    const asInstance = body.instances?.includes(name) ? type : undefined;
    const enumValue = body.enum && !isSecondName ? enumValueOf(value, span) : asInstance;
    const doc = collector.docAbove(span);
    const names = value && namesIn(readLiteral(collector.file, value));
    body.constants.push({
      name,
      span,
      doc,
      type,
      write,
      aliasOf: constantPath(value),
      enumValue,
      value: names,
      holdsValue: isPlainValue(value),
    });
    collector.addSymbol(context, body.enum ? "enumMember" : "constant", name, span, node);
  }
  collector.visit(value, context);
}
