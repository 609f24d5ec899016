export interface Options {
  /** Print each finding, not only the counts. */
  readonly list: boolean;
  /** Limits a corpus to the libraries with these names. */
  readonly only: readonly string[];
}

/** Prints its figures, and tells whether they meet its target. */
export type Measure = (options: Options) => boolean | Promise<boolean>;

export function verdict(isMet: boolean): string {
  return isMet ? "met" : "MISSED";
}
