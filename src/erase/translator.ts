import { literalRanges } from "../ruby/literals.js";
import type { Prism } from "../ruby/prism.js";
import { endOf } from "../ruby/walk.js";
import { countAtMost } from "../source/sorted.js";
import { type GlossGrammar, ParseAbandoned } from "../syntax/gloss-grammar.js";
import { EditedText } from "./edits.js";
import { Erasure } from "./erasure.js";
import { eraseGlossForms } from "./gloss-forms.js";
import { type PositionMap, SAME_POSITIONS } from "./position-map.js";
import { Reading } from "./reading.js";
import { eraseRubyForms, type RubyFormOptions } from "./ruby-forms.js";

// These two only choose which parser goes first, or whether the grammar is needed; they never decide a meaning.
const LOOKS_ANNOTATED = /^[^?#"'\n]*\S : [A-Za-z]|\bdef \w+\(@/m;
const MAY_HAVE_KEYWORDS =
  /\b(?:abstract[ \t]+class|(?:abstract|override|overload)[ \t]+def)[ \t]|\b(?:enum|interface|type)[ \t]+\p{Lu}[^\s[;#=]*[ \t]*(?:[[;#=\r\n]|$)/u;

/** Each try gets past at least one place that tree-sitter misread, and real files have one at most. */
const MAX_REREADINGS = 4;

/** Turns one text, whose macros have been expanded, into Ruby. */
export class Translator {
  constructor(
    private readonly prism: Prism,
    private readonly grammar: GlossGrammar,
    /** Absent for a Ruby file. */
    private readonly options: RubyFormOptions | undefined,
  ) {}

  get isGloss(): boolean {
    return this.options !== undefined;
  }

  translate(text: string, origin: PositionMap = SAME_POSITIONS): Reading {
    if (!this.options) return this.asRuby(text, origin);
    const reading = this.asGloss(text, origin);
    const { edits } = reading.erasure;
    const editCount = edits.length;
    eraseRubyForms(reading, this.options);
    return edits.length === editCount ? reading : new Reading(reading.erasure, this.prism);
  }

  private asRuby(text: string, origin: PositionMap): Reading {
    return new Reading(new Erasure(text, origin), this.prism);
  }

  /** Whatever the grammar makes of it, a text that Prism accepts and that has no Gloss keyword is left alone. */
  private asGloss(text: string, origin: PositionMap): Reading {
    const plain = LOOKS_ANNOTATED.test(text) ? undefined : this.asRuby(text, origin);
    if (plain?.errors.length === 0 && !MAY_HAVE_KEYWORDS.test(text)) return plain;
    const ifRuby = (): Reading | undefined =>
      [plain ?? this.asRuby(text, origin)].find(({ errors }) => errors.length === 0);
    try {
      const erased = this.erase(text, origin);
      const { problems, strays, usesKeywords } = erased.erasure;
      if (usesKeywords || erased.errors.length + problems.length + strays.length === 0) return erased;
      return ifRuby() ?? erased;
    } catch (error) {
      const reading = error instanceof ParseAbandoned && !MAY_HAVE_KEYWORDS.test(text) && ifRuby();
      if (reading) return reading;
      throw error;
    }
  }

  /**
   * Tree-sitter can be wrong about where a string, heredoc or regexp ends, and Prism is not. So where the result is
   * not Ruby, or an edit fell inside a literal, tree-sitter reads the text again with the literals blanked.
   */
  private erase(text: string, origin: PositionMap): Reading {
    const read = (view: string): Reading => {
      const erasure = new Erasure(text, origin);
      this.grammar.withTree(view, (root) => eraseGlossForms(erasure, root));
      return new Reading(erasure, this.prism);
    };
    let reading = read(text);
    let fault = firstFault(reading);
    for (let tries = 0; fault !== undefined && tries < MAX_REREADINGS; tries++) {
      const next = read(withBlankLiterals(reading, fault));
      const nextFault = firstFault(next);
      if (nextFault !== undefined && nextFault <= fault) break;
      [reading, fault] = [next, nextFault];
    }
    if (fault !== undefined && reading.errors.length === 0 && reading.erasure.strays.length === 0) {
      reading.erasure.report(
        { start: fault, end: fault + 1 },
        "Gloss cannot tell whether this is code or part of a literal. Put parentheses around the literal",
      );
    }
    return reading;
  }
}

/** The offset of the first sign that tree-sitter and Prism disagree. */
function firstFault(reading: Reading): number | undefined {
  const { edits, strays } = reading.erasure;
  const offsets = [reading.errors[0] && reading.spanOf(reading.errors[0].location).start, strays[0]?.span.start];
  if (edits.length > 0) {
    const literals = literalRanges(reading.program);
    const starts = literals.map(({ startOffset }) => startOffset);
    const misplaced = edits.find(({ span }) => {
      const at = reading.byteOffsetOf(span.start);
      const literal = literals[countAtMost(starts, at) - 1];
      return span.end > span.start && literal !== undefined && at <= endOf(literal);
    });
    offsets.push(misplaced?.span.start);
  }
  const found = offsets.filter((offset) => offset !== undefined);
  return found.length > 0 ? Math.min(...found) : undefined;
}

/** Only those that start before the fault, where Prism's reading can be trusted. Offsets stay the same. */
function withBlankLiterals(reading: Reading, fault: number): string {
  const { erasure } = reading;
  const edits = literalRanges(reading.program)
    .map((range) => reading.spanOf(range))
    .filter(({ start }) => start <= fault)
    .map((span) => ({ span, text: erasure.slice(span).replace(/[^\r\n]/g, "_") }));
  return new EditedText(erasure.text, edits).text;
}
