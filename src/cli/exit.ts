import { hasErrors } from "../diagnostics/problem.js";
import type { Verdict } from "../host/workspace.js";

export const EXIT_SUCCESS = 0;
export const EXIT_ERRORS = 1;
/** Bad usage or configuration, a failure of the machine, or a fault in Gloss. */
export const EXIT_TROUBLE = 2;

export function exitStatusOf({ problems, faults }: Verdict): number {
  if (faults.length > 0) return EXIT_TROUBLE;
  return hasErrors(problems) ? EXIT_ERRORS : EXIT_SUCCESS;
}
