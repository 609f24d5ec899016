import type { Prism } from "../ruby/prism.js";
import { type GlossGrammar, ParseAbandoned } from "../syntax/gloss-grammar.js";
import { Erasure } from "./erasure.js";
import { eraseGlossForms } from "./gloss-forms.js";
import { reportKeywordMistakes } from "./keyword-mistakes.js";
import { editsInLiterals, firstErrorOffset, simplifiedView } from "./misreadings.js";
import { type PositionMap, SAME_POSITIONS } from "./position-map.js";
import { Reading } from "./reading.js";
import { eraseRubyForms, type RubyFormOptions } from "./ruby-forms.js";

// These two only choose which parser goes first, or whether the grammar is needed; they never decide a meaning.
const LOOKS_ANNOTATED = /^[^?#"'\n]*\S : [A-Za-z]|\bdef \w+\(@/m;
const MAY_HAVE_KEYWORDS =
  /\b(?:abstract[ \t]+class|(?:abstract|override|overload)[ \t]+def)[ \t]|\b(?:enum|interface|type)[ \t]+\p{Lu}[^\s[;#=]*[ \t]*(?:[[;#=\r\n]|$)/u;

/** Each try gets past at least one place that tree-sitter misread, and real files have one at most. */
const MAX_REREADINGS = 8;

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
    if (reading.errors.length === 0) reportKeywordMistakes(reading);
    eraseRubyForms(reading, this.options);
    return edits.length === editCount ? reading : new Reading(reading.erasure, this.prism);
  }

  isRuby(text: string): boolean {
    return this.prism.parse(text).errors.length === 0;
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
   * Tree-sitter misreads some Ruby, and may then miss an annotation or see one in a string. So where the result is not
   * Ruby, or an edit fell inside a literal, it reads the text again, with what Prism has understood simplified.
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
      const next = read(simplifiedView(reading));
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
  const signs = [reading.erasure.strays[0], editsInLiterals(reading)[0]].map((sign) => sign?.span.start);
  const offsets = [firstErrorOffset(reading), ...signs].filter((offset) => offset !== undefined);
  return offsets.length > 0 ? Math.min(...offsets) : undefined;
}
