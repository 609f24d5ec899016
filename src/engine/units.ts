import type { Config } from "../config/config.js";
import { projectPath } from "../config/paths.js";
import { annotated, summarizer } from "../frameworks/index.js";
import type { FileSummary } from "../index/file-summary.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type EmittedRuby, emitRuby } from "../emit/index.js";
import type { EditMemory } from "../frontend/erase/reuse/precedent.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { cached } from "../source/maps.js";
import { type DefinitionText, definitionTexts } from "./analysis/definition-texts.js";
import type { Toolchain } from "./host.js";
import type { Fault, Source } from "./project.js";
import { isFatal } from "./report.js";
import type { FileText, Texts } from "./inputs/texts.js";

/** Trees are kept for this much source text, about 150,000 lines. Past it, the least recently used are parsed again. */
const MAX_TEXT_WITH_TREES = 4 * 1024 * 1024;

export type GenericTest = (name: string) => boolean;

/** One reading of a source file, and what outlives its tree. */
export interface Unit {
  readonly path: string;
  /** Stands for this reading in what outlives it. */
  readonly version: symbol;
  readonly language: Source["language"];
  readonly content: FileText;
  readonly diagnostics: readonly Diagnostic[];
  readonly genericQuestions: ReadonlyMap<string, boolean>;
  readonly ownPragma: boolean | undefined;
  /** Set when Gloss failed on the file, which then counts as empty. */
  fault?: Fault;
  declarations?: FileSummary;
  definitionTexts?: ReadonlyMap<number, DefinitionText>;
  emitted?: EmittedRuby;
}

/** Parses each version of a file once, for as long as memory allows. */
export class Units {
  private readonly units = new Map<string, Unit>();
  /** The least recently used come first. */
  private readonly trees = new Map<Unit, ParsedFile>();
  private memories: Map<string, EditMemory> | undefined;
  private textWithTrees = 0;
  private hasOverflowed = false;

  constructor(
    private readonly config: Config,
    private readonly texts: Texts,
    private readonly toolchain: Toolchain,
    private isGeneric: GenericTest,
  ) {}

  /** For a project whose files will change a little at a time. */
  expectEdits(): void {
    this.toolchain.parser.expectEdits();
    this.memories ??= new Map();
  }

  get(path: string, language: Source["language"]): Unit {
    const content = this.texts.get(path);
    const known = this.units.get(path);
    if (known?.content === content && known.language === language) return known;
    if (known) this.forget(known);
    let tree: ParsedFile;
    let fault: Fault | undefined;
    try {
      tree = this.parse(path, content.text, language, this.isGeneric);
    } catch (error) {
      fault = { file: path, error };
      tree = this.parse(path, "", language, this.isGeneric);
    }
    const { genericQuestions, frozenStringLiteral: ownPragma } = tree;
    const diagnostics = content.problem ? [content.problem] : tree.diagnostics;
    const unit = { path, version: Symbol(), language, content, diagnostics, genericQuestions, ownPragma, fault };
    this.units.set(path, unit);
    this.keep(unit, this.withDefaultPragma(tree));
    return unit;
  }

  /** Its `frozenStringLiteral` tells how the file will run, whether by its own comment or by the configuration. */
  tree(unit: Unit): ParsedFile {
    const { path, language, content, fault, genericQuestions } = unit;
    const asBefore: GenericTest = (name) => genericQuestions.get(name) ?? false;
    const tree =
      this.trees.get(unit) ?? this.withDefaultPragma(this.parse(path, fault ? "" : content.text, language, asBefore));
    this.keep(unit, tree);
    return tree;
  }

  declarations(unit: Unit): FileSummary {
    try {
      return (unit.declarations ??= summarizer(this.config.frameworks)(this.tree(unit)));
    } catch (error) {
      unit.fault = { file: unit.path, error };
      this.dropTree(unit);
      return (unit.declarations = summarizer(this.config.frameworks)(this.tree(unit)));
    }
  }

  definitionTexts(unit: Unit): ReadonlyMap<number, DefinitionText> {
    return (unit.definitionTexts ??= definitionTexts(this.tree(unit), this.declarations(unit)));
  }

  emit(unit: Unit): EmittedRuby | undefined {
    if (unit.fault || unit.diagnostics.some(isFatal)) return undefined;
    return (unit.emitted ??= emitRuby(
      { ...this.tree(unit), frozenStringLiteral: unit.ownPragma },
      {
        sourceName: projectPath(this.config.root, unit.path),
        frozenStringLiterals: this.config.frozenStringLiterals,
        encoding: unit.content.encoding,
      },
    ));
  }

  /** Forgets the units that were parsed with other answers, and tells whether there were any. */
  setGenericTest(isGeneric: GenericTest): boolean {
    this.isGeneric = isGeneric;
    const before = this.units.size;
    for (const unit of this.units.values()) {
      for (const [name, answer] of unit.genericQuestions) if (isGeneric(name) !== answer) this.forget(unit);
    }
    return this.units.size < before;
  }

  forgetAllBut(paths: { has(path: string): boolean }): void {
    for (const unit of this.units.values()) if (!paths.has(unit.path)) this.forget(unit);
    for (const path of this.memories?.keys() ?? []) if (!paths.has(path)) this.memories?.delete(path);
  }

  dropTree(unit: Unit): void {
    if (this.trees.delete(unit)) this.textWithTrees -= unit.content.text.length;
  }

  private forget(unit: Unit): void {
    this.dropTree(unit);
    this.units.delete(unit.path);
  }

  private keep(unit: Unit, tree: ParsedFile): void {
    this.dropTree(unit);
    this.trees.set(unit, tree);
    this.textWithTrees += unit.content.text.length;
    if (this.textWithTrees <= MAX_TEXT_WITH_TREES) return;
    if (!this.hasOverflowed) this.toolchain.onLargeProject?.();
    this.hasOverflowed = true;
    for (const oldest of this.trees.keys()) {
      if (this.textWithTrees <= MAX_TEXT_WITH_TREES) break;
      this.dropTree(oldest);
    }
  }

  private parse(path: string, text: string, language: Source["language"], isGeneric: GenericTest): ParsedFile {
    const memory = this.memories && cached(this.memories, path, () => ({}));
    const file = this.toolchain.parser.parse(path, text, {
      language,
      namedTuples: this.config.namedTuples,
      rubyVersion: this.config.rubyVersion,
      isGeneric,
      memory,
    });
    return annotated(this.config.frameworks, file);
  }

  private withDefaultPragma(tree: ParsedFile): ParsedFile {
    const getsPragma = tree.language === "gloss" && this.config.frozenStringLiterals;
    return getsPragma && tree.frozenStringLiteral === undefined ? { ...tree, frozenStringLiteral: true } : tree;
  }
}
