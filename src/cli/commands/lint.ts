import { chmodSync, readFileSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { hasErrors } from "../../diagnostics/problem.js";
import type { Finding } from "../../diagnostics/render/finding.js";
import { counted } from "../../diagnostics/render/terminal-text.js";
import type { Source } from "../../engine/project.js";
import { Linter, type LintResult } from "../../host/lint/linter.js";
import { RuboCop } from "../../host/lint/rubocop.js";
import { loadParser } from "../../host/load-parser.js";
import { writeAtomically } from "../../host/output/atomic-write.js";
import { attempt } from "../../host/user-error.js";
import { decodeSource, encodeSource } from "../../source/decode.js";
import { type CommandContext, open } from "../context.js";
import { EXIT_ERRORS, EXIT_SUCCESS } from "../exit.js";
import { printProblems, shownPath } from "../report.js";

export interface LintFlags {
  readonly fix?: boolean;
  /** Cops or departments, separated by commas. */
  readonly only?: string;
}

const SKIPPED = "skipped its correction, which would change an annotation or what the code means; correct it by hand";

export async function lintCommand(
  paths: readonly string[],
  flags: LintFlags,
  context: CommandContext,
): Promise<number> {
  const { config, terminal } = context;
  const workspace = await open(context, paths);
  const rubocop = new RuboCop(config.root);
  try {
    const linter = new Linter(config, await loadParser(), rubocop);
    const named = new Set(paths.map((path) => resolve(context.cwd, path)));
    const excluded = await excludedSources(workspace.project.sources(), linter, rubocop);
    const sources = workspace.sources().filter(({ path }) => named.has(path) || !excluded.has(path));
    const findings: Finding[] = [];
    const texts = new Map<string, string>();
    let corrected = 0;
    for (const [index, source] of sources.entries()) {
      terminal.progress("Linting", index, sources.length);
      const result = await lintFile(source, linter, flags, context);
      findings.push(...result.findings.sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)));
      texts.set(source.path, result.text);
      corrected += result.corrected;
    }
    if (rubocop.said.trim() !== "") terminal.notice(rubocop.said.trim());
    printProblems(context, findings, (file) => texts.get(file));
    const skipped = findings.filter(({ notes }) => notes?.[0]?.message === SKIPPED).length;
    const parts = [
      findings.length > 0 ? counted(findings.length, "offence") : "no offences",
      corrected > 0 && `${corrected} corrected`,
      skipped > 0 && `${counted(skipped, "correction")} skipped`,
    ];
    terminal.info(
      `Linted ${counted(sources.length, "file")} with ${rubocop.name}: ${parts.filter(Boolean).join(", ")}.`,
    );
    return hasErrors(findings) ? EXIT_ERRORS : EXIT_SUCCESS;
  } finally {
    rubocop.close();
  }
}

/** The sources that RuboCop excludes by their own or their outputs' paths. An exclusion of all outputs is ignored. */
async function excludedSources(sources: readonly Source[], linter: Linter, rubocop: RuboCop): Promise<Set<string>> {
  const bySource = await rubocop.excluded(sources.map(({ path }) => path));
  const byOutput = await rubocop.excluded(sources.map((source) => linter.pathOf(source)));
  const outputsCount = sources.some(({ language }, index) => language === "gloss" && !byOutput[index]);
  return new Set(
    sources.filter((_, index) => bySource[index] || (outputsCount && byOutput[index])).map(({ path }) => path),
  );
}

async function lintFile(
  source: Source,
  linter: Linter,
  { fix = false, only }: LintFlags,
  context: CommandContext,
): Promise<{ findings: Finding[]; text: string; corrected: number }> {
  const { path } = source;
  const name = shownPath(context, path);
  const read = (): Buffer => attempt(`read ${name}`, () => readFileSync(path));
  const bytes = read();
  const decoded = decodeSource(bytes);
  if (!decoded.ok) {
    return {
      findings: [{ file: path, severity: "error", code: decoded.code, message: decoded.message }],
      text: "",
      corrected: 0,
    };
  }
  const result = await linter.lint(source, decoded.text, { fix, only: only?.split(",") });
  if (result.text !== decoded.text) {
    if (!read().equals(bytes)) {
      context.terminal.warn(`${name} was saved while it was being corrected, so it is left as it was saved`);
      return lintFile(source, linter, { only }, context);
    }
    attempt(`write ${name}`, () => {
      const { mode } = statSync(path);
      writeAtomically(realpathSync(path), encodeSource(result.text, decoded.encoding));
      chmodSync(path, mode);
    });
  }
  return { findings: findingsOf(path, result, fix), text: result.lintedText, corrected: result.corrected };
}

function findingsOf(file: string, { syntaxErrors, offences }: LintResult, fix: boolean): Finding[] {
  return [
    ...syntaxErrors.map((error): Finding => ({ ...error, severity: "error" })),
    ...offences.map(({ cop, message, span, isInfo, correction }): Finding => ({
      file,
      span,
      severity: isInfo ? "warning" : "error",
      code: cop,
      message: message.replace(/\s*\n\s*/g, " "),
      ...(fix && correction && { notes: [{ message: SKIPPED }] }),
    })),
  ];
}
