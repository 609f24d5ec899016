import { existsSync, lstatSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, extname, join, relative } from "node:path";
import type { Config } from "../../config/config.js";
import { isWithin, outputPath, projectPath } from "../../config/paths.js";
import { emitRuby } from "../../emit/index.js";
import { programViewOf } from "../../engine/export-signatures.js";
import { genericTest } from "../../engine/generics.js";
import type { Project, Source } from "../../engine/project.js";
import type { SourceParser } from "../../frontend/erase/source-parser.js";
import { importFile, type LeftoverSignature, residueOf } from "../../import/index.js";
import { decodeSource, encodeSource, type SourceEncoding } from "../../source/decode.js";
import { walk } from "../../engine/inputs/walk.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { SorbetUses } from "../../import/sorbet/index.js";
import { EVERY_USE, findUses, sorbetLeftovers } from "../../import/sorbet/uses.js";
import { Lines } from "../../source/lines.js";
import { DISK } from "../file-system.js";
import { readText } from "../disk.js";
import { causeOf } from "../system-error.js";

export const CHANGED_MEANWHILE = "it was saved during the import; import it again";

/** A file as it was when the import read it. */
export interface Original {
  readonly path: string;
  readonly original: Uint8Array;
}

export interface PlannedFile {
  readonly from: string;
  readonly to: string;
  readonly output: string;
  readonly mode: number;
  readonly original: Uint8Array;
  readonly source: Uint8Array;
  readonly built: Uint8Array;
  /** How many types go inline, by where they come from. */
  readonly moved: Readonly<Record<"signature" | "comment" | "inference" | "sorbet", number>>;
  /** The uses of Sorbet that stay in it. */
  readonly sorbetLeft: readonly { readonly form: string; readonly line: number }[];
  readonly taken: readonly string[];
  readonly disputed: readonly string[];
}

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

export interface ImportPlan {
  readonly files: readonly PlannedFile[];
  /** The `.rbs` files that the import touches. */
  readonly signatures: readonly Original[];
  readonly skipped: readonly Skipped[];
}

export interface SignatureResidue extends Original {
  /** Nothing when all of it went inline. */
  readonly bytes: Uint8Array | undefined;
  readonly leftovers: readonly LeftoverSignature[];
}

/** The source that builds to this file, where the configuration allows one. */
function sourcePathOf(config: Config, path: string): string {
  const base = [config.srcDir, config.outDir].find((folder) => isWithin(folder, path)) ?? config.root;
  return join(config.srcDir, relative(base, path)).replace(/\.rb$/, ".gl");
}

/** A linked folder may lead to files that serve other projects too. */
function isInside(root: string, path: string): boolean {
  return isWithin(root, path) && isWithin(realpathSync(root), realpathSync(dirname(path)));
}

function obstacleTo(config: Config, { path, executable }: Source, target: string): string | undefined {
  if (!isInside(config.root, path)) return "it is outside the project";
  if (extname(path) !== ".rb" && !(extname(path) === "" && executable && target !== path)) {
    return "Gloss builds only `.rb` files, and executable scripts from outside `src_dir`";
  }
  if (lstatSync(path).isSymbolicLink()) return "it is a symbolic link";
  const output = outputPath(config, target);
  const blocking = [target, ...(output === path ? [] : [output])].find((each) => existsSync(each));
  return blocking === undefined ? undefined : `${projectPath(config.root, blocking)} exists already`;
}

/** The bytes behind the project's text of a file, or the reason why they cannot be had. */
function readOriginal(
  project: Project,
  path: string,
): { original: Buffer; encoding: SourceEncoding; mode: number } | string {
  try {
    const original = readFileSync(path);
    const decoded = decodeSource(original);
    if (!decoded.ok) return decoded.message;
    if (decoded.text !== project.text(path)) return CHANGED_MEANWHILE;
    return { original, encoding: decoded.encoding, mode: statSync(path).mode & 0o777 };
  } catch (error) {
    return `it cannot be read: ${causeOf(error)}`;
  }
}

/** What remains of each `.rbs` file once these Ruby files have taken their types from it. */
export function residuesOf(signatures: readonly Original[], files: readonly PlannedFile[]): SignatureResidue[] {
  const taken = new Set(files.flatMap((file) => file.taken));
  const disputed = new Set(files.flatMap((file) => file.disputed));
  return signatures.flatMap(({ path, original }) => {
    const decoded = decodeSource(original);
    const residue = decoded.ok ? residueOf(path, decoded.text, taken, disputed) : undefined;
    if (!decoded.ok || !residue) return [];
    const bytes = residue.text === undefined ? undefined : encodeSource(residue.text, decoded.encoding);
    return [{ path, original, bytes, leftovers: residue.leftovers }];
  });
}

/** Signatures outside the project, or linked into it, may serve other code too, so they are left out. */
function signaturesOf(project: Project, files: readonly PlannedFile[]): Original[] {
  const originals = project.signatureFiles().flatMap((path) => {
    const read = readOriginal(project, path);
    const text = project.text(path);
    if (
      text === undefined ||
      !existsSync(path) ||
      !isInside(project.config.root, path) ||
      lstatSync(path).isSymbolicLink()
    )
      return [];
    // One that was saved meanwhile stands here as it was read, so that applying the plan notices the change.
    return [{ path, original: typeof read === "string" ? Buffer.from(text) : read.original }];
  });
  return residuesOf(originals, files).map(({ path, original }) => ({ path, original }));
}

/** Works out all that importing these Ruby sources takes, and changes nothing. Those in `infersIn` gain inferred types. */
export function planImport(
  project: Project,
  parser: SourceParser,
  sources: readonly Source[],
  infersIn: ReadonlySet<string>,
): ImportPlan {
  if (!project.config.frameworks.includes("sorbet")) return planWith(project, parser, sources, infersIn).plan;
  // Whether a constant or helper can go depends on what the import leaves in every other file.
  const { results } = planWith(project, parser, sources, new Set(), EVERY_USE);
  const others = otherRubyTexts(project.config, new Set(results.keys()));
  const { isNamed } = findUses(results, others);
  const declaring = sources.filter(({ path }) => /type_(alias|member)|sealed!/.test(results.get(path)?.ruby ?? ""));
  const leaner = planWith(project, parser, declaring, new Set(), { ...EVERY_USE, isNamed }).results;
  const uses = { ...findUses(new Map([...results, ...leaner]), others), isNamed };
  return planWith(project, parser, sources, infersIn, uses).plan;
}

/** The project's Ruby, whether or not Gloss checks it. */
function otherRubyTexts({ root }: Config, except: ReadonlySet<string>): string[] {
  const isInstalled = (path: string): boolean => path === join(root, "vendor");
  return walk(DISK, root, isInstalled, new Map())
    .filter((path) => /\.(rb|gl|rake)$/.test(path) && !except.has(path))
    .flatMap((path) => readText(path) ?? []);
}

function planWith(
  project: Project,
  parser: SourceParser,
  sources: readonly Source[],
  infersIn: ReadonlySet<string>,
  sorbet?: SorbetUses,
): { plan: ImportPlan; results: ReadonlyMap<string, ParsedFile> } {
  const results = new Map<string, ParsedFile>();
  const { config } = project;
  const program = {
    ...programViewOf(project),
    textOf: (path: string) => project.text(path),
    factsOf: (path: string) => project.facts(path),
  };
  const declarations = project.loadedFiles().flatMap((path) => project.declarations(path) ?? []);
  const isGeneric = genericTest(declarations, () => program.signatureSets);
  const taken = new Set<string>();
  const files = new Map<string, PlannedFile>();

  const planFile = (source: Source): PlannedFile | string => {
    const { path } = source;
    const to = sourcePathOf(config, path);
    if (files.has(to)) return `another file becomes ${projectPath(config.root, to)}`;
    const read = readOriginal(project, path);
    if (typeof read === "string") return read;
    const obstacle = obstacleTo(config, source, to);
    if (obstacle !== undefined) return obstacle;
    const [file, declared] = [project.parsed(path), project.declarations(path)];
    if (!file || !declared) return "it cannot be read";
    const { namedTuples, frozenStringLiterals } = config;
    const result = importFile(program, file, declared, taken, {
      infer: infersIn.has(path),
      sorbet,
      freezesStrings: frozenStringLiterals,
      parse: (text) => parser.parse(to, text, { language: "gloss", namedTuples, isGeneric }),
    });
    if (!result.ok) return result.reason;
    const { original, encoding, mode } = read;
    const { gloss, insertions } = result;
    const lines = new Lines(gloss.text);
    const usesSorbet = sorbet !== undefined || /\bT(::|\.)|# typed:|^\s*sig\s*(\{|do\b|\()/m.test(gloss.text);
    if (sorbet) results.set(path, gloss);
    return {
      from: path,
      to,
      output: outputPath(config, to),
      mode,
      original,
      source: encodeSource(result.gloss.text, encoding),
      built: emitRuby(result.gloss, {
        sourceName: projectPath(config.root, to),
        frozenStringLiterals,
        encoding,
        insertions,
      }).bytes,
      moved: result.moved,
      sorbetLeft: (usesSorbet ? sorbetLeftovers(gloss) : []).map(({ form, offset }) => ({
        form,
        line: lines.lineOf(offset) + 1,
      })),
      taken: result.taken,
      disputed: result.disputed,
    };
  };

  const skipped: Skipped[] = [];
  for (const source of sources) {
    const planned = planFile(source);
    if (typeof planned === "string") {
      skipped.push({ path: source.path, reason: planned });
      continue;
    }
    files.set(planned.to, planned);
    for (const key of planned.taken) taken.add(key);
  }
  return {
    plan: { files: [...files.values()], signatures: signaturesOf(project, [...files.values()]), skipped },
    results,
  };
}
