import type { Problem } from "../problem.js";

/** What can be printed: one of Gloss's problems, or a linter's offence under its cop's name. */
export interface Finding extends Omit<Problem, "code"> {
  readonly code: string;
}
