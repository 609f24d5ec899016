import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { bundle, ROOT } from "./bundle.js";
import { replaceFile } from "./replace-file.js";

/** Writes the declarations of the API, and of only those modules that they import. */
function writeDeclarations() {
  const modules = new Set(["index"]);
  for (const module of modules) {
    const { outputText } = ts.transpileDeclaration(readFileSync(join(ROOT, "src", `${module}.ts`), "utf8"), {});
    replaceFile(join(ROOT, "dist/types", `${module}.d.ts`), outputText);
    for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
      modules.add(join(dirname(module), fileName.replace(/\.js$/, "")));
    }
  }
}

await bundle();
writeDeclarations();
