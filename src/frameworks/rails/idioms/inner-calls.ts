// One macro of the project's may call another, or a gem's, in any file. So class methods keep the calls that they make.

import * as ruby from "../../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../../frontend/ruby/parsed-file.js";
import { argumentNodes, isOnSelf, literalName } from "../../../frontend/ruby/parts.js";
import { childrenOf, walk } from "../../../frontend/ruby/walk.js";
import type { BodyCall, Definition, FileSummary } from "../../../index/file-summary.js";
import { readLiteral } from "../../../index/read-literal.js";
import { holdsClassMethods } from "./callers.js";
import { COMPUTED_DEFINITION } from "./computed.js";
import { withTemplates } from "./templates.js";

/** The blocks of these run later, on an instance or a relation. */
const RUNS_LATER = /^(define_method|lambda|proc|scope|validate|(before|around|after)_\w+)$/;

/** Only statements are kept, and calls of the file's other macros, so that most edits leave the declarations alone. */
function callsIn(file: ParsedFile, { body }: ruby.DefNode, macros: ReadonlySet<string>): BodyCall[] {
  const calls: BodyCall[] = [];
  const visit = (node: ruby.Node, parent: ruby.Node): void => {
    if (node instanceof ruby.DefNode || node instanceof ruby.LambdaNode) return;
    if (node instanceof ruby.CallNode && isOnSelf(node)) {
      const sent = node.name === "send" ? literalName(argumentNodes(node)[0]) : undefined;
      const name = sent ?? node.name;
      const nodes = argumentNodes(node).slice(sent === undefined ? 0 : 1);
      if ((parent instanceof ruby.StatementsNode || macros.has(name)) && name !== COMPUTED_DEFINITION) {
        const written = nodes.map((each) => readLiteral(file, each));
        const span = file.spanOf(node.messageLoc ?? node.location);
        const args = withTemplates(file, node, nodes, written);
        calls.push({ name, span, side: "instance", args, conditional: true });
      }
      if (RUNS_LATER.test(name)) return;
    }
    for (const child of childrenOf(node)) visit(child, node);
  };
  if (body) visit(body, body);
  return calls;
}

export function addInnerCalls(file: ParsedFile, { bodies }: FileSummary): void {
  const definitions = new Map<number, Definition>();
  for (const body of bodies)
    for (const method of body.methods)
      if (method.kind === "def" && (method.side === "singleton" || method.calls || holdsClassMethods(body)))
        definitions.set(method.offset, method);
  if (definitions.size === 0) return;
  const macros = new Set([...definitions.values()].flatMap(({ name, calls }) => (calls ? name : [])));
  walk(file.program, (node) => {
    if (!(node instanceof ruby.DefNode)) return true;
    const definition = definitions.get(node.location.startOffset);
    if (!definition) return false;
    // The indexer has also copied in the calls of the macros that it calls, whose parameters are not its own.
    const { start, end } = file.spanOf(node.location);
    const own = (definition.calls ?? []).filter(({ span }) => start <= span.start && span.end <= end);
    const others = callsIn(file, node, macros).filter(
      ({ span }) => !own.some((each) => each.span.start === span.start),
    );
    definition.calls = [...own, ...others];
    return false;
  });
}
