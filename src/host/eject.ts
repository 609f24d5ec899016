import { existsSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { CONFIG_FILE_NAME, type Config } from "../config/config.js";
import { isWithin, outputPaths, projectPath } from "../config/paths.js";
import { isGenerated, withoutNotice } from "../emit/header.js";
import { walk } from "../engine/inputs/walk.js";
import type { Project } from "../engine/project.js";
import { decodeSource } from "../source/decode.js";
import { BASELINE_FILE_NAME } from "./baseline-file.js";
import { DISK } from "./file-system.js";
import { Journal } from "./journal.js";
import { namesIn } from "./disk.js";
import { withDrafts } from "./output/commit.js";
import { STATE_FOLDER } from "./output/copies.js";
import { Ledger } from "./output/ledger.js";
import { bytesOf, holds } from "./output/read.js";
import { retire } from "./output/retire.js";
import { removeAbandonedScratch } from "./output/scratch.js";
import { attempt, UserError } from "./user-error.js";

/** Holds the sources and the configuration afterwards, as macros and uncommitted work exist nowhere else. */
export const EJECT_FOLDER = ".gloss-eject";

export interface EjectPlan {
  readonly srcDir: string;
  /** The Ruby and the signatures, which lose their headers. */
  readonly outputs: readonly string[];
  /** The sources, then the baseline and the configuration. */
  readonly removals: readonly { readonly path: string; readonly bytes: Uint8Array }[];
  /** Gloss sources that have no output, and so stay. */
  readonly unbuilt: readonly string[];
}

export function ejectJournal(root: string): Journal<EjectPlan> {
  return new Journal(root, join(root, EJECT_FOLDER, "unfinished.json"));
}

/** Types must outlive the sources, so signatures are written even if the project has not asked for any. */
export function withSignatures(config: Config): Config {
  return {
    ...config,
    rbsOutDir: config.rbsOutDir ?? join(config.signatureDirs[0] ?? join(config.root, "sig"), "generated"),
  };
}

export function planEject(project: Project): EjectPlan {
  const { config } = project;
  const { root, srcDir } = config;
  const sources = project.sources().flatMap(({ path, language }) => (language === "gloss" ? path : []));
  const removals = sources.map((path) => {
    const bytes = bytesOf(path);
    const decoded = bytes && decodeSource(bytes);
    if (bytes && decoded?.ok && decoded.text === project.text(path)) return { path, bytes };
    throw new UserError(`${projectPath(root, path)} changed during the build, so nothing was removed; eject again`);
  });
  for (const path of [BASELINE_FILE_NAME, CONFIG_FILE_NAME].map((name) => join(root, name))) {
    const bytes = bytesOf(path);
    if (bytes) removals.push({ path, bytes });
  }
  const built = new Set(sources);
  return {
    srcDir,
    outputs: sources.flatMap((path) => outputPaths(config, path)),
    removals,
    unbuilt: walk(DISK, srcDir, () => false, new Map()).filter((path) => path.endsWith(".gl") && !built.has(path)),
  };
}

/** Carries out a plan, or the rest of one that was cut short. Returns the files that it had to leave in place. */
export function applyEject(root: string, { srcDir, outputs, removals }: EjectPlan): string[] {
  removeAbandonedScratch(outputs.map((path) => dirname(path)));
  removeHeaders(root, outputs);
  // What a link leads to outside the project may serve others too.
  const isOwn = (path: string): boolean => isWithin(DISK.realPath(root), DISK.realPath(dirname(path)));
  const left = removals
    .filter(({ path, bytes }) => existsSync(path) && !(isOwn(path) && retire(root, EJECT_FOLDER, path, bytes)))
    .map(({ path }) => path);
  attempt("remove Gloss's folders", () => {
    for (const { path } of removals) removeEmptyFolders(dirname(path), srcDir, root);
    new Ledger(root).erase();
    const state = join(root, STATE_FOLDER);
    if (!namesIn(state).includes("kept")) rmSync(state, { recursive: true, force: true });
  });
  return left;
}

function removeHeaders(root: string, outputs: readonly string[]): void {
  const files = outputs.flatMap((path) => {
    const found = bytesOf(path);
    if (!found) throw new UserError(`${projectPath(root, path)} is missing, so no source was removed`);
    const bytes = Buffer.from(withoutNotice(found.toString("latin1")), "latin1");
    return isGenerated(found) ? [{ path, found, bytes, executable: DISK.status(path)?.executable ?? false }] : [];
  });
  withDrafts(root, files, (putInPlace) => {
    for (const { path, found } of files) {
      if (!holds(path, found))
        throw new UserError(`${projectPath(root, path)} changed, so no source was removed; eject again`);
      putInPlace(path);
    }
  });
}

/** From `folder` up to `top`, but never the root. */
function removeEmptyFolders(folder: string, top: string, root: string): void {
  if (folder === root || !isWithin(top, folder)) return;
  try {
    rmdirSync(folder);
  } catch {
    // It holds something else, or an earlier call removed it.
    if (existsSync(folder)) return;
  }
  removeEmptyFolders(dirname(folder), top, root);
}
