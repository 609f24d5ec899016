import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import { endOf, walk } from "../../frontend/ruby/walk.js";
import { annotateAssertion, annotateConstruction, declareByComment } from "./assertions.js";
import { annotateMethods } from "./methods.js";
import { annotateModule, annotateTypeAlias } from "./modules.js";
import { TypeReader } from "./types.js";

/** Turns Sorbet's `sig` blocks and `T` calls into the annotations that Gloss's own syntax would have given. */
export function annotateSorbet(file: ParsedFile): TypeReader {
  const types = new TypeReader(file);
  walk(file.program, (node) => {
    if (node instanceof ruby.StatementsNode) annotateMethods(file, types, node.body);
    else if (node instanceof ruby.ClassNode || node instanceof ruby.ModuleNode) annotateModule(file, types, node);
    else if (node instanceof ruby.ConstantWriteNode || node instanceof ruby.ConstantPathWriteNode)
      annotateTypeAlias(file, types, node);
    declareByComment(file, node);
    annotateAssertion(file, types, node);
    annotateConstruction(file, types, node);
  });
  file.annotations.locals.sort((left, right) => left.at - right.at);
  checkAsCode(file, types.unread);
  return types;
}

/** A call with a part that is no type is checked as the code that it is, which finds a misspelt `T.nilable`. */
function checkAsCode({ annotations: { typeCalls } }: ParsedFile, unread: readonly ruby.Node[]): void {
  if (unread.length === 0) return;
  for (const [call, role] of typeCalls) {
    const [value] = role === "wrapper" && call instanceof ruby.CallNode ? argumentNodes(call) : [];
    const start = value ? endOf(value.location) : call.location.startOffset;
    const isInside = ({ location }: ruby.Node): boolean =>
      start <= location.startOffset && location.startOffset < endOf(call.location);
    if (unread.some(isInside)) typeCalls.delete(call);
  }
}

/** Annotates a file, and warns of the types that describe nothing. */
export function readSorbet(file: ParsedFile): Diagnostic[] {
  return annotateSorbet(file).strayParameters.map((key) => ({
    file: file.path,
    span: file.spanOf(key.location),
    code: "signature",
    message: `The method below has no parameter \`${literalName(key) ?? ""}\`. This type is ignored.`,
  }));
}
