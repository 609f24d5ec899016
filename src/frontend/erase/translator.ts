import type { Prism } from "../ruby/prism.js";
import { type GlossGrammar, ParseAbandoned } from "../syntax/gloss-grammar.js";
import { Erasure } from "./erasure.js";
import { eraseGlossForms } from "./gloss-forms.js";
import { reportKeywordMistakes } from "./keyword-mistakes.js";
import { editsInLiterals, firstErrorOffset, simplifiedView, withoutTables } from "./misreadings.js";
import { type PositionMap, SAME_POSITIONS } from "./position-map.js";
import { Reading } from "./reading.js";
import { type ChangedMethod, type EditMemory, LastErasure } from "./reuse/last-erasure.js";
import { eraseRubyForms, type RubyFormOptions } from "./ruby-forms.js";

// These two only choose which parser goes first, or whether the grammar is needed; they never decide a meaning.
const LOOKS_ANNOTATED = /^[^?#"'\n]*\S : [A-Za-z]|\bdef \w+\(@/m;
const MAY_HAVE_KEYWORDS =
  /\b(?:abstract[ \t]+class|sealed[ \t]+(?:class|module)|(?:abstract|override|overload)[ \t]+def)[ \t]|\b(?:enum|interface|type)[ \t]+\p{Lu}[^\s[;#=]*[ \t]*(?:[[;#=\r\n]|$)/u;

/** Each try gets past at least one place that tree-sitter misread, and real files have one at most. */
const MAX_REREADINGS = 8;

export interface Version {
  readonly reading: Reading;
  /** The method that an edit has broken. The reading is then a draft, good only for mending that method. */
  readonly broken?: ChangedMethod;
}

/** Turns one text, whose macros have been expanded, into Ruby. */
export class Translator {
  constructor(
    private readonly prism: Prism,
    private readonly grammar: GlossGrammar,
    /** Absent for a Ruby file. */
    private readonly options: RubyFormOptions | undefined,
    /** Present for a file without macros, in a project that is being edited. */
    private readonly memory?: EditMemory,
  ) {}

  get isGloss(): boolean {
    return this.options !== undefined;
  }

  translate(text: string, origin: PositionMap = SAME_POSITIONS): Reading {
    return this.withRubyForms(this.options ? this.asGloss(text, origin) : this.asRuby(text, origin));
  }

  /** For the whole text of a file. If it has no flaw, it is kept, for erasing the file's next versions. */
  translateVersion(text: string, origin: PositionMap): Version {
    if (!this.memory) return { reading: this.translate(text, origin) };
    let broken: ChangedMethod | undefined;
    const reading = this.isGloss
      ? this.asGloss(text, origin, (change) => (broken = change))
      : this.asRuby(text, origin);
    if (!this.isGloss && reading.errors.length > 0) broken = this.memory.lastErasure?.changedMethod(text);
    if (broken) return { reading, broken };
    if (reading.isFlawless) this.memory.lastErasure = new LastErasure(reading);
    return { reading: this.withRubyForms(reading) };
  }

  isRuby(text: string): boolean {
    return this.prism.parse(text).errors.length === 0;
  }

  private withRubyForms(reading: Reading): Reading {
    if (!this.options) return reading;
    const { edits } = reading.erasure;
    const editCount = edits.length;
    if (reading.errors.length === 0) reportKeywordMistakes(reading);
    eraseRubyForms(reading, this.options);
    return edits.length === editCount ? reading : new Reading(reading.erasure, this.prism);
  }

  private asRuby(text: string, origin: PositionMap): Reading {
    return new Reading(new Erasure(text, origin), this.prism);
  }

  /** Whatever the grammar makes of it, a text that Prism accepts and that has no Gloss keyword is left alone. */
  private asGloss(text: string, origin: PositionMap, onDraft?: (change: ChangedMethod) => void): Reading {
    const plain = LOOKS_ANNOTATED.test(text) ? undefined : this.asRuby(text, origin);
    if (plain?.errors.length === 0 && !MAY_HAVE_KEYWORDS.test(text)) return plain;
    const ifRuby = (): Reading | undefined =>
      [plain ?? this.asRuby(text, origin)].find(({ errors }) => errors.length === 0);
    try {
      const change = this.memory?.lastErasure?.changedMethod(text);
      const inPart = change && this.eraseChange(change, text, origin, onDraft);
      if (inPart && change.isBesideTypes) return inPart;
      const erased = inPart ?? this.erase(text, origin);
      return erased.erasure.usesKeywords || erased.isFlawless ? erased : (ifRuby() ?? erased);
    } catch (error) {
      const reading = error instanceof ParseAbandoned && !MAY_HAVE_KEYWORDS.test(text) && ifRuby();
      if (reading) return reading;
      throw error;
    }
  }

  /** Has the grammar read only the method that has changed. A result that is not Ruby is given only with `onDraft`. */
  private eraseChange(
    change: ChangedMethod,
    text: string,
    origin: PositionMap,
    onDraft?: (change: ChangedMethod) => void,
  ): Reading | undefined {
    const erasure = new Erasure(text, origin);
    change.erase(erasure, () => this.grammar.withTree(text, (root) => eraseGlossForms(erasure, root), change.lines));
    const reading = new Reading(erasure, this.prism);
    if (reading.errors.length > 0) {
      onDraft?.(change);
      return onDraft && reading;
    }
    return reading.isFlawless && firstFault(reading) === undefined && change.isBorneOut(reading) ? reading : undefined;
  }

  /**
   * Tree-sitter misreads some Ruby, and may then miss an annotation or see one in a string. So where the result is not
   * Ruby, or an edit fell inside a literal, it reads the text again, with what Prism has understood simplified.
   */
  private erase(text: string, origin: PositionMap): Reading {
    const read = (view: string): Reading => {
      const erasure = new Erasure(text, origin);
      this.grammar.withTree(withoutTables(view), (root) => eraseGlossForms(erasure, root));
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
