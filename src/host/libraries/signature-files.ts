import { walkFolders } from "../../engine/inputs/walk.js";
import { DISK } from "../file-system.js";
import { kindOf } from "../disk.js";

/** A library's `.rbs` files. RBS hides folders that start with `_` from a library's users, and does not follow links to folders. */
export function signatureFilesIn(directory: string): string[] {
  return walkFolders(DISK, [directory], {
    followsLinks: false,
    skips: ({ name, kind }) =>
      name.startsWith(".") || (kind === "directory" ? name.startsWith("_") : !name.endsWith(".rbs")),
  }).flatMap(({ path, kind }) => (kind === "file" || kindOf(path) === "file" ? path : []));
}
