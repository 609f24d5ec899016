import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { projectPath } from "../../config/paths.js";
import { attempt } from "../user-error.js";
import { setDraftMode } from "./atomic-write.js";
import type { Output } from "./output.js";
import { withScratch } from "./scratch.js";

export interface FileToWrite extends Pick<Output, "path" | "bytes" | "executable"> {
  /** Without it, the file has the permissions of the one that it replaces. */
  readonly mode?: number;
}

/**
 * Drafts every file before any is replaced, so that a full disk leaves the old ones whole. `use` then puts those in
 * place that it still wants, each in one step.
 */
export function withDrafts<T>(
  root: string,
  files: readonly FileToWrite[],
  use: (putInPlace: (path: string) => void) => T,
): T {
  const writing = (path: string, step: () => void): void => attempt(`write ${projectPath(root, path)}`, step);
  return withScratch((scratch) => {
    for (const { path, bytes, executable, mode } of files) {
      writing(path, () => {
        writeFileSync(scratch.draftOf(path), bytes);
        if (mode === undefined) setDraftMode(scratch.draftOf(path), path, executable);
        else chmodSync(scratch.draftOf(path), mode);
      });
    }
    makeFolders(root, new Set(files.map(({ path }) => dirname(path))));
    return use((path) => writing(path, () => renameSync(scratch.draftOf(path), path)));
  });
}

export function commitOutputs(root: string, files: readonly FileToWrite[]): void {
  withDrafts(root, files, (putInPlace) => files.forEach(({ path }) => putInPlace(path)));
}

export function makeFolders(root: string, folders: Iterable<string>): void {
  for (const folder of folders)
    attempt(`make ${projectPath(root, folder)}`, () => mkdirSync(folder, { recursive: true }));
}

/** Another build may have removed them first. */
export function removeAll(root: string, paths: readonly string[]): void {
  for (const path of paths) {
    attempt(`remove ${projectPath(root, path)}`, () => rmSync(path, { recursive: true, force: true }));
  }
}
