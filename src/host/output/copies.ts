import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { projectPath } from "../../config/paths.js";
import { attempt } from "../user-error.js";

/** Holds what Gloss knows about this one checkout. */
export const STATE_FOLDER = ".gloss";
export const KEPT_FOLDER = `${STATE_FOLDER}/kept`;
/** A copy must not show a private file to others. */
export const OWNER_ONLY = 0o600;

/** Makes a folder that git ignores, without a change to the project's own `.gitignore`. Throws as `node:fs` does. */
export function makeIgnoredFolder(folder: string): void {
  mkdirSync(folder, { recursive: true });
  if (!existsSync(join(folder, ".gitignore"))) writeFileSync(join(folder, ".gitignore"), "*\n");
}

/** A name for a copy of `path` below `folder`, such as `lib/a.rb` or `lib/a.rb.1`, for which `isFree` holds. */
export function copyPathOf(
  root: string,
  folder: string,
  path: string,
  isFree = (copy: string): boolean => !existsSync(copy),
): string {
  const wanted = join(root, folder, projectPath(root, path).replace(/(?<=^|\/)\.\.(?=\/)/g, "__"));
  let copy = wanted;
  for (let count = 1; !isFree(copy); count++) copy = `${wanted}.${count}`;
  return copy;
}

/** Saves bytes that are about to be replaced or removed, and tells where. */
export function keepCopy(root: string, path: string, bytes: Buffer): string {
  return attempt(`keep a copy of ${projectPath(root, path)} in ${KEPT_FOLDER}`, () => {
    makeIgnoredFolder(join(root, STATE_FOLDER));
    const copy = copyPathOf(root, KEPT_FOLDER, path, (name) => !existsSync(name) || readFileSync(name).equals(bytes));
    mkdirSync(dirname(copy), { recursive: true });
    if (!existsSync(copy)) writeFileSync(copy, bytes, { flush: true, mode: OWNER_ONLY });
    return copy;
  });
}
