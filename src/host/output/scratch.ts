import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isSystemError } from "../system-error.js";
import { nearestExisting } from "./real-folders.js";

const PREFIX = ".gloss-tmp-";
const NAME = /^\.gloss-tmp-(\d+)-\w{6}$/;

/** Private folders beside the files being written, on the same file system so that a rename is atomic. */
class Scratch {
  private readonly folders = new Map<string, string>();

  /** A place for a draft of `target`, with the same name. It makes none of the target's folders. */
  draftOf(target: string): string {
    const home = dirname(target);
    const folder = this.folders.get(home) ?? mkdtempSync(join(nearestExisting(home), `${PREFIX}${process.pid}-`));
    this.folders.set(home, folder);
    return join(folder, basename(target));
  }

  remove(): void {
    for (const folder of this.folders.values()) rmSync(folder, { recursive: true, force: true });
  }
}

export function withScratch<T>(use: (scratch: Scratch) => T): T {
  const scratch = new Scratch();
  try {
    return use(scratch);
  } finally {
    scratch.remove();
  }
}

/** Whether a folder of this name was left by a build that was killed. A running build's folder is not. */
export function isAbandonedScratch(name: string): boolean {
  const pid = Number(NAME.exec(name)?.[1]);
  if (!pid) return false;
  try {
    process.kill(pid, 0);
    // This process has no scratch folder between steps, so one with its id was left by an earlier process with that id.
    return pid === process.pid;
  } catch (error) {
    return isSystemError(error) && error.code === "ESRCH";
  }
}

export function removeAbandonedScratch(folders: Iterable<string>): void {
  for (const folder of new Set([...folders].map(nearestExisting))) {
    for (const name of readdirSync(folder).filter(isAbandonedScratch))
      rmSync(join(folder, name), { recursive: true, force: true });
  }
}
