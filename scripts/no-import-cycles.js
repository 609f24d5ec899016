import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const importsByFile = new Map();

function targetOf(file, specifier) {
  return specifier.startsWith(".") ? resolve(dirname(file), specifier.replace(/\.js$/, ".ts")) : undefined;
}

function importsOf(file) {
  if (!importsByFile.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, "utf8") : "");
    importsByFile.set(
      file,
      importedFiles.flatMap(({ fileName }) => targetOf(file, fileName) ?? []),
    );
  }
  return importsByFile.get(file);
}

/** The shortest chain of imports from one file to another, both included. */
function chainOfImports(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [file, chain] of chains) {
    if (file === to) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** An ESLint rule. The published ones pass over `import type`, but a cycle of types tangles files just as much. */
export const noImportCycles = {
  create(context) {
    const check = ({ source }) => {
      const target = typeof source?.value === "string" && targetOf(context.filename, source.value);
      const chain = target && chainOfImports(target, context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(context.cwd, file));
      context.report({ node: source, message: `This import is part of a cycle: ${names.join(" -> ")}` });
    };
    return { "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression": check };
  },
};
