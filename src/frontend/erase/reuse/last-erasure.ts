import { sharedStart } from "../../../source/difference.js";
import type { Span } from "../../../source/span.js";
import type { Erasure } from "../erasure.js";
import { unusedName } from "../expressions.js";
import { valueNamesIn } from "../keyword-defaults.js";
import type { Reading } from "../reading.js";
import { carryOver, findingsOf, type GrammarFindings } from "./findings.js";
import { methodLines } from "./method-lines.js";

/** Holds a file's last version that had no error, from one parse to the next. */
export interface EditMemory {
  lastErasure?: LastErasure;
}

/** The one method in which a text differs from its last erased version. */
export interface ChangedMethod {
  /** In the new text. */
  readonly lines: Span;
  /** Fills an erasure of the new text. `eraseLines` does the method's share. */
  erase(erasure: Erasure, eraseLines: () => void): void;
  /** Whether the lines still hold one method and nothing else. */
  isBorneOut(reading: Reading): boolean;
  /** Another method has a type in its header, so the text as it stands cannot be Ruby. */
  readonly isBesideTypes: boolean;
  /** Whether these are the lines of one of the other methods. */
  readonly isUntouched: (lines: Span) => boolean;
}

/** An erased text. A version that differs in one method only needs the grammar to read that method. */
export class LastErasure {
  private readonly findings: GrammarFindings;
  /** Where the lines of each method end, by their start. */
  private readonly ends: ReadonlyMap<number, number>;

  constructor(reading: Reading) {
    this.findings = findingsOf(reading.erasure);
    this.ends = new Map(methodLines(reading).map(({ start, end }) => [start, end]));
  }

  changedMethod(text: string): ChangedMethod | undefined {
    const { findings } = this;
    const before = findings.text;
    const same = sharedStart(before, text);
    const old = Array.from(this.ends, ([start, end]) => ({ start, end })).findLast(({ start }) => start <= same);
    const shift = text.length - before.length;
    const lines = old && { start: old.start, end: old.end + shift };
    // The line break that ends the method must still be there.
    if (!lines || lines.end <= lines.start || text.slice(lines.end - 1) !== before.slice(old.end - 1)) return undefined;
    // What the erasing of one part takes from the whole text.
    if ([...findings.surveys].some((survey) => survey(before) !== survey(text))) return undefined;
    if (findings.annotations.subjectCalls.size > 0 && unusedName(before) !== unusedName(text)) return undefined;
    const values = new Set(valueNamesIn(text.slice(lines.start, lines.end)));
    if (!valueNamesIn(before.slice(old.start, old.end)).every((name) => values.has(name))) return undefined;
    return {
      lines,
      isBesideTypes: [...findings.annotations.methods].some(
        ([at, { parameters, returns }]) => (at < old.start || at >= old.end) && (parameters.size > 0 || returns),
      ),
      isUntouched: ({ start, end }) =>
        end <= lines.start
          ? this.ends.get(start) === end
          : start >= lines.end && this.ends.get(start - shift) === end - shift,
      isBorneOut: (reading) =>
        methodLines(reading).some(({ start, end }) => start === lines.start && end === lines.end),
      erase: (erasure, eraseLines) => {
        erasure.usesKeywords = findings.usesKeywords;
        for (const survey of findings.surveys) erasure.surveys.add(survey);
        for (const name of findings.genericNames) erasure.genericNames.add(name);
        carryOver(findings, { start: 0, end: old.start }, 0, erasure);
        eraseLines();
        carryOver(findings, { start: old.end, end: Infinity }, shift, erasure);
      },
    };
  }
}
