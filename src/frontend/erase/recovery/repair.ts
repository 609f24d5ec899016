import type { Edit } from "../edits.js";
import type { SyntaxProblem } from "../problem.js";

/** A guess at what is wrong, and a change that would let the text parse. It is reported only if the change helps. */
export interface Repair {
  readonly problem: SyntaxProblem;
  readonly edits: readonly Edit[];
}

export function indentOf(line: string): number {
  return line.search(/\S/);
}
