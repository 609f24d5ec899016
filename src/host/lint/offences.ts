import { diffArrays } from "diff";
import type { TextEdit } from "../../diagnostics/diagnostic.js";
import { ModuleNode } from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { ByteOffsets } from "../../source/utf8.js";
import { originOf } from "./forms.js";
import type { Offence } from "./rubocop.js";
import type { View } from "./view.js";

/** An offence at its place in the source. */
export interface SourceOffence extends Omit<Offence, "edits"> {
  /** Absent if RuboCop has no safe correction. */
  readonly correction?: {
    readonly inView: readonly TextEdit[];
    /** Absent if it would change one of Gloss's forms. */
    readonly inSource: readonly TextEdit[] | undefined;
  };
}

/** Cops that call code empty or needless, though beside such a form it is neither. */
const EXCUSED_BY_FORM: Readonly<Record<string, RegExp>> = {
  "Lint/EmptyClass": /./,
  "Lint/ParenthesesAsGroupedExpression": /./,
  "Lint/UselessMethodDefinition": /^@/,
  "Style/EmptyMethod": /^@/,
  "Style/ParenthesesAroundCondition": /./,
  "Style/RedundantInitialize": /^@/,
  "Style/RedundantParentheses": /./,
  "Style/TernaryParentheses": /./,
};

/** Diffing costs the product of a rewrite's length and of its differences. Past this many, it is skipped. */
const MAX_DIFFERENCES = 2000;

export function isLayout({ cop }: Pick<Offence, "cop">): boolean {
  return cop.startsWith("Layout/");
}

/** Leaves out what Gloss's forms are the cause of. */
export function toSourceOffences(offences: readonly Offence[], view: View, file: ParsedFile): SourceOffence[] {
  const reported = new Set<string>();
  return offences.flatMap((offence) => {
    const { edits, ...rest } = offence;
    const template = templateSpan(offence, view, file);
    if (template)
      return reported.size < reported.add(`${offence.cop} ${template.start}`).size ? { ...rest, span: template } : [];
    const inSource = carryEdits(edits, view);
    const span = view.toSource(offence.span);
    if (
      isCausedByForm(offence, view, inSource !== undefined && inSource.length > 0) ||
      isEnumMember(offence.cop, span, file)
    )
      return [];
    return { ...rest, span, ...(edits.length > 0 && { correction: { inView: edits, inSource } }) };
  });
}

/** Of code that a macro wrote, only likely mistakes are reported, and only in text that its template spells out. */
function templateSpan({ cop, span }: Offence, view: View, file: ParsedFile): Span | undefined {
  const macro = view
    .formsIn(span)
    .find((form) => form.isMacro && form.view.start <= span.start && span.end <= form.view.end);
  if (!macro || !cop.startsWith("Lint/") || cop in EXCUSED_BY_FORM) return undefined;
  const at = (macro.rubyStart ?? 0) + span.start - macro.view.start;
  const origin = originOf(file, new ByteOffsets(file.ruby), at, span.end - span.start);
  return file.text.slice(origin.start, origin.end) === view.text.slice(span.start, span.end) ? origin : undefined;
}

function isCausedByForm({ cop, span }: Offence, view: View, isCorrectable: boolean): boolean {
  if (cop === "Lint/Syntax") return false;
  // These comments are types.
  if (cop === "Layout/LeadingCommentSpace" && /^#[:|[]/.test(view.text.slice(span.start, span.end))) return true;
  if (cop === "Layout/LineLength") {
    const { start } = view.toSource(span);
    const sourceLength = lineEndAt(view.source, start) - lineStartAt(view.source, start);
    if (sourceLength <= span.start - lineStartAt(view.text, span.start)) return true;
  }
  const touchesGenerated = view.isGenerated(span.start) || view.isGenerated(Math.max(span.start, span.end - 1));
  if (touchesGenerated) return !(isLayout({ cop }) && isCorrectable);
  const near = view.formsIn({ start: span.start - 1, end: span.end + 1 });
  return near.some(({ written }) => EXCUSED_BY_FORM[cop]?.test(written));
}

function isEnumMember(cop: string, { start }: Span, file: ParsedFile): boolean {
  if (cop !== "Naming/ConstantName") return false;
  let found = false;
  walk(file.program, (node) => {
    const span = node instanceof ModuleNode ? file.spanOf(node.location) : undefined;
    found ||= span !== undefined && file.text.startsWith("enum", span.start) && span.start <= start && start < span.end;
  });
  return found;
}

function carryEdits(edits: readonly TextEdit[], view: View): TextEdit[] | undefined {
  const carried: TextEdit[] = [];
  for (const edit of edits) {
    const whole = view.carry(edit);
    const parts = whole ? [edit] : smallestEdits(edit, view.text);
    if (!parts) return undefined;
    for (const part of parts) {
      const inSource = view.carry(part);
      if (inSource) carried.push(inSource);
      else if (!isIndentationInMacro(part, view)) return undefined;
    }
  }
  return carried;
}

/** A macro's lines follow its first one. */
function isIndentationInMacro({ span, text }: TextEdit, view: View): boolean {
  const isBlank = /^[ \t]*$/.test(text + view.text.slice(span.start, span.end));
  return isBlank && view.formsIn(span).every(({ isMacro }) => isMacro);
}

/** Cops often replace a whole node to change a little of it. Word by word, the forms inside may be untouched. */
function smallestEdits({ span, text }: TextEdit, viewText: string): TextEdit[] | undefined {
  const words = (whole: string): string[] => whole.match(/[\p{L}\p{N}_]+|[^]/gu) ?? [];
  const changes = diffArrays(words(viewText.slice(span.start, span.end)), words(text), {
    maxEditLength: MAX_DIFFERENCES,
  });
  if (!changes) return undefined;
  const edits: TextEdit[] = [];
  let at = span.start;
  for (const { value, added, removed } of changes) {
    const part = value.join("");
    const end = added ? at : at + part.length;
    const previous = edits.at(-1)?.span.end === at && (added || removed) ? edits.pop() : undefined;
    if (added || removed)
      edits.push({
        span: { start: previous?.span.start ?? at, end },
        text: (previous?.text ?? "") + (added ? part : ""),
      });
    at = end;
  }
  return edits;
}
