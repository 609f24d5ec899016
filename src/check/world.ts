import type { Environment, NodeAddress } from "../resolve/environment.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { Side } from "../signatures/ast.js";
import type { Type } from "../types/type.js";
import type { FileSurvey } from "./file-survey.js";

/** A question whose answer takes checking code, perhaps in another file. */
export type InferenceQuery =
  /**
   * `guards` asks what a predicate or an assertion tells its callers. `alternative` asks for the result as one among
   * those of the method's overrides, to which an abstract method adds nothing.
   */
  | { readonly kind: "return" | "guards" | "alternative"; readonly definition: NodeAddress }
  | { readonly kind: "variable"; readonly module: string; readonly side: Side; readonly name: string }
  | { readonly kind: "constant"; readonly owner: string; readonly name: string };

export interface Inference {
  readonly type: Type;
  /** It checked the whole body of a method at `default`, and found nothing to report. */
  readonly isClean?: boolean;
}

/** An offset stands for the `def` that holds it, or for all the code outside `def`s if none does. */
export type FilePart = number | "outside-defs" | "whole";

/**
 * Everything that the checker reads. It keeps nothing between calls, so whoever provides a world
 * sees every dependency of a result.
 */
export interface World {
  readonly environment: Environment;
  /** Only `part` may be read, since an edit to the rest of the file does not lead to another check. */
  file(path: string, part: FilePart): ParsedFile | undefined;
  survey(file: ParsedFile): FileSurvey;
  /** `infer`'s answer, remembered. Within a cycle it is `untyped` with `pending` set. */
  inferred(query: InferenceQuery): Type;
  /** Whether inferring a method's result found no fault in its body, with every type final. Not for use in an inference. */
  hasCleanBody(definition: NodeAddress): boolean;
}
