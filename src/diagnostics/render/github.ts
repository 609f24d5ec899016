import type { Locator } from "../problem.js";
import type { Finding } from "./finding.js";
import { toJson, type JsonDiagnostic, type JsonNote } from "./json.js";
import { printable } from "./terminal-text.js";

/** Workflow commands, which GitHub Actions shows as annotations. */
export function renderGithub(problems: readonly Finding[], locator: Locator): string {
  return problems.map((problem) => `${command(toJson(problem, locator))}\n`).join("");
}

function command({ file, line, column, endLine, endColumn, severity, code, message, notes }: JsonDiagnostic): string {
  // GitHub takes columns only within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  const properties = Object.entries({ file, line, endLine, ...columns, title: code })
    .map(([name, value]) => `${name}=${escape(String(value), /[%\r\n:,]/g)}`)
    .join(",");
  const body = [message, ...(notes ?? []).map(noteLine)].join("\n");
  return printable(`::${severity} ${properties}::${escape(body, /[%\r\n]/g)}`);
}

function noteLine({ message, file, line }: JsonNote): string {
  return file === undefined ? `note: ${message}` : `note: ${message} (${file}:${line})`;
}

function escape(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent);
}
