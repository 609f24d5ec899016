import { lstatSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { CONFIG_FILE_NAME, type Config } from "../../config/config.js";
import {
  isWithin,
  outputPath,
  outputPaths,
  pathMatcher,
  projectPath,
  signatureOutputPath,
} from "../../config/paths.js";
import { generatedFrom, isGenerated } from "../../emit/header.js";
import { walkFolders } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";
import type { Ledger } from "./ledger.js";
import type { Output } from "./output.js";
import { bytesOf, headOf } from "./read.js";
import { isAbandonedScratch } from "./scratch.js";

/** A generated file that no source builds to any more. */
export interface Leftover {
  readonly path: string;
  readonly source: string;
  readonly found: Buffer;
  /** Its source was deleted, builds to another place, or is no longer built to a file of this kind. */
  readonly cause: "gone" | "moved" | "dropped";
  readonly movedTo?: string;
}

export interface Leftovers {
  readonly files: Leftover[];
  /** Folders of drafts that killed builds left. */
  readonly scratch: string[];
  /** Paths in the ledger that no longer hold a generated file. */
  readonly vanished: string[];
}

/** Looks at the files in the ledger, and searches the output folders for others. */
export function findLeftovers(config: Config, outputs: readonly Output[], ledger: Ledger): Leftovers {
  const current = new Set(outputs.map(({ path }) => path));
  const tops = [config.outDir, config.rbsOutDir ?? config.outDir];
  // When `out_dir` changes, every output is new. The old ones may then lie anywhere in the project.
  if (outputs.some(({ path }) => !ledger.hasWritten(path))) tops.push(config.root);
  const { candidates, scratch } = search(config, new Set(tops));
  const sources = new Map<string, string>();
  for (const path of candidates) {
    const source = current.has(path) || ledger.entries.has(path) ? undefined : sourceInHeader(config, path);
    if (source !== undefined) sources.set(path, source);
  }
  for (const [path, { source }] of ledger.entries) if (!current.has(path)) sources.set(path, source);

  const leftovers: Leftovers = { files: [], scratch, vanished: [] };
  if (sources.size === 0) return leftovers;
  const isExcluded = pathMatcher(config.root, config.exclude);
  const built = new Set(outputs.map(({ source }) => source));
  for (const [path, source] of sources) {
    const found = bytesOf(path);
    if (!found || !isGenerated(found)) {
      if (ledger.entries.has(path)) leftovers.vanished.push(path);
      continue;
    }
    const place = path.endsWith(".rbs") ? signatureOutputPath(config, source) : outputPath(config, source);
    if (isGone(source)) {
      if (ledger.hasWritten(path) || !(isExcluded(path) || isExcluded(source)))
        leftovers.files.push({ path, source, found, cause: "gone" });
    } else if (place !== path && !isExcluded(path) && !isExcluded(source)) {
      const movedTo = built.has(source) ? place : undefined;
      leftovers.files.push({ path, source, found, cause: movedTo ? "moved" : "dropped", movedTo });
    }
  }
  // Through a link, or where names ignore case, an old path can be a current output.
  const files = leftovers.files.length > 0 ? withoutAliases(leftovers.files, current) : [];
  return { ...leftovers, files };
}

/** It follows no symbolic link, and enters no other project. */
function search(config: Config, tops: ReadonlySet<string>): { candidates: string[]; scratch: string[] } {
  const scratch: string[] = [];
  const files = walkFolders(DISK, tops, {
    followsLinks: false,
    enters: (folder, entries) =>
      tops.has(folder) || folder === config.root || !entries.some(({ name }) => name === CONFIG_FILE_NAME),
    skips: ({ path, name, kind }) => {
      if (kind !== "directory") return kind !== "file" || !mayBeOutput(config, dirname(path), name);
      if (isAbandonedScratch(name)) scratch.push(path);
      return tops.has(path) || isForeign(path);
    },
  });
  return { candidates: files.map(({ path }) => path), scratch };
}

/** Large folders of other tools. */
function isForeign(folder: string): boolean {
  return /[\\/](\.[^\\/]*|node_modules|vendor[\\/]bundle)$/.test(folder);
}

/** Names without an extension count only where executables live, as upload and cache folders hold thousands. */
function mayBeOutput(config: Config, folder: string, name: string): boolean {
  if (extname(name) !== "") return /\.rbs?$/.test(name);
  return folder === config.outDir || ["bin", "exe"].includes(basename(folder));
}

/** Nothing for a renamed copy or a vendored file, which no configuration of this project would have built there. */
function sourceInHeader(config: Config, path: string): string | undefined {
  const name = generatedFrom(headOf(path));
  if (name === undefined) return undefined;
  const source = resolve(config.root, name);
  if (isBuiltHere(config, { path, source })) return source;
  const isVendored = /(^|\/)vendor\//.test(projectPath(config.root, path));
  return !isVendored && basename(source, ".gl") === basename(path).replace(/\.rbs?$/, "") ? source : undefined;
}

/** Whether a file lies where today's configuration would build its source. */
export function isBuiltHere(config: Config, { path, source }: Pick<Leftover, "path" | "source">): boolean {
  return isWithin(config.srcDir, source) && outputPaths(config, source).includes(path);
}

/** A source that merely cannot be reached, for want of permission, is not gone. */
export function isGone(source: string): boolean {
  try {
    return lstatSync(source, { throwIfNoEntry: false }) === undefined;
  } catch {
    return false;
  }
}

function withoutAliases(files: readonly Leftover[], current: ReadonlySet<string>): Leftover[] {
  const identities = new Set([...current].map(identityOf));
  return files.filter(({ path }) => !identities.has(identityOf(path)));
}

function identityOf(path: string): string {
  try {
    const { dev, ino } = lstatSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return path;
  }
}
