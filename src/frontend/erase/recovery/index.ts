import { lineEndAt, lineStartAt } from "../../../source/lines.js";
import type { Span } from "../../../source/span.js";
import { type Edit, EditedText } from "../edits.js";
import { compose, type PositionMap, SAME_POSITIONS } from "../position-map.js";
import { moveProblem, type SyntaxProblem } from "../problem.js";
import type { Reading } from "../reading.js";
import type { Translator } from "../translator.js";
import { danglingDots } from "./dangling-dots.js";
import { firstError } from "./first-error.js";
import { DEF_LINE, longerExtents, methodRegions } from "./method-regions.js";
import { nearMisses } from "./near-misses.js";
import type { Repair } from "./repair.js";
import { unbalancedEnds } from "./unbalanced.js";
import { unclosedBrackets } from "./unclosed-brackets.js";
import { unclosedQuotes } from "./unclosed-quotes.js";

/** Characters that recovery may parse for one file: about a second's work, and many tries for an ordinary file. */
const BUDGET = 1_000_000;
/** What a parse costs besides its characters. */
const COST_OF_A_TRY = 100;
/** Tree-sitter searches for a way past each error, which takes as long as many lines of sound code. */
const COST_OF_AN_ERROR = 1000;
/** One mistake leaves about this many, and those are part of what a try costs. */
const ERRORS_OF_A_MISTAKE = 3;
/** Text that is errors throughout takes at most about this many times longer. */
const MAX_SLOWDOWN = 16;

const METHOD_NAME = /^\s*(?:[a-z_]+ )*def[ \t]+(?:[\w@]+\.)?(?:[\w\u0080-\uffff]+[?!=]?|\[\]=?|[^\s(]+)/;

/** A text with changes that let more of it parse. `edits` and `problems` are placed in the text as it was. */
export interface Recovered {
  readonly reading: Reading;
  readonly edits: readonly Edit[];
  readonly map: PositionMap;
  readonly problems: readonly SyntaxProblem[];
}

/** Finds one error for each mistake in a broken file, and a tree for all the code that the mistakes do not touch. */
export class Recovery {
  private budget = BUDGET;

  constructor(private readonly translator: Translator) {}

  recover(reading: Reading): Recovered {
    const byMethods = this.mendMethods(reading);
    if (byMethods && isClean(byMethods)) return byMethods;
    const mended = this.mend(reading);
    if (isClean(mended)) return mended;
    const rest = byMethods && this.mendFrom(reading, byMethods);
    if (rest && isClean(rest)) return rest;
    return mended.problems.length > 0 ? mended : this.giveUp(reading);
  }

  /** The text as it is, with its first error. */
  giveUp(reading: Reading): Recovered {
    return { ...unchanged(reading), problems: this.errorOf(reading) };
  }

  /** Only the first step of `recover`. Methods that an edit has left alone are not parsed again. */
  recoverDraft(draft: Reading, isUntouched: (lines: Span) => boolean): Recovered | undefined {
    const mended = this.mendMethods(draft, isUntouched);
    return isClean(mended) ? mended : undefined;
  }

  /** A method parses alone as it does in its file, so each broken one can be found and mended by itself. */
  private mendMethods(whole: Reading, isKnownSound?: (lines: Span) => boolean): Recovered | undefined {
    const edits: Edit[] = [];
    const problems: SyntaxProblem[] = [];
    const isRuby = (span: Span): boolean => this.translator.isRuby(whole.rubyOf(span));
    let soundTo = 0;
    for (const region of methodRegions(whole)) {
      if (region.start < soundTo || isKnownSound?.(region)) continue;
      const sound = isRuby(region) ? region : longerExtents(whole, region).find(isRuby);
      soundTo = sound?.end ?? 0;
      if (sound) continue;
      const reading = this.translate(whole.erasure.slice(region), SAME_POSITIONS);
      if (!reading) return undefined;
      if (reading.errors.length === 0) continue;
      const mended = this.mendMethod(reading);
      const move = ({ start, end }: Span): Span => ({ start: region.start + start, end: region.start + end });
      edits.push(...mended.edits.map(({ span, text }) => ({ span: move(span), text })));
      problems.push(...mended.problems.map((problem) => moveProblem(problem, move)));
    }
    return edits.length > 0 ? this.apply(whole, edits, problems) : undefined;
  }

  /** If no small change will do, the method loses its body, then its parameters, then its name. */
  private mendMethod(reading: Reading): Pick<Recovered, "edits" | "problems"> {
    const mended = this.mend(reading);
    if (isClean(mended) && DEF_LINE.test(mended.reading.ruby)) return mended;
    const { text } = reading.erasure;
    // Repairs that did not get the method to parse are only guesses, and the first is the best of them.
    const problems = mended.problems.length > 0 ? mended.problems.slice(0, 1) : this.errorOf(reading);
    const from = (start: number, replacement: string): Edit[] => [
      { span: { start, end: text.length }, text: replacement },
    ];
    const nameEnd = METHOD_NAME.exec(text)?.[0].length;
    const stubs = [from(lineEndAt(text, 0), "\nend\n"), ...(nameEnd ? [from(nameEnd, "(...)\nend\n")] : [])];
    return { edits: stubs.find((edits) => isClean(this.apply(reading, edits, []))) ?? from(0, ""), problems };
  }

  private mend(reading: Reading): Recovered {
    return this.mendFrom(reading, unchanged(reading));
  }

  private mendFrom(original: Reading, start: Recovered): Recovered {
    let current = start;
    for (let next = this.step(original, current); next; next = this.step(original, current)) current = next;
    return current;
  }

  /** Takes a repair that leaves no error, or else the first that helps. To drop a line explains nothing, so that must leave no error at all. */
  private step(original: Reading, current: Recovered): Recovered | undefined {
    const { reading, map } = current;
    const [error] = this.errorOf(reading);
    if (!error || this.budget <= 0) return undefined;
    const attempt = ({ edits, problem }: Repair): Recovered | undefined =>
      this.apply(
        original,
        [...current.edits, ...edits.map(({ span, text }) => ({ span: map.toSource(span), text }))],
        [...current.problems, moveProblem(problem, (span) => map.toSource(span))],
      );
    const { text } = reading.erasure;
    const guesses = [
      this.translator.isGloss ? nearMisses(text, error.span.start) : [],
      danglingDots(text, error.span.start),
      unclosedQuotes(reading),
      unclosedBrackets(reading),
      unbalancedEnds(reading),
    ];
    let helpful: Recovered | undefined;
    for (const repairs of error.isRunaway ? [] : guesses) {
      for (const repair of repairs) {
        const next = attempt(repair);
        if (isClean(next)) return next;
        if (next && next.reading.errors.length < reading.errors.length) helpful ??= next;
      }
    }
    if (helpful) return helpful;
    for (const span of suspectLines(text, error.span.start)) {
      const next = attempt({ problem: error, edits: [{ span, text: "" }] });
      if (isClean(next)) return next;
    }
    return undefined;
  }

  private errorOf(reading: Reading): SyntaxProblem[] {
    const error = firstError(reading, this.translator.isGloss);
    return error ? [error] : [];
  }

  private apply(
    { erasure }: Reading,
    edits: readonly Edit[],
    problems: readonly SyntaxProblem[],
  ): Recovered | undefined {
    const map = new EditedText(erasure.text, edits);
    const reading = this.translate(map.text, compose(erasure.origin, map));
    return reading && { reading, edits, map, problems };
  }

  private translate(text: string, origin: PositionMap): Reading | undefined {
    this.budget -= text.length + COST_OF_A_TRY;
    if (this.budget < 0) return undefined;
    const reading = this.translator.translate(text, origin);
    const furtherErrors = this.translator.isGloss ? Math.max(0, reading.errors.length - ERRORS_OF_A_MISTAKE) : 0;
    this.budget -= Math.min(furtherErrors * COST_OF_AN_ERROR, text.length * MAX_SLOWDOWN);
    return reading;
  }
}

function unchanged(reading: Reading): Recovered {
  return { reading, edits: [], map: SAME_POSITIONS, problems: [] };
}

function isClean(recovered: Recovered | undefined): boolean {
  return recovered?.reading.errors.length === 0;
}

/** The line of an error, and the line of code before it, which may be the one that was left unfinished. */
function suspectLines(text: string, offset: number): Span[] {
  const start = lineStartAt(text, offset);
  const previousEnd = text.slice(0, start).trimEnd().length;
  return [
    { start, end: lineEndAt(text, offset) },
    { start: lineStartAt(text, previousEnd), end: previousEnd },
  ].filter((span) => span.end > span.start);
}
