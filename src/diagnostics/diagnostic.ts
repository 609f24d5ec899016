import type { TextEdit } from "../source/edits.js";
import type { Place } from "../source/span.js";
import type { Code } from "./codes.js";

export interface Note {
  readonly message: string;
  readonly place?: Place;
}

export type { TextEdit };

/** A change to the diagnostic's own file that an editor can offer. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** What a phase found. Whether it is an error, a warning or nothing is decided later, from the configuration. */
export interface Diagnostic extends Place {
  readonly code: Code;
  /** One line that stands alone: what was expected and what was found. */
  readonly message: string;
  readonly notes?: readonly Note[];
  readonly fixes?: readonly Fix[];
}

export type Severity = "error" | "warning";

export interface ReportedDiagnostic extends Diagnostic {
  readonly severity: Severity;
}
