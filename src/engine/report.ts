import { FATAL_CODES, type FileRules, severityOf } from "../config/rules.js";
import type { Diagnostic, ReportedDiagnostic } from "../diagnostics/diagnostic.js";
import type { IgnoreComment } from "../frontend/ruby/annotations.js";

export function isFatal(diagnostic: Diagnostic): boolean {
  return FATAL_CODES.includes(diagnostic.code);
}

/** What the user sees of one file's findings: those that its rules and ignore comments leave, in order, once each. */
export function reportFile(
  file: string,
  found: readonly Diagnostic[],
  ignores: readonly IgnoreComment[],
  rules: FileRules,
): ReportedDiagnostic[] {
  const unused = new Set(ignores.filter((ignore) => !ignore.foreign));
  const kept = found.filter((diagnostic) => {
    const silencing = ignores.filter((ignore) => silences(ignore, diagnostic));
    for (const ignore of silencing) unused.delete(ignore);
    return silencing.length === 0;
  });
  // In a file that does not parse, the code that a comment is for may not have been checked.
  if (!found.some(isFatal)) for (const ignore of unused) kept.push(unusedIgnore(file, ignore));
  return kept
    .flatMap((diagnostic) => {
      const severity = isFatal(diagnostic) ? "error" : severityOf(diagnostic.code, rules);
      return severity ? [{ ...diagnostic, severity }] : [];
    })
    .sort(compareDiagnostics)
    .filter((diagnostic, index, sorted) => {
      const previous = sorted[index - 1];
      return !previous || compareDiagnostics(previous, diagnostic) !== 0;
    });
}

function silences({ covers, codes }: IgnoreComment, diagnostic: Diagnostic): boolean {
  const { start } = diagnostic.span;
  if (start < covers.start || start > covers.end || isFatal(diagnostic)) return false;
  return codes.length === 0 || codes.includes(diagnostic.code);
}

function unusedIgnore(file: string, { comment, codes }: IgnoreComment): Diagnostic {
  const subject = codes.length === 0 ? "nothing" : `no ${codes.map((code) => `\`${code}\``).join(" or ")} error`;
  return {
    file,
    span: comment,
    code: "unused-ignore",
    message: `This comment has ${subject} to ignore`,
    fixes: [{ title: "Remove the comment", edits: [{ span: comment, text: "" }] }],
  };
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function compareDiagnostics(a: Diagnostic, b: Diagnostic): number {
  return (
    a.span.start - b.span.start ||
    a.span.end - b.span.end ||
    compareText(a.code, b.code) ||
    compareText(a.message, b.message)
  );
}
