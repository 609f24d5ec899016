import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { projectPath } from "../../config/paths.js";
import { attempt } from "../user-error.js";
import { setDraftMode } from "./atomic-write.js";
import type { Output } from "./output.js";
import { withScratch } from "./scratch.js";

export type FileToWrite = Pick<Output, "path" | "bytes" | "executable">;

/** Drafts every output before it replaces any, so that a full disk leaves the old build whole. */
export function commitOutputs(root: string, outputs: readonly FileToWrite[]): void {
  const forEach = (step: (output: FileToWrite) => unknown): void => {
    for (const output of outputs) attempt(`write ${projectPath(root, output.path)}`, () => step(output));
  };
  withScratch((scratch) => {
    forEach(({ path, bytes, executable }) => {
      writeFileSync(scratch.draftOf(path), bytes);
      setDraftMode(scratch.draftOf(path), path, executable);
    });
    forEach(({ path }) => mkdirSync(dirname(path), { recursive: true }));
    forEach(({ path }) => renameSync(scratch.draftOf(path), path));
  });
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
