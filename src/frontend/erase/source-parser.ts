import type { RubyVersion } from "../../config/ruby-version.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { enumValueFaults } from "../checks/enum-values.js";
import { rubyVersionFaults } from "../checks/ruby-version.js";
import { subjectCallFaults } from "../checks/subject-calls.js";
import { type Expansion, expandMacros } from "../macros/index.js";
import { readFrozenPragma, readIgnoreComment } from "../ruby/comments.js";
import { readInlineComments } from "../ruby/inline/index.js";
import { TOO_DEEP } from "../ruby/nesting.js";
import type { ParsedFile } from "../ruby/parsed-file.js";
import { type Prism, TreeTooLarge } from "../ruby/prism.js";
import { MAX_SOURCE_BYTES, TOO_LARGE } from "../../source/decode.js";
import { type GlossGrammar, NestedTooDeeply, ParseAbandoned } from "../syntax/gloss-grammar.js";
import { annotationsOf } from "./annotations-of.js";
import { read, readAsItIs, type ReadResult, refusal } from "./outcome.js";
import { compose, type PositionMap, SAME_POSITIONS } from "./position-map.js";
import { moveProblem, type SyntaxProblem } from "./problem.js";
import type { EditMemory } from "./reuse/last-erasure.js";
import { Translator } from "./translator.js";

const TOO_TANGLED =
  "This file would take too long to parse. Look for a quote, bracket, heredoc or `def` that is never closed, or else split the file.";

const TOO_DENSE =
  "This file has too many expressions: its syntax tree is larger than 96 MB, the most that Gloss reads. Split it, or exclude it.";

export interface ParseOptions {
  readonly language: "gloss" | "ruby";
  readonly namedTuples?: boolean;
  /** Syntax that this Ruby lacks is reported. Without it, that of every known Ruby is accepted. */
  readonly rubyVersion?: RubyVersion;
  /** Whether a superclass or mixin, named as written and declared in another file, takes type arguments. */
  readonly isGeneric?: (name: string) => boolean;
  /** Pass the same object for each version of a file, and an edit to one method costs less. */
  readonly memory?: EditMemory;
  /** For asking only whether a text parses: a broken one gets its first error, and no repair is tried. */
  readonly recovers?: boolean;
}

type Source = Pick<ParsedFile, "path" | "language" | "text" | "genericQuestions">;

/** The front end: macros, erasure and Prism, in that order. */
export class SourceParser {
  constructor(
    private readonly prism: Prism,
    private readonly grammar: GlossGrammar,
  ) {}

  /** For a process that will parse the same files again and again, with small changes. */
  expectEdits(): void {
    this.grammar.expectEdits();
  }

  parse(path: string, text: string, options: ParseOptions): ParsedFile {
    const { language, namedTuples = false, isGeneric, memory, recovers = true } = options;
    const genericQuestions = new Map<string, boolean>();
    const ask = (name: string): boolean => {
      const answer = genericQuestions.get(name) ?? isGeneric?.(name) ?? false;
      genericQuestions.set(name, answer);
      return answer;
    };
    const source = { path, language, text, genericQuestions };
    const translator = new Translator(
      this.prism,
      this.grammar,
      language === "gloss" ? { namedTuples, isGeneric: ask } : undefined,
      language === "gloss" && text.includes("{%") ? undefined : memory,
    );
    if (text.length > MAX_SOURCE_BYTES) return assemble(source, refusal(translator, TOO_LARGE));
    try {
      const expansion = language === "gloss" ? expandMacros(path, text, (ruby) => this.prism.parse(ruby)) : undefined;
      const outcome = (recovers ? read : readAsItIs)(translator, expansion?.text ?? text, positionsOf(expansion));
      return withTreeFaults(assemble(source, outcome, expansion), outcome, options.rubyVersion);
    } catch (error) {
      if (error instanceof NestedTooDeeply || isStackOverflow(error))
        return assemble(source, refusal(translator, TOO_DEEP));
      if (error instanceof ParseAbandoned) return assemble(source, refusal(translator, TOO_TANGLED));
      if (error instanceof TreeTooLarge) return assemble(source, refusal(translator, TOO_DENSE));
      throw error;
    }
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

function positionsOf(expansion: Expansion | undefined): PositionMap {
  if (!expansion) return SAME_POSITIONS;
  return { toSource: (span) => expansion.templateSpan(span), fromSource: (offset) => expansion.expandedOffset(offset) };
}

function assemble(source: Source, { reading, map, problems }: ReadResult, expansion?: Expansion): ParsedFile {
  const template = positionsOf(expansion);
  const origin = compose(template, map);
  const toDiagnostic = (problem: SyntaxProblem): Diagnostic => {
    const { span, message, code = "syntax", fix } = moveProblem(problem, (each) => template.toSource(each));
    const note = expansion?.noteAt(problem.span.start);
    return { file: source.path, span, code, message, ...(note ? { notes: [note] } : fix && { fixes: [fix] }) };
  };
  // After a macro fails, a syntax error is most likely the hole that it left.
  const diagnostics = expansion?.diagnostics.length ? [...expansion.diagnostics] : distinct(problems.map(toDiagnostic));
  const file: ParsedFile = {
    ...source,
    ruby: reading.ruby,
    program: reading.program,
    annotations: annotationsOf(reading),
    diagnostics,
    frozenStringLiteral: readFrozenPragma(reading.result),
    comments: reading.result.comments.map(({ location }) => location),
    spanOf: (range) => origin.toSource(reading.spanOf(range)),
    byteOffsetOf: (offset) => reading.byteOffsetOf(origin.fromSource(offset)),
    expansionNoteAt: (startOffset) => expansion?.noteAt(map.toSource(reading.spanOf({ startOffset, length: 0 })).start),
  };
  addIgnoreComments(file);
  for (const diagnostic of readInlineComments(file)) diagnostics.push(diagnostic);
  return file;
}

/** Adds the mistakes that show in Prism's tree, unless that is only what was recovered from a broken text. */
function withTreeFaults(file: ParsedFile, { reading }: ReadResult, version: RubyVersion | undefined): ParsedFile {
  if (reading.errors.length > 0) return file;
  const tooNew = version ? rubyVersionFaults(file, reading.result.removed, version) : [];
  const found = distinct([...subjectCallFaults(file), ...enumValueFaults(file), ...tooNew]);
  return found.length === 0 ? file : { ...file, diagnostics: [...file.diagnostics, ...found] };
}

/** A macro repeats its mistakes, and the first time is enough. */
function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter(({ span, message }) => seen.size < seen.add(`${span.start} ${message}`).size);
}

/** A macro repeats its comments, but each is one comment of the template. */
function addIgnoreComments({ text, comments, annotations, spanOf }: ParsedFile): void {
  if (!text.includes("gloss:ignore")) return;
  for (const span of new Map(comments.map(spanOf).map((span) => [span.start, span])).values()) {
    const ignore = readIgnoreComment(text, span);
    if (ignore) annotations.ignores.push(ignore);
  }
}
