import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import * as ruby from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parsed-file.js";
import { endOf, pathTo, walk } from "../ruby/walk.js";

// `when .odd?` builds to a lambda, in which some code would not mean what it does outside.

const INSTEAD = "Move it before the `case`, or use a `case` without a subject";

export function subjectCallFaults(file: ParsedFile): Diagnostic[] {
  const { subjectCalls } = file.annotations;
  const diagnostics: Diagnostic[] = [];
  if (subjectCalls.size === 0) return diagnostics;
  const report = (node: ruby.Node, message: string): void =>
    void diagnostics.push({ file: file.path, span: file.spanOf(node.location), code: "syntax", message });
  walk(file.program, (node) => {
    if (!(node instanceof ruby.LambdaNode) || !subjectCalls.has(node.location.startOffset) || !node.body) return;
    for (const jump of jumpsOutOf(node.body))
      report(jump, `\`${wordOf(jump)}\` here would leave only the lambda that \`when .method\` builds to. ${INSTEAD}`);
    const lost = node.locals.length > 1 ? laterUseOfLocal(file, node) : undefined;
    if (lost)
      report(
        node,
        `\`${lost}\` is assigned inside the lambda that \`when .method\` builds to, and lost after it. ${INSTEAD}`,
      );
  });
  return diagnostics;
}

function wordOf(jump: ruby.Node): string {
  if (jump instanceof ruby.ReturnNode) return "return";
  return jump instanceof ruby.NextNode ? "next" : jump instanceof ruby.BreakNode ? "break" : "redo";
}

function jumpsOutOf(body: ruby.Node): ruby.Node[] {
  const jumps: ruby.Node[] = [];
  let loopEnd = -1;
  walk(body, (node) => {
    if (node instanceof ruby.DefNode || node instanceof ruby.LambdaNode) return false;
    if (node instanceof ruby.CallNode && node.name === "lambda" && !node.receiver) return false;
    if ([ruby.BlockNode, ruby.WhileNode, ruby.UntilNode, ruby.ForNode].some((kind) => node instanceof kind))
      loopEnd = Math.max(loopEnd, endOf(node.location));
    const leavesLoop = [ruby.NextNode, ruby.BreakNode, ruby.RedoNode].some((kind) => node instanceof kind);
    if (node instanceof ruby.ReturnNode || (leavesLoop && node.location.startOffset >= loopEnd)) jumps.push(node);
    return true;
  });
  return jumps;
}

/** A local of the lambda that later code reads, and that Ruby therefore takes for a method. */
function laterUseOfLocal({ program }: ParsedFile, lambda: ruby.LambdaNode): string | undefined {
  const scope =
    pathTo(program, lambda.location.startOffset).findLast((node) => node instanceof ruby.DefNode) ?? program;
  let found: string | undefined;
  walk(scope, (node) => {
    const isLaterRead =
      node instanceof ruby.CallNode && node.isVariableCall() && node.location.startOffset >= endOf(lambda.location);
    if (isLaterRead && lambda.locals.includes(node.name)) found ??= node.name;
    return node === scope || !(node instanceof ruby.DefNode);
  });
  return found;
}
