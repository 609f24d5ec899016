import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** A running `gloss` never sees half a file. */
export function replaceFile(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}

/** Bundles the executable and the API into `dist/lib`, as deep as `src/project/package-path.ts` expects. */
export async function bundle() {
  const shared = { absWorkingDir: ROOT, bundle: true, platform: "node", target: "node20", write: false };
  const results = await Promise.all([
    // One CommonJS file starts fastest. What only `watch` and `lsp` need stays out of it.
    build({
      ...shared,
      entryPoints: ["src/cli/main.ts"],
      outfile: "dist/lib/cli.cjs",
      format: "cjs",
      external: ["chokidar", "vscode-*"],
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "bundleUrl" },
      banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    }),
    build({
      ...shared,
      entryPoints: ["src/index.ts"],
      outfile: "dist/lib/index.js",
      format: "esm",
      packages: "external",
    }),
  ]);
  for (const { path, contents } of results.flatMap((result) => result.outputFiles)) replaceFile(path, contents);
}
