import { type CompletedOutput, needsTypes } from "../complete/index.js";
import type { Config } from "../config/config.js";
import { projectPath } from "../config/paths.js";
import { annotated, summarizer } from "../frameworks/index.js";
import type { FileSummary } from "../index/file-summary.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { type EmittedRuby, emitRuby } from "../emit/index.js";
import type { EditMemory } from "../frontend/erase/reuse/last-erasure.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { digestOf } from "../source/digest.js";
import { cached, once } from "../source/maps.js";
import { decodeUtf8, encodeUtf8 } from "../source/utf8.js";
import { type DeclaredDigests, declaredDigests } from "./declared-digest.js";
import { type FragmentTexts, fragmentTexts } from "./analysis/fragment-texts.js";
import type { Toolchain } from "./host.js";
import type { Fault, Source } from "./project.js";
import { TreeCache } from "./tree-cache.js";
import { isFatal } from "./report.js";
import { type FileText, type Texts, versionOfText } from "./inputs/texts.js";

export type GenericTest = (name: string) => boolean;

/** What is known of one version of a source file without its tree. It is JSON data, and is cached between processes. */
interface FileRecord {
  readonly language: Source["language"];
  readonly diagnostics: readonly Diagnostic[];
  /** What the parser asked, and was told. */
  readonly genericQuestions: readonly (readonly [name: string, isGeneric: boolean])[];
  readonly ownPragma: boolean | undefined;
  /** Its output depends on what other files declare. */
  readonly needsTypes: boolean;
  summary?: FileSummary;
  declared?: DeclaredDigests;
  /** The output as the text alone settles it. */
  emitted?: { readonly text: string; readonly lineMap: EmittedRuby["lineMap"] };
}

/** Holds a text for each path. */
export interface RecordCache {
  readFileRecords(): Map<string, string>;
  writeFileRecords(records: ReadonlyMap<string, string>): void;
}

/** One reading of a source file. */
export interface Unit extends FileRecord {
  readonly path: string;
  readonly content: FileText;
  /** Set when Gloss failed on the file, which then counts as empty. */
  fault?: Fault;
  version?: string;
  fragmentTexts?: FragmentTexts;
}

/** Parses each version of a file once, for as long as memory allows. */
export class Units {
  private readonly units = new Map<string, Unit>();
  private readonly libraryUnits = new Map<string, Unit>();
  /** As cached, by path: the version of the text, and then the record. */
  private readonly records = once(() => this.cache?.readFileRecords() ?? new Map<string, string>());
  /** Units that hold more than their cached records do. */
  private readonly unsaved = new Set<Unit>();
  private readonly trees: TreeCache<Unit>;
  private memories: Map<string, EditMemory> | undefined;

  constructor(
    private readonly config: Config,
    private readonly texts: Texts,
    private readonly toolchain: Toolchain,
    private isGeneric: GenericTest,
    private readonly cache: RecordCache | undefined,
  ) {
    this.trees = new TreeCache(toolchain.onLargeProject);
  }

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
    const unit = this.restore(path, content, language) ?? this.read(path, content, language);
    this.units.set(path, unit);
    return unit;
  }

  /** The tree of a Ruby file that is not the project's, such as a gem's. */
  libraryTree(path: string): ParsedFile | undefined {
    if (!path.endsWith(".rb")) return undefined;
    const content = this.texts.get(path);
    let unit = this.libraryUnits.get(path);
    if (unit?.content !== content) {
      if (unit) this.dropTree(unit);
      this.libraryUnits.set(path, (unit = this.read(path, content, "ruby")));
      this.unsaved.delete(unit);
    }
    return content.problem ? undefined : this.tree(unit);
  }

  /** The same, in any process, for as long as the file reads the same. */
  versionOf(unit: Unit): string {
    const { content, language, genericQuestions, fault } = unit;
    return (unit.version ??= digestOf(versionOfText(content), JSON.stringify([language, genericQuestions, !fault])));
  }

  versionOfText(path: string): string {
    return versionOfText(this.texts.get(path));
  }

  /** Its `frozenStringLiteral` tells how the file will run, whether by its own comment or by the configuration. */
  tree(unit: Unit): ParsedFile {
    const { path, language, content, fault, genericQuestions } = unit;
    const asBefore: GenericTest = (name) => genericQuestions.some(([asked, answer]) => answer && asked === name);
    return (
      this.trees.get(unit) ??
      this.trees.set(unit, this.withDefaultPragma(this.parse(path, fault ? "" : content.text, language, asBefore)))
    );
  }

  summary(unit: Unit): FileSummary {
    if (unit.summary) return unit.summary;
    this.unsaved.add(unit);
    try {
      return (unit.summary = summarizer(this.config.frameworks)(this.tree(unit)));
    } catch (error) {
      unit.fault = { file: unit.path, error };
      unit.version = undefined;
      this.dropTree(unit);
      return (unit.summary = summarizer(this.config.frameworks)(this.tree(unit)));
    }
  }

  /** The same for two readings that declare the same things, wherever those stand. */
  declared(unit: Unit): DeclaredDigests {
    return (unit.declared ??= declaredDigests(this.summary(unit)));
  }

  fragmentTexts(unit: Unit): FragmentTexts {
    return (unit.fragmentTexts ??= fragmentTexts(this.tree(unit), this.summary(unit)));
  }

  /** A unit that needs types has no output without its `completion`. */
  emit(unit: Unit, completion?: CompletedOutput): EmittedRuby | undefined {
    if (unit.fault || unit.diagnostics.some(isFatal)) return undefined;
    if (unit.needsTypes && completion?.diagnostics.length !== 0) return undefined;
    if (unit.emitted) return { bytes: encodeUtf8(unit.emitted.text), lineMap: unit.emitted.lineMap };
    const emitted = emitRuby(
      { ...this.tree(unit), frozenStringLiteral: unit.ownPragma },
      {
        sourceName: projectPath(this.config.root, unit.path),
        frozenStringLiterals: this.config.frozenStringLiterals,
        encoding: unit.content.encoding,
        insertions: completion?.insertions,
      },
    );
    if (unit.needsTypes) return emitted;
    unit.emitted = { text: decodeUtf8(emitted.bytes), lineMap: emitted.lineMap };
    this.unsaved.add(unit);
    return emitted;
  }

  /** `isComplete` tells that every file of the project has been read, so that the records of others can go. */
  save(isComplete: boolean): void {
    if (this.unsaved.size === 0) return;
    const records = this.records();
    // Each worker and each later run would otherwise work it out again.
    for (const unit of this.unsaved) if (isComplete && unit.summary) this.declared(unit);
    for (const { path, content, fault, version, fragmentTexts, ...record } of this.unsaved) {
      if (!fault) records.set(path, versionOfText(content) + JSON.stringify(record satisfies FileRecord));
    }
    this.unsaved.clear();
    if (isComplete) for (const path of records.keys()) if (!this.units.has(path)) records.delete(path);
    this.cache?.writeFileRecords(records);
  }

  /** Forgets the units that were parsed with other answers, and tells whether there were any. */
  setGenericTest(isGeneric: GenericTest): boolean {
    this.isGeneric = isGeneric;
    const before = this.units.size;
    for (const unit of this.units.values()) {
      if (unit.genericQuestions.every(([name, answer]) => isGeneric(name) === answer)) continue;
      this.forget(unit);
      this.records().delete(unit.path);
    }
    return this.units.size < before;
  }

  forgetAllBut(paths: { has(path: string): boolean }): void {
    for (const unit of this.units.values()) if (!paths.has(unit.path)) this.forget(unit);
    for (const path of this.memories?.keys() ?? []) if (!paths.has(path)) this.memories?.delete(path);
  }

  dropTree(unit: Unit): void {
    this.trees.delete(unit);
  }

  private restore(path: string, content: FileText, language: Source["language"]): Unit | undefined {
    const stored = this.records().get(path);
    const version = stored && versionOfText(content);
    if (!version || !stored.startsWith(version)) return undefined;
    const record = JSON.parse(stored.slice(version.length)) as FileRecord;
    return record.language === language ? { ...record, path, content } : undefined;
  }

  private read(path: string, content: FileText, language: Source["language"]): Unit {
    let tree: ParsedFile;
    let fault: Fault | undefined;
    try {
      tree = this.parse(path, content.text, language, this.isGeneric);
    } catch (error) {
      fault = { file: path, error };
      tree = this.parse(path, "", language, this.isGeneric);
    }
    const unit: Unit = {
      path,
      content,
      fault,
      language,
      diagnostics: content.problem ? [content.problem] : tree.diagnostics,
      genericQuestions: [...tree.genericQuestions],
      ownPragma: tree.frozenStringLiteral,
      needsTypes: needsTypes(tree),
    };
    this.unsaved.add(unit);
    this.trees.set(unit, this.withDefaultPragma(tree));
    return unit;
  }

  private forget(unit: Unit): void {
    this.unsaved.delete(unit);
    this.dropTree(unit);
    this.units.delete(unit.path);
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
