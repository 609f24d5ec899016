import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { SourceParser } from "../erase/source-parser.js";
import { Prism } from "../ruby/prism.js";

export async function loadParser(): Promise<SourceParser> {
  const { resolve } = createRequire(import.meta.url);
  return new SourceParser(new Prism(readFileSync(resolve("@ruby/prism/src/prism.wasm"))));
}
