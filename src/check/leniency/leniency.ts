import type { Level } from "../../diagnostics/codes.js";

/** A rule that accepts code which may be wrong, so that ordinary Ruby gets no false errors. The manual prints both texts. */
export interface Leniency {
  /** What the rule accepts, and how far it reaches, in one sentence. */
  readonly accepts: string;
  /** Why such code is usually right. */
  readonly reason: string;
  /** The highest level at which the rule applies. */
  readonly upTo: Level;
}

export type Leniencies = Readonly<Record<string, Leniency>>;
