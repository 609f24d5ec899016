import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectPath } from "../../config/paths.js";
import { isGenerated } from "../../emit/header.js";
import { Journal } from "../journal.js";
import { commitOutputs, makeFolders, removeAll } from "../output/commit.js";
import { Ledger } from "../output/ledger.js";
import { bytesOf, holds } from "../output/read.js";
import { retire } from "../output/retire.js";
import { removeAbandonedScratch } from "../output/scratch.js";
import { UserError } from "../user-error.js";
import { CHANGED_MEANWHILE, type ImportPlan, type PlannedFile, residuesOf, type Skipped } from "./plan.js";

/** Holds the original of every file that an import changes or removes. Discovery passes over it, as it starts with a dot. */
export const BACKUP_FOLDER = ".gloss-import";

export function importJournal(root: string): Journal<ImportPlan> {
  return new Journal(root, join(root, BACKUP_FOLDER, "unfinished.json"));
}

/** Carries out a plan, or the rest of one that was cut short, and returns the part that could be carried out. */
export function applyImport(root: string, plan: ImportPlan): ImportPlan {
  const skipped: Skipped[] = [...plan.skipped];
  /** One file's trouble must not stop the others. */
  const succeeds = (path: string, step: () => string | undefined): boolean => {
    let reason: string | undefined;
    try {
      reason = step();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      reason = error.message;
    }
    if (reason !== undefined) skipped.push({ path, reason });
    return reason === undefined;
  };
  const ledger = new Ledger(root);
  const files = plan.files.filter((file) => succeeds(file.from, () => importOne(root, file, ledger)));
  // Signatures go last, so that every type is written somewhere at every moment.
  const signatures = residuesOf(plan.signatures, files).filter(({ path, original, bytes }) =>
    succeeds(path, () => {
      const replacement = bytes && { bytes, executable: false };
      if (holds(path, bytes) || retire(root, BACKUP_FOLDER, path, original, replacement)) return undefined;
      return "it was saved during the import. Its signatures override the inline types, so remove those that moved";
    }),
  );
  return { files, signatures, skipped };
}

/** Removes the drafts that a killed import left. */
export function clearDrafts({ files, signatures }: ImportPlan): void {
  const paths = [...files.flatMap(({ from, to, output }) => [from, to, output]), ...signatures.map(({ path }) => path)];
  removeAbandonedScratch(paths.map((path) => dirname(path)));
}

/** The source comes first and the built file next, so that the program runs at every moment. */
function importOne(root: string, file: PlannedFile, ledger: Ledger): string | undefined {
  const { from, to, output, mode, original, source, built } = file;
  const found = bytesOf(from);
  if (existsSync(to) && (!found || isGenerated(found))) return undefined;
  let isDone = false;
  try {
    if (!found?.equals(original)) return CHANGED_MEANWHILE;
    const writes = [{ path: to, bytes: source }, ...(output === from ? [] : [{ path: output, bytes: built }])];
    const blocking = writes.find(({ path, bytes }) => existsSync(path) && !holds(path, bytes));
    if (blocking) return `${projectPath(root, blocking.path)} exists already`;
    makeFolders(
      root,
      writes.map(({ path }) => dirname(path)),
    );
    commitOutputs(
      root,
      writes.map((write) => ({ ...write, executable: false, mode })),
    );
    const replacement = output === from ? { bytes: built, executable: false, mode } : undefined;
    isDone = retire(root, BACKUP_FOLDER, from, original, replacement);
    if (!isDone) return CHANGED_MEANWHILE;
    ledger.record([{ path: output, source: to, bytes: built }]);
    return undefined;
  } finally {
    if (!isDone && output !== from && holds(output, built)) removeAll(root, [output]);
    if (!isDone && holds(to, source)) removeAll(root, [to]);
  }
}
