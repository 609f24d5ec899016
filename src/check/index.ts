import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { Checker, type CheckerOptions } from "./checker.js";
import { NODE_HANDLERS } from "./expressions/rules.js";
import type { Facts } from "./facts.js";
import type { World } from "./world.js";

export type { CheckerOptions } from "./checker.js";
export { infer } from "./inference/infer.js";
export { presentType } from "./relations/widen.js";

export interface CheckerResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly facts?: Facts;
}

export function checkFile(file: ParsedFile, world: World, options: CheckerOptions): CheckerResult {
  const checker = new Checker(file, world, NODE_HANDLERS, options);
  checker.typeOf(file.program);
  return { diagnostics: checker.diagnostics, facts: checker.recorder?.facts };
}
