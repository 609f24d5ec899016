import { CodeActionKind, type CodeAction } from "vscode-languageserver";
import { hasExplicitNil } from "../../check/relations/widen.js";
import { FATAL_CODES } from "../../config/rules.js";
import type { Diagnostic, Fix } from "../../diagnostics/diagnostic.js";
import { applyEdits, insertion, type TextEdit } from "../../source/edits.js";
import { lineEndAt, lineStartAt, newlineOf, nextLineAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { printType } from "../../types/print.js";
import { toProtocol } from "../diagnostics.js";
import { fatalCount, parseAs } from "../trial-parse.js";
import { touches, type Request } from "../request.js";
import { inferredIn } from "./inlay-hints.js";

/** Each "ignore" is tried out with a parse, and a selection may cover a whole file. */
const MAX_DIAGNOSTICS = 10;

export function codeActions(request: Request, span: Span, only: readonly string[] | undefined): CodeAction[] {
  const { project, path, text, positions } = request;
  const lines = { start: lineStartAt(text, span.start), end: lineEndAt(text, span.end) };
  const newline = newlineOf(text);
  const action = ({ title, edits }: Fix, kind: CodeActionKind): CodeAction => {
    const inFileStyle = edits.map((edit) => tidied(text, { ...edit, text: edit.text.replace(/\r?\n/g, newline) }));
    return { title, kind, edit: { changes: positions.changes(new Map([[path, inFileStyle]])) } };
  };

  const found = project
    .check([path])
    .diagnostics.filter((each) => each.file === path && each.span.start <= lines.end && lines.start <= each.span.end)
    .slice(0, MAX_DIAGNOSTICS);
  const quickFixes = (fixesOf: (diagnostic: Diagnostic) => readonly Fix[]): CodeAction[] =>
    found.flatMap((diagnostic) =>
      fixesOf(diagnostic).map((fix) => ({
        ...action(fix, CodeActionKind.QuickFix),
        diagnostics: [toProtocol(diagnostic, positions)],
      })),
    );
  const fixedPlaces = new Set(found.flatMap(({ fixes = [] }) => fixes.flatMap(({ edits }) => edits[0]?.span.start)));
  const actions = [
    ...quickFixes(({ fixes = [] }) => fixes),
    ...annotationFixes(request, lines, fixedPlaces).map((fix) => action(fix, CodeActionKind.RefactorRewrite)),
    ...quickFixes((diagnostic) => ignoreFixes(request, diagnostic)),
  ];
  const distinct = new Map(actions.map((each) => [JSON.stringify(each.edit), each]));
  return [...distinct.values()].filter(({ kind }) => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true);
}

/** Below `strict` no diagnostic asks for an annotation, but it can still be offered. */
function annotationFixes(request: Request, lines: Span, except: ReadonlySet<number | undefined>): Fix[] {
  if (request.project.parsed(request.path)?.language !== "gloss") return [];
  return inferredIn(request, lines)
    .filter(({ at }) => !except.has(at))
    .slice(0, MAX_DIAGNOSTICS)
    .flatMap(({ kind, name, at, type }) => {
      const edits = [insertion(at, ` : ${printType(type)}`)];
      const title = `Annotate ${kind === "return" ? "the result of " : ""}\`${name}\` as \`${printType(type)}\``;
      const isChecked = kind === "local" || (kind === "variable" && hasExplicitNil(type));
      return doesNoHarm(request, applyEdits(request.text, edits), isChecked) ? { title, edits } : [];
    });
}

/**
 * A local's annotation binds its later assignments, and a variable's nil counts once it is written, so those are
 * checked. Checking the others would cost a change of declarations for nothing.
 */
function doesNoHarm(request: Request, text: string, isChecked: boolean): boolean {
  const { served, project, path } = request;
  if (!isChecked) return fatalCount(parseAs(request, text)) <= fatalCount(project.parsed(path));
  const count = (): number => project.check([path]).diagnostics.length;
  return count() >= served.suppose(new Map([[path, text]]), count);
}

/** Removing the end of a line takes the blanks before it too, and the line itself if nothing else is on it. */
function tidied(text: string, edit: TextEdit): TextEdit {
  const { start, end } = edit.span;
  if (edit.text !== "" || lineEndAt(text, end) !== end) return edit;
  const lineStart = lineStartAt(text, start);
  const kept = text.slice(lineStart, start).trimEnd();
  return { span: { start: lineStart + kept.length, end: kept === "" ? nextLineAt(text, end) : end }, text: "" };
}

/** A comment cannot go everywhere, as in a heredoc or after a backslash, so each place is tried. */
function ignoreFixes(request: Request, { code, span }: Diagnostic): Fix[] {
  const { text, project, path } = request;
  const current = project.parsed(path);
  if (!current || FATAL_CODES.includes(code) || code === "unused-ignore" || code === "revealed-type") return [];
  const start = lineStartAt(text, span.start);
  const line = text.slice(start, lineEndAt(text, span.start));
  const existing = current.annotations.ignores.find(({ covers, foreign }) => !foreign && touches(covers, span.start));
  const edit = [
    ...(existing ? [insertion(existing.comment.end, `, ${code}`)] : []),
    insertion(start + line.trimEnd().length, ` # gloss:ignore ${code}`),
    insertion(start, `${/^\s*/.exec(line)?.[0] ?? ""}# gloss:ignore ${code}\n`),
  ].find((candidate) => {
    const file = parseAs(request, applyEdits(text, [candidate]));
    const moved = span.start + (candidate.span.start <= span.start ? candidate.text.length : 0);
    const isSilenced = file?.annotations.ignores.some(
      (each) => each.codes.includes(code) && touches(each.covers, moved),
    );
    return isSilenced && file?.diagnostics.length === current.diagnostics.length;
  });
  return edit ? [{ title: `Ignore \`${code}\` on this line`, edits: [edit] }] : [];
}
