// Files whose `self` or libraries come from the program that loads them, so that no `require` shows them.

import { plainlyMeant } from "../../diagnostics/suggest.js";
import { toolRunning } from "../../frameworks/tool-files.js";
import type { Checker } from "../checker.js";

/** In a gem, a file that uses a library which only the gem's user loads, such as its Railtie. */
export function isAdapter(checker: Checker): boolean {
  const { environment, file, survey } = checker;
  const usesHost = survey.outermostConstants().some((name) => environment.isHostLibrary(name, file.path));
  return usesHost && checker.allows("adapter-for-host");
}

export function isToolsConstant(checker: Checker, name: string): boolean {
  return toolRunning(checker.file.path)?.constants.includes(name) === true && checker.allows("run-by-a-tool");
}

/** For a call on `self`, outside any class. `locals` are those that the name could be a misspelling of. */
export function mayBeToolsMethod(checker: Checker, name: string, locals: readonly string[]): boolean {
  const methods = checker.body.scope.nesting.length === 0 ? toolRunning(checker.file.path)?.methods : undefined;
  if (!methods) return false;
  const isLikely = methods.includes(name) || plainlyMeant(name, [...locals, ...methods]) === undefined;
  return isLikely && checker.allows("run-by-a-tool");
}
