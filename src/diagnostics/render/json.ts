import type { Severity } from "../diagnostic.js";
import type { Location, Locator } from "../problem.js";
import type { Finding } from "./finding.js";

export interface JsonNote extends Partial<Location> {
  readonly message: string;
}

export interface JsonDiagnostic extends Location {
  readonly severity: Severity;
  readonly code: string;
  readonly message: string;
  /** Absent if there are none. */
  readonly notes?: readonly JsonNote[];
}

export function toJson(problem: Finding, locator: Locator): JsonDiagnostic {
  const { severity, code, message } = problem;
  const notes = (problem.notes ?? []).map((note) => ({
    ...(note.place && locator.locate(note.place)),
    message: note.message,
  }));
  return { ...locator.locate(problem), severity, code, message, ...(notes.length > 0 && { notes }) };
}

export function renderJson(problems: readonly Finding[], locator: Locator): string {
  return `${JSON.stringify({ diagnostics: problems.map((problem) => toJson(problem, locator)) })}\n`;
}
