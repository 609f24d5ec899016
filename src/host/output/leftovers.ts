import { closeSync, lstatSync, openSync, readdirSync, readSync, type Dirent } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { CONFIG_FILE_NAME, type Config } from "../../config/config.js";
import { isWithin, outputPath, signatureOutputPath } from "../../config/paths.js";
import { generatedFrom, HEADER_BYTES } from "../../emit/header.js";
import type { Output } from "./output.js";
import { isAbandonedScratch } from "./scratch.js";

/** A generated file whose source is gone. */
export interface Orphan {
  readonly path: string;
  readonly source: string;
}

export interface Leftovers {
  readonly orphans: Orphan[];
  /** Folders of drafts that killed builds left. */
  readonly scratch: string[];
}

/** Searches the output folders. It follows no symbolic link, and enters no other project. */
export function findLeftovers(config: Config, outputs: readonly Output[]): Leftovers {
  const found: Leftovers = { orphans: [], scratch: [] };
  const current = new Set(outputs.map((output) => output.path));
  const tops = new Set([config.outDir, config.rbsOutDir ?? config.outDir]);
  const pending = [...tops];
  for (const folder of pending) {
    const entries = entriesOf(folder);
    const holdsProject = folder !== config.root && entries.some(({ name }) => name === CONFIG_FILE_NAME);
    if (holdsProject && !tops.has(folder)) continue;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (isAbandonedScratch(entry.name)) found.scratch.push(path);
        else if (!tops.has(path) && !isForeign(path)) pending.push(path);
      } else if (entry.isFile() && !current.has(path) && mayBeOutput(config, folder, entry.name)) {
        const source = goneSourceOf(config, path);
        if (source) found.orphans.push({ path, source });
      }
    }
  }
  return found;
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

function goneSourceOf(config: Config, path: string): string | undefined {
  const name = generatedFrom(headOf(path));
  if (name === undefined) return undefined;
  const source = resolve(config.root, name);
  // A copy, or a vendored file of another project, does not stand where this project would build its source.
  const builtHere = [outputPath(config, source), signatureOutputPath(config, source)].includes(path);
  return builtHere && isWithin(config.srcDir, source) && isGone(source) ? source : undefined;
}

/** A source that merely cannot be reached, for want of permission, is not gone. */
function isGone(source: string): boolean {
  try {
    return lstatSync(source, { throwIfNoEntry: false }) === undefined;
  } catch {
    return false;
  }
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** As much of a file as may hold a header; nothing if it cannot be read. */
export function headOf(path: string): Uint8Array {
  const head = Buffer.alloc(HEADER_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    return head.subarray(0, readSync(descriptor, head));
  } catch {
    return head.subarray(0, 0);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
