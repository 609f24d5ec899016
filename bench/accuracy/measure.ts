import type { Level } from "../../src/diagnostics/codes.js";

export interface Options {
  /** Print each finding, not only the counts. */
  readonly list: boolean;
  /** Limits a corpus to the libraries with these names. */
  readonly only: readonly string[];
  /** The folders of a project that are measured. Without any, all of it is. */
  readonly in: readonly string[];
  readonly level: Level;
  /** How many times faults are planted in untyped code, each time at other calls. */
  readonly rounds: number;
  readonly seed: number;
}

/** Prints its figures, and tells whether they meet its target. */
export type Measure = (options: Options) => boolean | Promise<boolean>;

export function verdict(isMet: boolean): string {
  return isMet ? "met" : "MISSED";
}
