import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build, type Plugin } from "esbuild";
import { ESLint } from "eslint";
import typescript from "typescript-eslint";
import { expect, test } from "vitest";
import { noImportCycles } from "../../scripts/no-import-cycles.js";
import { builtinToolchain } from "../support/memory-project.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";
import type { checkVersions } from "./portable-host.js";

/** Tree-sitter's runtime serves browsers and Node alike, and loads these only under Node. */
const treeSitterUnderNode: Plugin = {
  name: "tree-sitter-under-node",
  setup(bundler) {
    bundler.onResolve({ filter: /^(fs\/promises|module)$/ }, ({ importer }) =>
      importer.includes("web-tree-sitter") ? { external: true } : undefined,
    );
  },
};

function bundleForBrowser(contents: string) {
  return build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    platform: "browser",
    globalName: "host",
    plugins: [treeSitterUnderNode],
    write: false,
    logLevel: "silent",
  });
}

test("the engine, bundled without Node, checks, builds and caches a program", async () => {
  const { outputFiles } = await bundleForBrowser('export * from "./portable-host.ts";');
  const web = { TextDecoder, TextEncoder, console, performance, setTimeout, window: {} };
  const host = runInNewContext(`${outputFiles[0].text}; host`, web) as { checkVersions: typeof checkVersions };
  const read = (path: string) => readFileSync(join(REPOSITORY, path));
  const folder = "src/signatures/builtin";
  const assets = {
    wasm: {
      prism: read("dist/lib/prism.wasm"),
      treeSitter: read("node_modules/web-tree-sitter/web-tree-sitter.wasm"),
      grammar: read("grammar/tree-sitter-gloss.wasm"),
    },
    signatures: readdirSync(join(REPOSITORY, folder))
      .filter((name) => name.endsWith(".rbs"))
      .map((name) => ({ file: `/builtin/${name}`, text: read(join(folder, name)).toString() })),
    inventory: read(join(folder, "inventory.txt")).toString(),
    libraries: builtinToolchain.libraries,
  };
  const main = { "/app/src/main.gl": 'greet("é").upcase\n' };
  const [sound, wrong] = await host.checkVersions(assets, [
    { ...main, "/app/src/greet.gl": 'def greet(name : String) = "Hi #{name}"\n' },
    { ...main, "/app/src/greet.gl": "def greet(name : String) = name.size\n" },
  ]);
  expect(sound).toMatchObject({ errors: [], stored: 2 });
  expect(sound.ruby[0]).toContain('\ndef greet(name) = "Hi #{name}"\n');
  expect(sound.ruby[1]).toContain('\ngreet("é").upcase\n');
  expect(wrong.errors).toEqual(["/app/src/main.gl no-method"]);
});

test("such a bundle cannot be made of code that uses Node", async () => {
  await expect(bundleForBrowser('export * from "../../src/host/file-system.ts";')).rejects.toThrow(/"node:fs"/);
});

test("ESLint sees a cycle of type imports", async () => {
  const { root } = tempProject({
    "a.ts": 'import type { B } from "./b.js";\nexport type A = B[];\n',
    "b.ts": 'export type { A as B } from "./a.js";\n',
    "c.ts": 'import type { A } from "./a.js";\nexport type C = A;\n',
  });
  const config = {
    files: ["*.ts"],
    languageOptions: { parser: typescript.parser },
    plugins: { gloss: { rules: { cycles: noImportCycles } } },
    rules: { "gloss/cycles": "error" },
  };
  const results = await new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig: config }).lintFiles("*.ts");
  expect(results.map(({ messages }) => messages.map(({ message }) => message))).toEqual([
    ["This import is part of a cycle: b.ts -> a.ts"],
    ["This import is part of a cycle: a.ts -> b.ts"],
    [],
  ]);
});
