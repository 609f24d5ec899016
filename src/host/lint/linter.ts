import type { Config } from "../../config/config.js";
import { outputPath } from "../../config/paths.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Source } from "../../engine/project.js";
import { isFatal } from "../../engine/report.js";
import type { SourceParser } from "../../frontend/erase/source-parser.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { readPreamble } from "../../source/magic-comments.js";
import { correct, type Draft, type Reader } from "./corrections.js";
import { isLayout, toSourceOffences, type SourceOffence } from "./offences.js";
import type { RuboCop } from "./rubocop.js";
import { View } from "./view.js";

export interface LintOptions {
  readonly fix: boolean;
  /** Cops or departments. */
  readonly only?: readonly string[] | undefined;
}

export interface LintResult {
  /** Corrected, with the line endings that it came with. */
  readonly text: string;
  /** The text that the spans point into. Its lines end in LF, as RuboCop reads them. */
  readonly lintedText: string;
  readonly offences: readonly SourceOffence[];
  readonly corrected: number;
  /** With any of these, the file was not linted. */
  readonly syntaxErrors: readonly Diagnostic[];
}

/** As many rounds of corrections as RuboCop allows itself. */
const MAX_ROUNDS = 200;
/** These cops compare columns, so they are shown the view in which columns are the source's. */
const COMPARES_COLUMNS = /^Layout\/\w*(?:Alignment|Indentation)/;
/** These allow extra spaces that line code up, which may hold in either view. */
const ALLOWS_ALIGNMENT = /^Layout\/(?:ExtraSpacing|SpaceAroundOperators|SpaceBeforeFirstArg)$/;

type File = Pick<Source, "path" | "language">;

/** Lints sources through a view of each as Ruby, and carries RuboCop's corrections back. */
export class Linter {
  constructor(
    private readonly config: Config,
    private readonly parser: SourceParser,
    private readonly rubocop: RuboCop,
  ) {}

  async lint(source: File, text: string, { fix, only }: LintOptions): Promise<LintResult> {
    const original = text.replaceAll("\r\n", "\n");
    const reader = this.readerOf(source);
    let draft = reader.draft(original);
    if (!draft) {
      return {
        text,
        lintedText: original,
        offences: [],
        corrected: 0,
        syntaxErrors: errorsOf(this.parse(source, original)),
      };
    }
    let offences = await this.inspect(source, draft, only);
    let corrected = 0;
    const seen = new Set([original]);
    while (fix && seen.size <= MAX_ROUNDS) {
      const next = correct(draft, offences, reader);
      // Two cops may undo each other's work.
      if (!next || seen.has(next.draft.file.text)) break;
      draft = next.draft;
      corrected += next.count;
      seen.add(draft.file.text);
      offences = await this.inspect(source, draft, only);
    }
    const lintedText = draft.file.text;
    const restored = /^.*\r\n/.test(text) ? lintedText.replaceAll("\n", "\r\n") : lintedText;
    return { text: corrected > 0 ? restored : text, lintedText, offences, corrected, syntaxErrors: [] };
  }

  /** The configuration knows Ruby files, so a source is linted under its output's name. */
  pathOf({ path, language }: File): string {
    return language === "gloss" ? outputPath(this.config, path) : path;
  }

  private async inspect(source: File, { file, view }: Draft, only: LintOptions["only"]): Promise<SourceOffence[]> {
    const run = async (shown: View, cops: LintOptions["only"]): Promise<SourceOffence[]> =>
      toSourceOffences(await this.rubocop.inspect(this.pathOf(source), asUtf8(shown.text), cops), shown, file);
    const plain = await run(view, only);
    const padded = view.padded();
    const layoutCops = only?.filter((cop) => cop === "Layout" || isLayout({ cop })) ?? ["Layout"];
    if (padded === view || layoutCops.length === 0) return plain;
    const aligned = await run(padded, layoutCops);
    const isInBoth = ({ cop, span }: SourceOffence): boolean =>
      aligned.some((other) => other.cop === cop && other.span.start <= span.end && span.start <= other.span.end);
    return [
      ...plain.filter(
        (offence) => !COMPARES_COLUMNS.test(offence.cop) && (!ALLOWS_ALIGNMENT.test(offence.cop) || isInBoth(offence)),
      ),
      ...aligned.filter(({ cop }) => COMPARES_COLUMNS.test(cop)),
    ];
  }

  private readerOf(source: File): Reader {
    return {
      draft: (text) => {
        const file = this.parse(source, text, false);
        const addsPragma =
          source.language === "gloss" && this.config.frozenStringLiterals && file.frozenStringLiteral === undefined;
        return errorsOf(file).length > 0 ? undefined : { file, view: View.of(file, addsPragma) };
      },
      ruby: (text) => this.parse({ ...source, language: "ruby" }, text, false),
    };
  }

  private parse({ path, language }: File, text: string, recovers: boolean = true): ParsedFile {
    return this.parser.parse(path, text, { language, namedTuples: this.config.namedTuples, recovers });
  }
}

function errorsOf({ diagnostics }: ParsedFile): Diagnostic[] {
  return diagnostics.filter(isFatal);
}

/** RuboCop is sent UTF-8, so what it would read as other characters, or not at all, is masked. */
function asUtf8(text: string): string {
  const isLegacy = !/^(?:utf-?8)?$/i.test(readPreamble(text).encoding ?? "");
  return text.replace(isLegacy ? /[^\0-\x7f]/g : /\p{Surrogate}/gu, "x");
}
