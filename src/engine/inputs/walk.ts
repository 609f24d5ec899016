import { isWithin } from "../../config/paths.js";
import { sep } from "../../source/paths.js";
import { type FileSystem, type FolderEntry, messageOf } from "./file-system.js";

export interface WalkEntry extends FolderEntry {
  readonly path: string;
}

export interface WalkRules {
  /** Whether to enter links to folders. Any other link is listed, as a `link`. */
  readonly followsLinks: boolean;
  /** A folder that is skipped is not entered. */
  readonly skips: (entry: WalkEntry) => boolean;
  /** Asked once a folder has been listed, and before any of its entries counts. */
  readonly enters?: (folder: string, entries: readonly FolderEntry[]) => boolean;
  readonly onUnreadable?: (folder: string, cause: string) => void;
}

/**
 * Everything but folders below some folders, depth first and in order of name. Each real folder is listed once, under
 * its own name if it has one here, so that links can neither loop nor repeat files.
 */
export function walkFolders(files: FileSystem, roots: Iterable<string>, rules: WalkRules): WalkEntry[] {
  const found: WalkEntry[] = [];
  const seen = new Set<string>();
  const links: { path: string; realParent: string }[] = [];
  const attempt = <T>(folder: string, read: (folder: string) => T): T | undefined => {
    try {
      return read(folder);
    } catch (error) {
      rules.onUnreadable?.(folder, messageOf(error));
      return undefined;
    }
  };
  const visit = (folder: string, real: string | undefined): void => {
    if (real === undefined || seen.has(real)) return;
    seen.add(real);
    const entries = attempt(folder, (path) => files.list(path)) ?? [];
    if (rules.enters?.(folder, entries) === false) return;
    for (const { name, kind } of entries.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = inside(folder, name);
      const isFollowed = kind === "link" && rules.followsLinks && files.status(path)?.kind === "directory";
      const entry = { name, path, kind: isFollowed ? "directory" : kind };
      if (rules.skips(entry)) continue;
      if (isFollowed) links.push({ path, realParent: real });
      else if (kind === "directory") visit(path, inside(real, name));
      else found.push(entry);
    }
  };
  const realPathOf = (folder: string): string | undefined => attempt(folder, (path) => files.realPath(path));
  for (const root of roots) visit(root, realPathOf(root));
  // Iteration reaches the links that it adds.
  for (const { path, realParent } of links) {
    const real = realPathOf(path);
    if (real !== undefined && !isWithin(real, realParent)) visit(path, real);
  }
  return found;
}

function inside(folder: string, name: string): string {
  return folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** Editors' scratch files, version control's folders and installed packages. */
export function isSkippedName(name: string): boolean {
  return name.startsWith(".") || name === "node_modules";
}

/** The files of a project at or below `root`. Folders that cannot be listed are added to `unreadable`, with the cause. */
export function walk(
  files: FileSystem,
  root: string,
  isExcluded: (path: string) => boolean,
  unreadable: Map<string, string>,
): string[] {
  const kind = isExcluded(root) ? undefined : files.status(root)?.kind;
  if (kind !== "directory") return kind ? [root] : [];
  return walkFolders(files, [root], {
    followsLinks: true,
    skips: ({ name, path }) => isSkippedName(name) || isExcluded(path),
    onUnreadable: (folder, cause) => unreadable.set(folder, cause),
  }).map(({ path }) => path);
}
