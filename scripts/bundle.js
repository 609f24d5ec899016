import { isAscii } from "node:buffer";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildGemRuby } from "./build-gem.js";
import { leanPrism } from "./lean-prism.js";
import { patchedPrism } from "./patch-prism.js";
import { replaceFile } from "./replace-file.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const DEPENDENCIES = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies);

async function bundled(entry, options) {
  const common = { absWorkingDir: ROOT, bundle: true, platform: "node", target: "node20", write: false };
  const { outputFiles } = await build({ ...common, entryPoints: [entry], ...options });
  return outputFiles[0].text;
}

/** Loading `child_process` loads Node's sockets too, and most runs start no program. */
const lazyChildProcess = {
  name: "lazy-child-process",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, namespace }) =>
      namespace === "lazy" ? { external: true } : { path, namespace: "lazy" },
    );
    bundler.onLoad({ filter: /./, namespace: "lazy" }, ({ path }) => ({
      contents: ["spawn", "spawnSync"]
        .map((name) => `export const ${name} = (...args) => require("${path}").${name}(...args);`)
        .join("\n"),
    }));
  },
};

/** For a default that Gloss never uses, picocolors opens Node's stream for standard output. See `src/cli/channel.ts`. */
const quietColors = {
  name: "quiet-colors",
  setup(bundler) {
    bundler.onLoad({ filter: /picocolors\.js$/ }, ({ path }) => ({
      contents: `const process = {};\n${readFileSync(path, "utf8")}`,
    }));
  },
};

/** Bundles the executable and the API into `dist/lib`, as deep as `src/host/package-path.ts` expects. */
export async function bundle() {
  replaceFile(join(ROOT, "dist/lib/prism.wasm"), patchedPrism());
  const [api, cli] = await Promise.all([
    // Prism goes in, or each use of one of its node classes would pass through a getter.
    bundled("src/index.ts", {
      format: "esm",
      external: DEPENDENCIES.filter((name) => name !== "@ruby/prism"),
      plugins: [leanPrism],
    }),
    // One CommonJS file starts fastest. What only `watch` and `lsp` need stays out of it.
    bundled("src/cli/main.ts", {
      format: "cjs",
      external: ["chokidar", "vscode-*"],
      supported: { "dynamic-import": false },
      // Its ES module declares a `require` of its own, which breaks once its imports are lowered.
      alias: {
        "web-tree-sitter": createRequire(import.meta.url).resolve("web-tree-sitter"),
        // Only from its ES module can the unused functions be dropped, one of which has a regexp that is not ASCII.
        inflected: "inflected/dist/esm/inflected.js",
      },
      define: { "import.meta.url": "bundleUrl" },
      plugins: [lazyChildProcess, leanPrism, quietColors],
      // Names stay, for the stack trace of a fault.
      minifyWhitespace: true,
      minifySyntax: true,
      legalComments: "eof",
      lineLimit: 120,
      banner: {
        js: `(function (require, __filename, __dirname) {
"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;`,
      },
      footer: { js: "})" },
    }),
  ]);
  if (!isAscii(Buffer.from(cli))) throw new Error("bin/launch.js needs an ASCII bundle: escape what regexps hold");
  replaceFile(join(ROOT, "dist/lib/index.js"), api);
  replaceFile(join(ROOT, "dist/lib/cli.cjs"), `// ${createHash("sha1").update(cli).digest("hex")}\n${cli}`);
  saveBytecode();
  buildGemRuby(ROOT);
}

/** Builds an example, so that the bytecode covers what a typical build runs. */
function saveBytecode() {
  const cwd = mkdtempSync(join(tmpdir(), "gloss-bytecode-"));
  try {
    cpSync(join(ROOT, "examples/roman"), cwd, { recursive: true });
    const env = { ...process.env, XDG_CACHE_HOME: join(cwd, ".cache"), NODE_OPTIONS: "" };
    spawnSync(process.execPath, [join(ROOT, "scripts/save-bytecode.js"), "build"], { cwd, env });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
