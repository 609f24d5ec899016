import { readdirSync } from "node:fs";
import { join, sep } from "node:path";
import type { Store } from "../../engine/host.js";
import { once } from "../../source/maps.js";
import { packagePath } from "../package-path.js";
import { cacheFolder, readEntry, sha1Of, stampOfFile, writeEntry } from "./cache-folder.js";

/** The data that Gloss ships, which can change while its code does not. */
function stampOfShippedFiles(): string {
  const folders = ["src/signatures/builtin", "src/signatures/builtin/libraries"].map(packagePath);
  const files = [
    ...["package.json", "grammar/tree-sitter-gloss.wasm", "dist/lib/prism.wasm"].map(packagePath),
    ...folders.flatMap((folder) => readdirSync(folder).map((name) => folder + sep + name)),
  ];
  return files.map(stampOfFile).join();
}

/** Keeps its entries in one folder of the user's cache. */
export function diskStore(folder: string): Store {
  const shipped = once(stampOfShippedFiles);
  const pathOf = (key: string): string => join(cacheFolder(folder), sha1Of(key));
  return {
    read: (key, stamp) => readEntry(pathOf(key), shipped() + stamp),
    write: (key, stamp, bytes) => writeEntry(pathOf(key), shipped() + stamp, bytes),
  };
}
