import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { Checker, type CheckOptions } from "./checker.js";
import { RULES } from "./expressions/rules.js";
import type { Facts } from "./facts.js";
import type { World } from "./world.js";

export type { CheckOptions } from "./checker.js";
export { infer } from "./inference/infer.js";
export { presentType } from "./relations/widen.js";

export interface CheckResult {
  readonly diagnostics: readonly Diagnostic[];
  readonly facts?: Facts;
}

export function checkFile(file: ParsedFile, world: World, options: CheckOptions): CheckResult {
  const checker = new Checker(file, world, RULES, options);
  checker.typeOf(file.program);
  return { diagnostics: checker.diagnostics, facts: checker.recorder?.facts };
}
