import { dirname, join, relative, sep } from "node:path";
import { walkFolders } from "../../../engine/inputs/walk.js";
import { DISK } from "../../file-system.js";
import { namesIn, stampOf } from "../../disk.js";

/** A gem, or one library of Ruby's own load path: `name.rb` and all under `name/`. */
export interface PackageLocation {
  readonly name: string;
  readonly version?: string;
  /** The folders that `require` searches. */
  readonly folders: readonly string[];
  /** The folders hold other libraries too. */
  readonly isShared: boolean;
  /** It is someone's working copy, so any of its files may change. */
  readonly isEditable: boolean;
}

export interface PackageFile {
  /** What `require` takes for it. */
  readonly feature: string;
  readonly path: string;
  readonly size: number;
  readonly isNative: boolean;
}

const LOADABLE = /\.(rb|so|bundle)$/;

/** Generators keep files there that are copied into applications, and are never loaded. */
const TEMPLATES = "templates";

function entriesOf({ name, isShared }: PackageLocation, folder: string): string[] {
  return isShared ? [name, `${name}.rb`, `${name}.so`, `${name}.bundle`] : namesIn(folder);
}

/** In order of folder. No further folder is entered once `limit` files have been seen. */
export function filesOfPackage(location: PackageLocation, limit: number): PackageFile[] {
  let count = 0;
  return location.folders.flatMap((folder) => {
    const outermost = new Set(entriesOf(location, folder).map((name) => join(folder, name)));
    const entries = walkFolders(DISK, [folder], {
      followsLinks: true,
      skips: ({ name, path }) =>
        (dirname(path) === folder && !outermost.has(path)) ||
        (name === TEMPLATES && /generator/.test(relative(folder, path))),
      enters: (_, inside) => {
        const hasRoom = count <= limit;
        count += inside.filter(({ name }) => LOADABLE.test(name)).length;
        return hasRoom;
      },
    });
    return entries.flatMap(({ path }) => {
      const status = LOADABLE.test(path) ? DISK.status(path) : undefined;
      const feature = relative(folder, path).replaceAll(sep, "/").replace(LOADABLE, "");
      return status?.kind === "file" ? { feature, path, size: status.size, isNative: !path.endsWith(".rb") } : [];
    });
  });
}

/** An installed library is only ever replaced as a whole, so its outermost entries stand for it. */
export function stampOfPackage(location: PackageLocation, limit: number): string {
  const paths = location.isEditable
    ? filesOfPackage(location, limit).map(({ path }) => path)
    : location.folders.flatMap((folder) => entriesOf(location, folder).map((name) => join(folder, name)));
  return paths.map((path) => `${path} ${stampOf(path)}`).join("\n");
}
