import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { walk } from "../../frontend/ruby/walk.js";
import { annotateAssertion, declareByComment } from "./assertions.js";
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
  });
  file.annotations.locals.sort((left, right) => left.at - right.at);
  return types;
}
