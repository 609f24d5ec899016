import { join } from "node:path";
import { walkFolders } from "../../../engine/inputs/walk.js";
import { DISK } from "../../file-system.js";
import type { LibraryCache } from "../cache.js";
import { stampOf } from "../../disk.js";
import { findFeature, withoutExtension } from "../features.js";
import { namesInBinaries, scan } from "./native-names.js";

/** The languages that extensions are written in. */
const SOURCE = /\.(c|cc|cpp|h|java|rs|zig)$/;
/** An extension may carry a whole library of C beside the few files that define its methods. */
const MAX_FOLDERS = 200;

function sourcesUnder(folder: string): string[] {
  let entered = 0;
  const entries = walkFolders(DISK, [folder], {
    followsLinks: false,
    skips: () => false,
    enters: () => entered++ < MAX_FOLDERS,
  });
  return entries.flatMap(({ path }) => (SOURCE.test(path) ? path : []));
}

function namesInSources(texts: readonly string[]): Set<string> {
  return new Set(texts.flatMap((text) => Array.from(text.matchAll(/"(\w+[?!=]?)"/g), ([, name = ""]) => name)));
}

function textsOf(paths: readonly string[]): string[] {
  return scan(paths.map((path) => ({ path, size: DISK.status(path)?.size ?? 0 })));
}

/** The names that a project's own native extension may define, from its source in `ext` or else its installed build. */
export function namesInOwnExtension(
  root: string,
  features: readonly string[],
  loadPath: readonly string[],
  cache: LibraryCache,
): string[] {
  const written = sourcesUnder(join(root, "ext"));
  const built = features.flatMap((feature) => findFeature(loadPath, `${withoutExtension(feature)}.so`) ?? []);
  const paths = written.length > 0 ? written : built;
  if (paths.length === 0) return [];
  const stamp = paths.map((path) => `${path} ${stampOf(path)}`).join("\n");
  return cache.remember(`extension of ${root}`, stamp, () => {
    const names = (written.length > 0 ? namesInSources : namesInBinaries)(textsOf(paths));
    return [...names].filter((name) => /^[a-z_]/.test(name));
  });
}
