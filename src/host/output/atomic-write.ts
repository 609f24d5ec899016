import { chmodSync, mkdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { withScratch } from "./scratch.js";

const READ_BITS = 0o444;
const EXECUTE_BITS = 0o111;

export function isExecutableMode(mode: number): boolean {
  return (mode & EXECUTE_BITS) !== 0;
}

/** Gives a draft the permissions of the file that it replaces, or else the umask's. Whoever may read may execute. */
export function setDraftMode(draft: string, target: string, executable: boolean): void {
  const mode = (statSync(target, { throwIfNoEntry: false }) ?? statSync(draft)).mode & 0o777;
  if (isExecutableMode(mode) === executable) chmodSync(draft, mode);
  else chmodSync(draft, executable ? mode | ((mode & READ_BITS) >> 2) : mode & ~EXECUTE_BITS);
}

/** The file is wholly old or wholly new, even if the disk fills or the power fails. Throws as `node:fs` does. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  withScratch((scratch) => {
    const draft = scratch.draftOf(path);
    writeFileSync(draft, content, { flush: true });
    setDraftMode(draft, path, false);
    mkdirSync(dirname(path), { recursive: true });
    renameSync(draft, path);
  });
}
