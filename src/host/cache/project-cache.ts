import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import { deserialize, serialize } from "node:v8";
import { type Config, CONFIG_FILE_NAME } from "../../config/config.js";
import type { ReportedDiagnostic } from "../../diagnostics/diagnostic.js";
import type { EmittedRuby } from "../../emit/index.js";
import { cacheFolder, digestOf, readEntry, stampOfFile, writeEntry } from "./cache-folder.js";
import type { Inputs } from "../../engine/inputs/inputs.js";
import { packagePath } from "../package-path.js";
import type { Program } from "../../engine/program.js";
import type { Report } from "../../engine/project.js";
import type { Request } from "../../engine/requires.js";

/** The outcome of checking a whole project. */
interface Entry {
  /** With these, what the project loads can be found without parsing it. */
  readonly requires: ReadonlyMap<string, readonly Request[]>;
  /** Of all that it loads. */
  readonly digest: string;
  readonly diagnostics: readonly ReportedDiagnostic[];
  readonly outputs: Map<string, EmittedRuby>;
}

/** The configuration, Gloss's data files, and Node, which settles the entry's format. */
function stampOf(config: Config): string {
  const folders = ["src/signatures/builtin", "src/signatures/builtin/libraries"].map(packagePath);
  const files = [
    packagePath("package.json"),
    packagePath("grammar/tree-sitter-gloss.wasm"),
    ...folders.flatMap((folder) => readdirSync(folder).map((name) => folder + sep + name)),
  ];
  return JSON.stringify([process.version, files.map(stampOfFile), config]);
}

/** Lets a run in which nothing has changed skip parsing and checking. There is one entry for each project. */
export class ProjectCache {
  private readonly path: string;
  private readonly stamp: string;
  private entry: Entry | undefined;
  private isSaved = true;

  constructor(private readonly inputs: Inputs) {
    this.path = join(cacheFolder("projects"), digestOf(inputs.config.root));
    this.stamp = stampOf(inputs.config);
  }

  /** The stored result of checking every file, if it still holds. */
  report(): Report | undefined {
    if (!this.entry) {
      const bytes = readEntry(this.path, this.stamp);
      const stored = bytes && (deserialize(bytes) as Entry);
      if (stored && stored.digest === this.digest(stored.requires)) this.entry = stored;
    }
    return this.entry && { diagnostics: this.entry.diagnostics, faults: [] };
  }

  noteReport({ diagnostics, faults }: Report, program: Program): void {
    if (faults.length > 0) return;
    const requires = new Map(
      [...program.units].map(([file, unit]) => [
        file,
        unit.declarations?.requires.map(({ kind, path }) => ({ kind, path })) ?? [],
      ]),
    );
    this.entry = { requires, digest: this.digest(requires), diagnostics, outputs: new Map() };
    this.isSaved = false;
  }

  output(path: string): EmittedRuby | undefined {
    return this.entry?.outputs.get(path);
  }

  noteOutput(path: string, output: EmittedRuby): void {
    if (!this.entry || this.entry.outputs.has(path)) return;
    this.entry.outputs.set(path, output);
    this.isSaved = false;
  }

  save(): void {
    if (this.isSaved) return;
    writeEntry(this.path, this.stamp, serialize(this.entry));
    this.isSaved = true;
  }

  private digest(requires: Entry["requires"]): string {
    const { inputs } = this;
    const { sources, signatureFiles, unreadableFolders } = inputs.inventory();
    const { files, librarySets, untyped } = inputs.link((path) => requires.get(path) ?? []);
    const paths = [...files.keys(), ...signatureFiles, join(inputs.config.root, CONFIG_FILE_NAME)];
    return digestOf(
      JSON.stringify([
        sources,
        [...unreadableFolders],
        untyped,
        inputs.frameworks.load(inputs.inventory().frameworkInputs).fingerprint,
        librarySets.map(({ fingerprint }) => fingerprint),
        inputs.libraries().diagnostics(),
      ]),
      ...paths.map((path) => {
        const resolved = requires.get(path)?.map((request) => inputs.resolver().resolve(path, request).kind);
        const { text, encoding, problem } = inputs.texts.get(path);
        // As UTF-16, because bytes that are not UTF-8 are held as lone surrogates.
        const content = digestOf(Buffer.from(text, "utf16le"), encoding ? serialize(encoding) : "");
        return JSON.stringify([path, resolved, problem, content]);
      }),
    );
  }
}
