import type * as ruby from "../../ruby/nodes.js";
import type { Side } from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import type { VariableDeclaration } from "../file-declarations.js";
import { addOnce, type Collector, type Context, type Table } from "./collector.js";

export type VariableWrite = ruby.Node & { readonly name: string };

/** Records that a variable is set in a way whose type cannot be inferred. */
export function setElsewhere(collector: Collector, table: Table, name: string, span: Span): void {
  collector.body(table.body).variables.push({ name, span, side: table.side });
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
  });
  if (name.startsWith("$")) {
    collector.globals.push({ ...declare("instance", true), lexicalBody });
  } else if (name.startsWith("@@")) {
    collector.body(lexicalBody).variables.push(declare("instance", role === "module"));
  } else if (role === "foreign" || collector.body(table.body).target.kind === "unknown") {
    setElsewhere(collector, { body: lexicalBody, side: "instance" }, name, span);
    setElsewhere(collector, { body: lexicalBody, side: "singleton" }, name, span);
  } else if (role === "method" && !definition) {
    setElsewhere(collector, table, name, span);
  } else if (role !== "module" || table.side === "instance") {
    const side = role === "module" ? "singleton" : table.side;
    const inInitialize = definition ? definition.name === "initialize" : true;
    collector.body(table.body).variables.push(declare(side, inInitialize));
  }
  if (definition && name.startsWith("@") && !name.startsWith("@@")) addOnce(definition.assigns, name);
}
