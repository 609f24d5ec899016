import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createBuiltinSet } from "../signatures/builtin/builtin-set.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { packagePath } from "./package-path.js";

/** Gloss's own signatures for everyday core Ruby. */
export function loadBuiltinSignatures(): SignatureSet {
  const folder = packagePath("src/signatures/builtin");
  const texts = readdirSync(folder)
    .filter((name) => name.endsWith(".rbs"))
    .sort()
    .map((name) => ({ file: join(folder, name), text: readFileSync(join(folder, name), "utf8") }));
  return createBuiltinSet(texts, readFileSync(join(folder, "inventory.txt"), "utf8"));
}
