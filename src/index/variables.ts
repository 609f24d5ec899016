import * as ruby from "../frontend/ruby/nodes.js";
import { argumentNodes } from "../frontend/ruby/parts.js";
import type { Side } from "../signatures/ast.js";
import { pushTo } from "../source/maps.js";
import type { Span } from "../source/span.js";
import type { Definition, MethodDeclaration, VariableDeclaration } from "./file-summary.js";
import { addOnce, type Collector, type Context, type Table } from "./collector.js";
import { constantPath } from "./literal-nodes.js";

export type VariableWrite = ruby.Node & { readonly name: string };

/** Records that a variable is set in a way whose type cannot be inferred. */
export function setElsewhere(collector: Collector, table: Table, name: string, span: Span): void {
  collector.body(table.body).variables.push({ name, span, side: table.side });
}

function makesDefaultedHash(write: VariableWrite): boolean {
  const value = "value" in write ? write.value : undefined;
  if (!(value instanceof ruby.CallNode) || value.name !== "new" || constantPath(value.receiver) !== "Hash")
    return false;
  return value.block !== null || argumentNodes(value).some((each) => !(each instanceof ruby.NilNode));
}

function initializes({ file }: Collector, { name, offset }: Definition): boolean {
  return name === "initialize" || file.annotations.callbacks.get(offset)?.initializes === true;
}

export function collectVariableWrite(collector: Collector, node: VariableWrite, context: Context): void {
  const { name } = node;
  const { role, table, definition, lexicalBody } = context;
  const span = collector.file.spanOf("nameLoc" in node && node.nameLoc ? node.nameLoc : node.location);
  const type = collector.file.annotations.variables.get(node.location.startOffset);
  const declare = (side: Side, inInitialize: boolean): VariableDeclaration => ({
    name,
    span,
    side,
    doc: type && collector.docAbove(span),
    type,
    typeParameters: type && definition?.signature.typeParameters,
    write: collector.writeAt(node, context),
    inInitialize,
    inCallback:
      (definition ? collector.file.annotations.callbacks.has(definition.offset) : !!context.methodBlock) || undefined,
    defaulted: makesDefaultedHash(node) || undefined,
  });
  if (name.startsWith("$")) {
    collector.globals.push({ ...declare("instance", true), lexicalBody });
  } else if (name.startsWith("@@")) {
    collector.body(lexicalBody).variables.push(declare("instance", role === "module"));
  } else if (role === "foreign" || collector.body(table.body).target.kind === "unknown") {
    setElsewhere(collector, { body: lexicalBody, side: "instance" }, name, span);
    setElsewhere(collector, { body: lexicalBody, side: "singleton" }, name, span);
  } else if (role === "method" && !definition && !context.methodBlock) {
    setElsewhere(collector, table, name, span);
  } else if (role !== "module" || table.side === "instance") {
    const side = role === "module" ? "singleton" : table.side;
    const inInitialize = definition ? initializes(collector, definition) : (context.methodBlock?.initializes ?? true);
    collector.body(table.body).variables.push(declare(side, inInitialize));
  }
  // `||=` leaves alone a value that a test has found.
  const replaces = /^@[^@]/.test(name) && !(node instanceof ruby.InstanceVariableOrWriteNode);
  if (definition && replaces) addOnce(definition.assigns, name);
}

/** The core methods with the trait `adds`. A summary is made without signatures, so a test keeps the two in step. */
export const ADDERS =
  /^(<<|\[\]=|add\??|append|push|unshift|prepend|store|concat|insert|fill|replace|update|merge!?|(map|collect|flatten|transform_\w+)!)$/;

/** A call or an index assignment whose receiver may be an instance variable. */
export function collectAddition(
  collector: Collector,
  node: ruby.Node & { readonly receiver: ruby.Node | null },
  context: Context,
): void {
  const { receiver } = node;
  if (!(receiver instanceof ruby.InstanceVariableReadNode) || !(context.definition ?? context.methodBlock)) return;
  if (node instanceof ruby.CallNode && !ADDERS.test(node.name)) return;
  const { body, side } = context.table;
  const span = collector.file.spanOf(receiver.location);
  collector
    .body(body)
    .variables.push({ name: receiver.name, span, side, write: collector.writeAt(node, context), fills: true });
}

/** A method also assigns what the methods that it calls on `self` assign. Those of the same body are followed. */
export function spreadAssignments({ bodies, selfCalls }: Collector): void {
  for (const { methods } of bodies) {
    const callers = new Map<string, Definition[]>();
    const pending: [MethodDeclaration, string][] = [];
    for (const method of methods) {
      if (method.kind === "writer" && method.variable !== undefined) pending.push([method, method.variable]);
      if (method.kind !== "def") continue;
      for (const name of selfCalls.get(method) ?? []) pushTo(callers, name, method);
      for (const variable of method.assigns) pending.push([method, variable]);
    }
    for (const [{ name, side }, variable] of pending) {
      for (const caller of callers.get(name) ?? []) {
        if (caller.side !== side || caller.assigns.includes(variable)) continue;
        caller.assigns.push(variable);
        pending.push([caller, variable]);
      }
    }
  }
}
