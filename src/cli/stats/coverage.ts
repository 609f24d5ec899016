import type { Facts } from "../../check/facts.js";
import { printable } from "../../diagnostics/render/terminal-text.js";
import * as nodes from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { Span } from "../../source/span.js";

export interface Counts {
  readonly typed: number;
  readonly untyped: number;
}

export interface FileCoverage extends Counts {
  readonly name: string;
  /** `typed` are the calls whose method was found. */
  readonly calls: Counts;
  readonly text: string;
  /** The untyped code, in order and without overlaps. */
  readonly marks: readonly Span[];
}

/** Definitions and control flow, which hold expressions and would only count those again. */
const STRUCTURES = [
  nodes.ClassNode,
  nodes.ModuleNode,
  nodes.SingletonClassNode,
  nodes.DefNode,
  nodes.BeginNode,
  nodes.IfNode,
  nodes.UnlessNode,
  nodes.CaseNode,
  nodes.CaseMatchNode,
  nodes.WhileNode,
  nodes.UntilNode,
  nodes.ForNode,
  nodes.ParenthesesNode,
];

function keyOf({ start, end }: Span): string {
  return `${start}-${end}`;
}

function structuresOf(file: ParsedFile): Set<string> {
  const keys = new Set<string>();
  walk(file.program, (node) => {
    if (STRUCTURES.some((kind) => node instanceof kind)) keys.add(keyOf(file.spanOf(node.location)));
  });
  return keys;
}

/** A place that the checker visits often, in a loop or a macro, counts once: as untyped if it ever was. */
export function coverageOf(name: string, file: ParsedFile, { expressions }: Facts, calls: Counts): FileCoverage {
  const { text } = file;
  const structures = structuresOf(file);
  const places = new Map<string, { span: Span; untyped: boolean }>();
  for (const { span, type } of expressions) {
    const key = keyOf(span);
    if (span.end <= span.start || structures.has(key) || places.get(key)?.untyped) continue;
    places.set(key, { span, untyped: type.kind === "untyped" });
  }
  const untyped = [...places.values()].filter((place) => place.untyped).length;
  return {
    name,
    text,
    calls,
    typed: places.size - untyped,
    untyped,
    marks: marksOf([...places.values()], text.length),
  };
}

/** Each character takes after the innermost expression around it, so a typed block in an untyped call stays clear. */
function marksOf(places: { span: Span; untyped: boolean }[], length: number): Span[] {
  const marked = new Uint8Array(length + 1);
  places.sort((a, b) => a.span.start - b.span.start || b.span.end - a.span.end);
  for (const { span, untyped } of places) marked.fill(Number(untyped), span.start, Math.min(span.end, length));
  const marks: Span[] = [];
  for (let start = marked.indexOf(1); start >= 0;) {
    const end = marked.indexOf(0, start);
    marks.push({ start, end });
    start = marked.indexOf(1, end);
  }
  return marks;
}

export function totalOf(files: readonly Counts[]): Counts {
  return {
    typed: files.reduce((sum, file) => sum + file.typed, 0),
    untyped: files.reduce((sum, file) => sum + file.untyped, 0),
  };
}

/** Rounded down, so that 100% means all. */
export function percentage({ typed, untyped }: Counts): string {
  return `${(untyped === 0 ? 100 : Math.floor((1000 * typed) / (typed + untyped)) / 10).toFixed(1)}%`;
}

export function coverageTable(files: readonly FileCoverage[]): string {
  const row = (figures: readonly (string | number)[], name: string): string =>
    `${figures.map((figure) => String(figure).padStart("Coverage".length)).join("  ")}  ${printable(name)}\n`;
  const rows = [...files, { ...totalOf(files), calls: totalOf(files.map(({ calls }) => calls)), name: "Total" }].map(
    (file) => row([percentage(file.calls), percentage(file), file.typed, file.untyped], file.name),
  );
  return row(["Found", "Coverage", "Typed", "Untyped"], "File") + rows.join("");
}
