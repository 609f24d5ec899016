import type { ReportedDiagnostic } from "../../src/diagnostics/diagnostic.js";
import { Lines } from "../../src/source/lines.js";

interface Expectation {
  /** From 0. */
  readonly line: number;
  readonly text: string;
  matches(diagnostic: ReportedDiagnostic): boolean;
}

const MARKER = /# (error|warning|revealed): (.*?)(?=\s+# (?:error|warning|revealed): |\s*$)/g;
const CODE_AND_FRAGMENT = /^\[?([a-z-]+)\]?(?: "(.*)")?$/;

/** The type in a `revealed-type` message. */
function revealedType({ message }: ReportedDiagnostic): string {
  return /`(.*)`/.exec(message)?.[1] ?? message.replace(/^Revealed type: /, "");
}

function expectationOf(line: number, [text, kind, detail]: RegExpMatchArray): Expectation {
  if (kind === "revealed") {
    return { line, text, matches: (found) => found.code === "revealed-type" && revealedType(found) === detail };
  }
  const [, code, fragment = ""] = CODE_AND_FRAGMENT.exec(detail) ?? [];
  const matches = (found: ReportedDiagnostic) =>
    found.code === code &&
    found.severity === kind &&
    [found, ...(found.notes ?? [])].some(({ message }) => message.includes(fragment));
  return { line, text, matches };
}

/** A marker on a line of its own is about the next line that is not one. */
function readExpectations(text: string): Expectation[] {
  const lines = text.split("\n");
  const isAlone = (line = "") => line.trimStart().search(MARKER) === 0;
  return lines.flatMap((line, index) => {
    let target = index;
    while (isAlone(lines[target])) target++;
    return [...line.matchAll(MARKER)].map((match) => expectationOf(target, match));
  });
}

/** Where a file's diagnostics and the markers in its text disagree. Each marker stands for exactly one diagnostic. */
export function mismatches(
  text: string,
  diagnostics: readonly ReportedDiagnostic[],
  placeOf: (line: number) => string,
): string[] {
  const lines = new Lines(text);
  const unmet = readExpectations(text);
  const problems: { line: number; problem: string }[] = [];
  // Tests call made-up methods on untyped values, so this warning counts only in code that names it.
  const counts = ({ code }: ReportedDiagnostic) => code !== "unlikely-method" || text.includes(code);
  for (const found of diagnostics.filter(counts)) {
    const line = lines.lineOf(found.span.start);
    const index = unmet.findIndex((expectation) => expectation.line === line && expectation.matches(found));
    if (index === -1) problems.push({ line, problem: `got ${found.severity} [${found.code}] ${found.message}` });
    else unmet.splice(index, 1);
  }
  return [...unmet.map(({ line, text }) => ({ line, problem: `missing ${text.slice(2)}` })), ...problems]
    .sort((a, b) => a.line - b.line)
    .map(({ line, problem }) => `${placeOf(line)}: ${problem}`);
}
