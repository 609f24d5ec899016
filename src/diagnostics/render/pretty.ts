import type { Colors } from "picocolors/types.js";
import type { Note } from "../diagnostic.js";
import type { Locator } from "../problem.js";
import type { Finding } from "./finding.js";
import { displayWidth, printable } from "./terminal-text.js";

/** An excerpt of a longer line is clipped to this, so that it seldom wraps and parts from its underline. */
const MAX_EXCERPT = 120;
/** How much of a clipped line comes before the underline. */
const LEAD_IN = 40;
const INDENT = "  ";

type Paint = (text: string) => string;
type Where = Pick<Finding, "file" | "span">;

/** For people. Each first line has the `file:line:column: severity:` form that editors and terminals link. */
export function renderPretty(problems: readonly Finding[], locator: Locator, colors: Colors): string {
  const heading = (where: Where): string => {
    const { file, line, column } = locator.locate(where);
    return colors.bold(printable(where.span ? `${file}:${line}:${column}:` : `${file}:`));
  };
  const noteLines = ({ message, place }: Note): string[] => {
    const text = `${colors.cyan("note:")} ${printable(message)}`;
    return place ? [`${heading(place)} ${text}`, ...excerpt(place, locator, colors.cyan, colors.dim)] : [text];
  };
  const blocks = problems.map((problem) => {
    const paint = problem.severity === "error" ? colors.red : colors.yellow;
    const label = paint(colors.bold(`${problem.severity}:`));
    return [
      `${heading(problem)} ${label} ${printable(problem.message)} ${colors.dim(`[${problem.code}]`)}`,
      ...excerpt(problem, locator, paint, colors.dim),
      ...(problem.notes ?? []).flatMap(noteLines).map((line) => INDENT + line),
    ];
  });
  return blocks.map((lines) => `${lines.join("\n")}\n\n`).join("");
}

/** The first line of a place, underlined. */
function excerpt({ file, span }: Where, locator: Locator, paint: Paint, dim: Paint): string[] {
  const text = span ? locator.lineAt({ file, span }) : "";
  if (text.trim() === "") return [];
  const { line, column, endLine, endColumn } = locator.locate({ file, span });
  const start = Math.min(column - 1, text.length);
  const from = characterStart(text, Math.max(0, Math.min(start - LEAD_IN, text.length - MAX_EXCERPT)));
  const to = characterStart(text, Math.min(text.length, from + MAX_EXCERPT));
  const end = endLine === line ? Math.min(Math.max(start, endColumn - 1), to) : to;
  const before = (from > 0 ? "..." : "") + printable(text.slice(from, start));
  const marked = printable(text.slice(start, end));
  const after = printable(text.slice(end, to)) + (to < text.length ? "..." : "");
  const underline = " ".repeat(displayWidth(before)) + paint("^".repeat(Math.max(1, displayWidth(marked))));
  return [
    `${INDENT}${dim(`${line} |`)} ${before}${marked}${after}`,
    `${INDENT}${dim(`${" ".repeat(String(line).length)} |`)} ${underline}`,
  ];
}

/** Steps back from the middle of a surrogate pair. */
function characterStart(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}
