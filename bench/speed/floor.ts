// The floor: a process that only reads the files listed in its argument, and parses each with the parser that Gloss uses.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";
import { packagePath } from "../../src/host/package-path.js";
import { Prism } from "../../src/frontend/ruby/prism.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";

const { resolve } = createRequire(import.meta.url);

async function loadGrammar(): Promise<Parser> {
  await Parser.init({ wasmBinary: readFileSync(resolve("web-tree-sitter/web-tree-sitter.wasm")) });
  return new Parser().setLanguage(await Language.load(readFileSync(packagePath("grammar/tree-sitter-gloss.wasm"))));
}

async function main(): Promise<void> {
  const paths = readFileSync(process.argv[2], "utf8").split("\n");
  const grammar = paths.some((path) => path.endsWith(".gl")) ? await loadGrammar() : undefined;
  const prism = new Prism(readFileSync(packagePath("dist/lib/prism.wasm")));
  for (const path of paths) {
    const text = readFileSync(path, "utf8");
    if (path.endsWith(".gl")) grammar!.parse(text)!.delete();
    else if (path.endsWith(".rbs")) parseSignatureFile(text);
    else prism.parse(text);
  }
  process.exit(0);
}

void main();
