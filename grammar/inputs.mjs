import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const GRAMMAR_DIR = fileURLToPath(new URL(".", import.meta.url));
export const WASM = "tree-sitter-gloss.wasm";
export const STAMP = `${WASM}.sha256`;

/** Covers the built file as well as all that it is built from. */
export function grammarHash(directory = GRAMMAR_DIR) {
  const scanner = readdirSync(join(directory, "src")).filter((name) => name === "scanner.c" || name.endsWith(".h"));
  const paths = ["package.json", "grammar.js", "build.mjs", WASM, ...scanner.sort().map((name) => `src/${name}`)];
  const hash = createHash("sha256");
  for (const path of paths) hash.update(readFileSync(join(directory, path)));
  return hash.digest("hex");
}
