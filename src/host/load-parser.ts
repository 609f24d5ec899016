import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Language, Parser } from "web-tree-sitter";
import { SourceParser } from "../frontend/erase/source-parser.js";
import { Prism } from "../frontend/ruby/prism.js";
import { GlossGrammar } from "../frontend/syntax/gloss-grammar.js";
import { compileUnoptimised } from "./v8-flags.js";
import { packagePath } from "./package-path.js";

function readDependency(path: string): Buffer {
  // Dependencies ship inside the package, and looking there first spares starting Node's resolver of `exports`.
  const bundled = packagePath(`node_modules/${path}`);
  return readFileSync(existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(path));
}

export function loadPrism(): Prism {
  return new Prism(readFileSync(packagePath("dist/lib/prism.wasm")));
}

/** Tree-sitter's runtime can only be started asynchronously, so only the grammar waits until a file needs it. */
export async function loadGrammar(): Promise<GlossGrammar> {
  await Parser.init({ wasmBinary: readDependency("web-tree-sitter/web-tree-sitter.wasm"), printErr: () => {} });
  // Optimising the grammar's lexer, one huge function, takes longer than a small build, and Node waits for it to exit.
  return new GlossGrammar(() =>
    Language.loadSync(compileUnoptimised(readFileSync(packagePath("grammar/tree-sitter-gloss.wasm")))),
  );
}

export async function loadParser(): Promise<SourceParser> {
  const grammar = loadGrammar();
  return new SourceParser(loadPrism(), await grammar);
}
