import { EditedText, emptySpan, type Edit } from "../../frontend/erase/edits.js";
import {
  CallNode,
  ConstantReadNode,
  SelfNode,
  SourceFileNode,
  SourceLineNode,
  type Node,
} from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import { rubyString } from "./ruby-string.js";

export interface Paths {
  readonly output: string;
  /** The output's real folder. Absent if the source lies there too. */
  readonly outputFolder: string | undefined;
}

export function mayAskForOwnPath(text: string, { outputFolder }: Paths): boolean {
  return text.includes("__FILE__") || (outputFolder !== undefined && /__dir__|require_relative/.test(text));
}

/** Programs find other files by `__FILE__`, `__dir__` and `require_relative`, so these go on meaning the output. */
export function withOutputPaths(file: ParsedFile, { output, outputFolder }: Paths): string {
  const edits: Edit[] = [];
  const places = new Set<Node>();
  walk(file.program, (node) => {
    if (node instanceof SourceFileNode && !places.has(node)) {
      edits.push({ span: file.spanOf(node.location), text: rubyString(output) });
    }
    if (!(node instanceof CallNode)) return;
    const given = node.arguments_?.arguments_ ?? [];
    // `class_eval(code, __FILE__, __LINE__)` names a place, and the line is the source's.
    for (const [index, argument] of given.entries()) if (isOwnLine(given[index + 1])) places.add(argument);
    if (outputFolder === undefined || !isKernel(node.receiver)) return;
    if (node.name === "__dir__" && given.length === 0) {
      edits.push({ span: file.spanOf(node.location), text: `${rubyString(outputFolder)}.dup` });
    } else if (node.name === "require_relative" && node.arguments_ && given.length === 1) {
      const { start, end } = file.spanOf(node.arguments_.location);
      edits.push({ span: emptySpan(start), text: " ::File.absolute_path(" });
      edits.push({ span: emptySpan(end), text: `, ${rubyString(outputFolder)})` });
    }
  });
  return new EditedText(file.text, edits).text;
}

function isOwnLine(node: Node | null | undefined): boolean {
  return node instanceof SourceLineNode || (node instanceof CallNode && isOwnLine(node.receiver));
}

function isKernel(receiver: Node | null): boolean {
  return (
    !receiver || receiver instanceof SelfNode || (receiver instanceof ConstantReadNode && receiver.name === "Kernel")
  );
}
