// A host that has nothing of Node. `purity.test.ts` bundles it with the engine, and runs it in a bare context.
import { Language, Parser } from "web-tree-sitter";
import { parseConfig } from "../../src/config/parse.js";
import type { Store, Toolchain } from "../../src/engine/host.js";
import { memoryFileSystem } from "../../src/engine/inputs/file-system.js";
import { openEngine } from "../../src/engine/index.js";
import { SourceParser } from "../../src/frontend/erase/source-parser.js";
import { Prism } from "../../src/frontend/ruby/prism.js";
import { GlossGrammar } from "../../src/frontend/syntax/gloss-grammar.js";
import { createBuiltinSet, type SignatureText } from "../../src/signatures/builtin/builtin-set.js";
import { decodeUtf8 } from "../../src/source/utf8.js";

interface Assets {
  readonly wasm: Record<"prism" | "treeSitter" | "grammar", Uint8Array>;
  readonly signatures: readonly SignatureText[];
  readonly inventory: string;
  /** Empty, as on a machine without Ruby. */
  readonly libraries: Toolchain["libraries"];
}

/** Checks and builds each version of a program with a new engine. The engines share a store in memory. */
export async function checkVersions(assets: Assets, versions: readonly Record<string, string>[]) {
  await Parser.init({ wasmBinary: Uint8Array.from(assets.wasm.treeSitter), locateFile: () => "" });
  const language = await Language.load(Uint8Array.from(assets.wasm.grammar));
  const builtin = createBuiltinSet(assets.signatures, assets.inventory);
  const entries = new Map<string, Uint8Array>();
  const store: Store = {
    read: (key, stamp) => entries.get(key + stamp),
    write: (key, stamp, bytes) => void entries.set(key + stamp, bytes),
  };
  const toolchain = {
    parser: new SourceParser(new Prism(assets.wasm.prism), new GlossGrammar(() => language)),
    builtinSignatures: () => builtin,
    libraries: assets.libraries,
    supplements: () => [],
    store,
  } as Partial<Toolchain> as Toolchain;
  const { config } = parseConfig("type_checking_strictness: default", "/app");
  return versions.map((files) => {
    const project = openEngine(toolchain, config, memoryFileSystem(new Map(Object.entries(files))), { cache: true });
    const { diagnostics, faults } = project.check();
    if (faults[0]) throw faults[0].error;
    const ruby = project.sources().map(({ path }) => decodeUtf8(project.emit(path)?.bytes ?? new Uint8Array()));
    project.saveCache();
    return { errors: diagnostics.map(({ file, code }) => `${file} ${code}`), ruby, stored: entries.size };
  });
}
