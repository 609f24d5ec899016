import { join } from "../../source/paths.js";
import { isWithin } from "../../config/paths.js";
import { type FileSystem, messageOf } from "./file-system.js";

/** Editors' scratch files, version control's folders and installed packages. */
export function isSkippedName(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/**
 * Everything but folders at or below `root`. Each real folder is listed once, under its own name if it has one here,
 * so that links can neither loop nor repeat files. Folders that cannot be listed are added to `unreadable`.
 */
export function walk(
  files: FileSystem,
  root: string,
  isExcluded: (path: string) => boolean,
  unreadable: Map<string, string>,
): string[] {
  const kind = isExcluded(root) ? undefined : files.status(root)?.kind;
  if (kind !== "directory") return kind ? [root] : [];
  const found: string[] = [];
  const seen = new Set<string>();
  const links: string[] = [];
  /** `expected` is where the folder really is, unless it is a link. */
  const visit = (folder: string, expected?: string): void => {
    try {
      const real = files.realPath(folder);
      if (expected !== undefined && real !== expected) {
        if (!isWithin(real, expected)) links.push(folder);
        return;
      }
      if (seen.has(real)) return;
      seen.add(real);
      for (const name of files.list(folder).toSorted()) {
        const path = join(folder, name);
        if (isSkippedName(name) || isExcluded(path)) continue;
        if (files.status(path)?.kind === "directory") visit(path, join(real, name));
        else found.push(path);
      }
    } catch (error) {
      unreadable.set(folder, messageOf(error));
    }
  };
  visit(root);
  for (const link of links) visit(link);
  return found;
}
