import { existsSync, lstatSync, readFileSync, realpathSync } from "node:fs";
import { dirname, extname, join, relative } from "node:path";
import type { Config } from "../../config/config.js";
import { isWithin, outputPath, projectPath } from "../../config/paths.js";
import { emitRuby } from "../../emit/index.js";
import type { SourceParser } from "../../frontend/erase/source-parser.js";
import { importFile, type Leftover, residueOf } from "../../import/index.js";
import { decodeSource, encodeSource, type SourceEncoding } from "../../source/decode.js";
import { programViewOf } from "../../engine/export-signatures.js";
import { genericTest } from "../../engine/generics.js";
import { commitOutputs, type FileToWrite, removeAll } from "../output/commit.js";
import type { Project, Source } from "../../engine/project.js";
import { attempt } from "../user-error.js";

/** Holds the original of every file that an import changes or removes. Discovery passes over it, as it starts with a dot. */
export const BACKUP_FOLDER = ".gloss-import";

export interface ImportPlan {
  readonly imported: { readonly from: string; readonly to: string; readonly output: string }[];
  readonly skipped: { readonly path: string; readonly reason: string }[];
  /** How many types went inline, by where they came from. */
  readonly moved: { signature: number; comment: number; inference: number };
  readonly signatures: {
    readonly path: string;
    readonly isEmptied: boolean;
    readonly leftovers: readonly Leftover[];
  }[];
  readonly backups: FileToWrite[];
  readonly writes: FileToWrite[];
  readonly removals: string[];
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

/** Copies a file to a name in the backup folder that is free, and tells how it is encoded. */
function backUp(plan: ImportPlan, root: string, path: string, executable: boolean): SourceEncoding {
  const bytes = attempt(`read ${projectPath(root, path)}`, () => readFileSync(path));
  const wanted = join(root, BACKUP_FOLDER, relative(root, path));
  let free = wanted;
  for (let count = 1; existsSync(free); count++) free = `${wanted}.${count}`;
  plan.backups.push({ path: free, bytes, executable });
  const decoded = decodeSource(bytes);
  return decoded.ok ? decoded.encoding : { bom: false };
}

function planSignatures(plan: ImportPlan, project: Project, taken: ReadonlySet<string>): void {
  const { root } = project.config;
  // Signatures outside the project, or linked into it, may serve other code too.
  for (const path of project
    .signatureFiles()
    .filter((each) => isInside(root, each) && !lstatSync(each).isSymbolicLink())) {
    const residue = residueOf(path, project.text(path) ?? "", taken);
    if (!residue) continue;
    const encoding = backUp(plan, root, path, false);
    if (residue.text === undefined) plan.removals.push(path);
    else plan.writes.push({ path, bytes: encodeSource(residue.text, encoding), executable: false });
    plan.signatures.push({ path, isEmptied: residue.text === undefined, leftovers: residue.leftovers });
  }
}

/** Works out all that importing these Ruby sources takes, and changes nothing. Those in `infersIn` gain inferred types. */
export function planImport(
  project: Project,
  parser: SourceParser,
  sources: readonly Source[],
  infersIn: ReadonlySet<string>,
): ImportPlan {
  const { config } = project;
  const moved = { signature: 0, comment: 0, inference: 0 };
  const plan: ImportPlan = { imported: [], skipped: [], moved, signatures: [], backups: [], writes: [], removals: [] };
  const program = {
    ...programViewOf(project),
    textOf: (path: string) => project.text(path),
    factsOf: (path: string) => project.facts(path),
  };
  const declarations = project.loadedFiles().flatMap((path) => project.declarations(path) ?? []);
  const isGeneric = genericTest(declarations, () => program.signatureSets);
  const taken = new Set<string>();
  for (const source of sources) {
    const { path, executable } = source;
    const target = sourcePathOf(config, path);
    const isClaimed = plan.imported.some(({ to }) => to === target);
    const obstacle = isClaimed
      ? `another file becomes ${projectPath(config.root, target)}`
      : obstacleTo(config, source, target);
    const [file, declared] = [project.parsed(path), project.declarations(path)];
    const result =
      obstacle === undefined && file && declared
        ? importFile(program, file, declared, taken, {
            infer: infersIn.has(path),
            freezesStrings: config.frozenStringLiterals,
            parse: (text) =>
              parser.parse(target, text, { language: "gloss", namedTuples: config.namedTuples, isGeneric }),
          })
        : ({ ok: false, reason: obstacle ?? "it cannot be read" } as const);
    if (!result.ok) {
      plan.skipped.push({ path, reason: result.reason });
      continue;
    }
    const encoding = backUp(plan, config.root, path, executable);
    const sourceName = projectPath(config.root, target);
    const output = outputPath(config, target);
    const { bytes } = emitRuby(result.gloss, {
      sourceName,
      frozenStringLiterals: config.frozenStringLiterals,
      encoding,
    });
    // The built file is written too, so that the program runs at every moment.
    plan.writes.push(
      { path: target, bytes: encodeSource(result.gloss.text, encoding), executable },
      { path: output, bytes, executable },
    );
    if (output !== path) plan.removals.push(path);
    plan.imported.push({ from: path, to: target, output });
    for (const origin of ["signature", "comment", "inference"] as const) moved[origin] += result.moved[origin];
  }
  planSignatures(plan, project, taken);
  return plan;
}

/** Nothing is replaced or removed before every original has its copy. */
export function applyImport(root: string, { backups, writes, removals }: ImportPlan): void {
  commitOutputs(root, backups);
  commitOutputs(root, writes);
  removeAll(root, removals);
}
