import { matchAt } from "../../../source/match-at.js";
import {
  CallNode,
  ClassNode,
  DefNode,
  ModuleNode,
  type Node,
  SingletonClassNode,
  StatementsNode,
} from "../../ruby/nodes.js";
import { argumentNodes } from "../../ruby/parts.js";
import { lineStartAt } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import type { Reading } from "../reading.js";

const MODIFIERS = /^[ \t]*(?:[a-z_]+ )*$/;
const REST_OF_LINE = /[ \t]*(?:#.*)?\r?\n/y;

/** The whole lines of each method of a module or the top level that shares them with no other code, with its overloads. */
export function methodLines(reading: Reading): Span[] {
  const found: Span[] = [];
  const visit = (body: Node | null): void => {
    for (const node of body instanceof StatementsNode ? body.body : []) {
      const isModule = node instanceof ClassNode || node instanceof ModuleNode || node instanceof SingletonClassNode;
      const lines = isModule ? visit(node.body) : linesOf(reading, node);
      if (lines) found.push(lines);
    }
  };
  visit(reading.program.statements);
  return found;
}

function linesOf(reading: Reading, statement: Node): Span | undefined {
  const definition = statement instanceof CallNode && !statement.receiver ? argumentNodes(statement)[0] : statement;
  if (!(definition instanceof DefNode)) return undefined;
  const { text, annotations } = reading.erasure;
  const { start, end } = reading.spanOf(definition.location);
  const first = annotations.methods.get(start)?.signatures[0]?.span.start ?? start;
  const rest = matchAt(REST_OF_LINE, text, end)?.[0];
  const mayOpenHeredoc = text.slice(lineStartAt(text, end), end).includes("<<");
  if (rest === undefined || mayOpenHeredoc || !MODIFIERS.test(text.slice(lineStartAt(text, first), first)))
    return undefined;
  return { start: lineStartAt(text, first), end: end + rest.length };
}
