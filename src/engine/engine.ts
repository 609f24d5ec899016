import type { Facts } from "../check/facts.js";
import type { World } from "../check/world.js";
import type { Config } from "../config/config.js";
import { type FileRules, rulesByFile } from "../config/rules.js";
import { frameworksNamed, rulesInFile } from "../frameworks/index.js";
import type { FileSummary, Require } from "../index/file-summary.js";
import type { Diagnostic, ReportedDiagnostic } from "../diagnostics/diagnostic.js";
import type { EmittedRuby } from "../emit/index.js";
import { factsMentioning, factsOf } from "./analysis/file-facts.js";
import type { Toolchain } from "./host.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { Analysis, type Memory } from "./analysis/analysis.js";
import { withoutCascades } from "./cascades.js";
import { CompletedOutputs } from "./completions.js";
import { genericTest } from "./generics.js";
import type { Inputs } from "./inputs/inputs.js";
import { missingLibraries, unreadableFolders, unresolvedRequires } from "./loading-problems.js";
import { assemble, type Program } from "./program.js";
import { ProjectCache } from "./cache/project-cache.js";
import { memoryFromJson, memoryToJson } from "./cache/stored-memory.js";
import type { Fault, Project, ProjectOptions, Report, Source } from "./project.js";
import { isFatal, reportFile } from "./report.js";
import { type GenericTest, type Unit, Units } from "./units.js";

export class Engine implements Project {
  readonly config: Config;
  private readonly units: Units;
  private readonly completions: CompletedOutputs;
  private readonly rulesOf: (file: string) => FileRules;
  private readonly cache: ProjectCache | undefined;
  private readonly isGenericAlone: GenericTest;
  private savedUpdates = 0;
  private analysis: Analysis | undefined;
  private hasChanged = false;
  private lastFacts: { key: string; facts: Facts | undefined } | undefined;

  constructor(
    private readonly inputs: Inputs,
    toolchain: Toolchain,
    private readonly options: ProjectOptions,
  ) {
    this.config = inputs.config;
    this.rulesOf = rulesByFile(this.config, (path) => rulesInFile(this.config.frameworks, () => this.text(path) ?? ""));
    // The names that are generic whatever the project declares. The libraries are opened only if they are needed.
    const inCore = genericTest([], () => [inputs.builtinSignatures()]);
    const inLibraries = genericTest([], () => inputs.link(() => []).librarySets);
    this.isGenericAlone = (name) => inCore(name) || inLibraries(name);
    this.cache = options.cache && toolchain.store ? new ProjectCache(toolchain.store, this.config) : undefined;
    this.units = new Units(this.config, inputs.texts, toolchain, this.isGenericAlone, this.cache);
    this.completions = new CompletedOutputs(this.units, () => this.world().environment);
    if (options.incremental) this.units.expectEdits();
  }

  sources(): readonly Source[] {
    return this.inputs.inventory().sources;
  }

  signatureFiles(): readonly string[] {
    return this.inputs.inventory().signatureFiles;
  }

  signatureSets(): readonly SignatureSet[] {
    return this.program().signatures;
  }

  signatureOrigins(): readonly string[] {
    return this.inputs.libraries().describe();
  }

  hasRubySignatures(): boolean {
    return this.inputs.libraries().core !== undefined;
  }

  setText(path: string, text: string): void {
    this.inputs.setUnsaved(path, text);
    this.changed();
  }

  clearText(path: string): void {
    this.inputs.setUnsaved(path, undefined);
    this.changed();
  }

  filesChanged(paths?: readonly string[]): void {
    this.inputs.filesChanged(paths);
    this.changed();
  }

  check(paths?: readonly string[]): Report {
    const analysis = this.analyse();
    const { units, ownSignatures } = analysis.snapshot.program;
    const report = this.reportEach(this.checkable(paths), "Checking", (path) => this.checkOne(path, analysis));
    const earlier = [...units.values(), ...ownSignatures.units.values()].flatMap(({ fault }) => fault ?? []);
    const faults = [...earlier, ...analysis.snapshot.faults.values(), ...report.faults];
    const general = paths
      ? []
      : [
          ...missingLibraries(this.inputs),
          ...this.inputs.frameworks.diagnostics(this.inputs.inventory().frameworkInputs),
          ...this.inputs
            .libraries()
            .diagnostics(frameworksNamed(this.config.frameworks).flatMap(({ gems = [] }) => gems)),
        ];
    return {
      diagnostics: [...this.reportGeneral([...unreadableFolders(this.inputs), ...general]), ...report.diagnostics],
      faults: [...new Map(faults.toReversed().map((fault) => [fault.file, fault])).values()].reverse(),
    };
  }

  checkSyntax(paths?: readonly string[]): Report {
    const sources = this.checkable(paths ?? this.sources().map(({ path }) => path));
    const gloss = sources.filter((path) => this.inputs.languageOf(path) === "gloss");
    const { diagnostics, faults } = this.reportEach(gloss, "Reading", (path) => {
      const unit = this.glossUnit(path);
      if (unit.fault) throw unit.fault.error;
      if (!this.analysis) {
        // Only the output is still needed. Dropping the tree at once spares the garbage collector from moving it.
        this.units.emit(unit);
        this.units.dropTree(unit);
      }
      // The checker has not run, so no ignore comment can be called unused.
      const ignores = unit.diagnostics.every(isFatal) ? [] : this.units.tree(unit).annotations.ignores;
      const found = [...unit.diagnostics, ...this.completions.report(unit)];
      return reportFile(
        path,
        found,
        ignores.map((each) => ({ ...each, foreign: true })),
        this.rulesOf(path),
      );
    });
    return { diagnostics: [...this.reportGeneral(unreadableFolders(this.inputs)), ...diagnostics], faults };
  }

  prepareForEdits(path: string): void {
    try {
      this.analyse().recheck(path, this.rulesOf(path).strictness);
    } catch {
      // `check` meets the fault again, and reports it.
    }
  }

  isStale(path: string): boolean {
    try {
      return this.analyse().mayHaveChanged(path) || this.completions.isStale(this.program().units.get(path));
    } catch {
      // Checking it meets the fault again, and reports it against the file.
      return true;
    }
  }

  text(path: string): string | undefined {
    const { text, problem } = this.inputs.texts.get(path);
    return problem ? undefined : text;
  }

  loadedFiles(): readonly string[] {
    return [...this.program().units.keys()];
  }

  declarations(path: string): FileSummary | undefined {
    return this.program().units.get(path)?.summary;
  }

  requiredFile(path: string, request: Require): string | undefined {
    const resolution = this.inputs.resolver().resolve(path, request);
    return resolution.kind === "source" ? resolution.path : undefined;
  }

  parsed(path: string): ParsedFile | undefined {
    return this.analyse().snapshot.tree(path);
  }

  facts(path: string, start?: number, end?: number): Facts | undefined {
    const focus = start === undefined ? undefined : { start, end: end ?? start };
    const { snapshot } = this.analyse();
    const key = JSON.stringify([path, focus]);
    if (this.lastFacts?.key !== key) {
      this.lastFacts = { key, facts: factsOf(snapshot, path, this.rulesOf(path).strictness, focus) };
    }
    return this.lastFacts.facts;
  }

  factsMentioning(path: string, words: readonly string[]): Facts | undefined {
    return factsMentioning(this.analyse().snapshot, path, this.rulesOf(path).strictness, words);
  }

  world(): World {
    return this.analyse().snapshot.world();
  }

  emit(path: string): EmittedRuby | undefined {
    if (this.inputs.languageOf(path) !== "gloss") return undefined;
    const unit = this.glossUnit(path);
    return this.units.emit(unit, this.completions.of(unit));
  }

  uncheckedFiles(paths?: readonly string[]): string[] {
    const analysis = this.analyse();
    return this.checkable(paths).filter((path) => analysis.snapshot.program.units.has(path) && analysis.isEdited(path));
  }

  precheck(path: string): void {
    try {
      this.analyse().findings(path, this.rulesOf(path).strictness);
    } catch {
      // Nothing is kept for the file, so `check` runs it again.
    }
  }

  resultsOf(paths: readonly string[]): string {
    return memoryToJson(this.analyse().memoryOf(paths));
  }

  addResults(results: string): void {
    this.analyse().add(memoryFromJson(results));
  }

  saveCache(): void {
    const { analysis, cache } = this;
    if (!cache) return;
    this.units.save(analysis !== undefined);
    if (!analysis?.memory || analysis.updates === this.savedUpdates) return;
    this.savedUpdates = analysis.updates;
    analysis.forgetUnused();
    cache.writeMemory(analysis.memory);
  }

  unsavedShare(): number {
    const { updates, snapshot } = this.analyse();
    return Math.min(1, (updates - this.savedUpdates) / Math.max(1, snapshot.program.units.size));
  }

  private changed(): void {
    this.hasChanged = true;
    this.completions.forget();
    this.lastFacts = undefined;
  }

  private analyse(): Analysis {
    if (this.analysis && !this.hasChanged) return this.analysis;
    const program = assemble(this.inputs, this.units, this.analysis?.snapshot.program, this.options.onProgress);
    if (this.analysis) this.analysis.moveTo(program);
    else this.analysis = new Analysis(program, this.units, this.startingMemory());
    this.hasChanged = false;
    return this.analysis;
  }

  /** Nothing if no one would use the traces. */
  private startingMemory(): Memory | undefined {
    if (!this.cache && !this.options.incremental) return undefined;
    return this.cache?.readMemory() ?? { checks: new Map(), inferences: new Map() };
  }

  private program(): Program {
    return this.analyse().snapshot.program;
  }

  /** A file can be parsed alone, unless it takes the other files to tell whether a name in it is generic. */
  private glossUnit(path: string): Unit {
    const alone = this.analysis ? undefined : this.units.get(path, "gloss");
    if (
      alone &&
      !alone.needsTypes &&
      alone.genericQuestions.every(([name, answer]) => answer && this.isGenericAlone(name))
    )
      return alone;
    return this.program().units.get(path) ?? this.units.get(path, "gloss");
  }

  /** Without `paths`, every source and signature file. */
  private checkable(paths: readonly string[] | undefined): string[] {
    if (!paths) return [...this.sources().map(({ path }) => path), ...this.signatureFiles()].sort();
    const isCheckable = (path: string): boolean =>
      this.inputs.languageOf(path) !== undefined || this.signatureFiles().includes(path);
    return [...new Set(paths)].filter(isCheckable).sort();
  }

  private checkOne(path: string, analysis: Analysis): ReportedDiagnostic[] {
    const rules = this.rulesOf(path);
    const { units, ownSignatures } = analysis.snapshot.program;
    const { diagnostics, ignores } = analysis.findings(path, rules.strictness);
    const unit = units.get(path);
    if (!unit)
      return reportFile(path, [...(ownSignatures.units.get(path)?.diagnostics ?? []), ...diagnostics], [], rules);
    const { requires, symbols } = this.units.summary(unit);
    const found = [...unresolvedRequires(this.inputs, path, requires), ...diagnostics];
    return reportFile(
      path,
      [...unit.diagnostics, ...this.completions.report(unit), ...withoutCascades(found, unit.diagnostics, symbols)],
      ignores,
      rules,
    );
  }

  private reportEach(
    paths: readonly string[],
    activity: string,
    diagnose: (path: string) => readonly ReportedDiagnostic[],
  ): Report {
    const faults: Fault[] = [];
    const diagnostics = paths.flatMap((file, index) => {
      this.options.onProgress?.(activity, index, paths.length);
      try {
        return diagnose(file);
      } catch (error) {
        faults.push({ file, error });
        return [];
      }
    });
    return { diagnostics, faults };
  }

  private reportGeneral(found: readonly Diagnostic[]): ReportedDiagnostic[] {
    return found.flatMap((each) => reportFile(each.file, [each], [], this.rulesOf(each.file)));
  }
}
