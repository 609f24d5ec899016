// Rebuilds tree-sitter-gloss.wasm.
// It needs tree-sitter 0.26, clang, wasm-ld and wasi-libc (set WASI_INCLUDE if its headers are elsewhere).
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GRAMMAR_DIR, grammarHash, STAMP, WASM } from "./inputs.mjs";

const COMPILE = ["--target=wasm32-unknown-emscripten", "-D__wasi__", "-DNDEBUG", "-fPIC", "-Os", "-fvisibility=hidden"];
const HEADERS = ["-nostdlibinc", "-isystem", process.env.WASI_INCLUDE ?? "/usr/include/wasm32-wasi", "-Isrc"];
const LINK = ["--experimental-pic", "-shared", "--allow-undefined", "--no-entry", "--export=tree_sitter_gloss"];

function run(program, ...args) {
  const env = { ...process.env, CPATH: join(GRAMMAR_DIR, "node_modules") };
  execFileSync(program, args, { cwd: GRAMMAR_DIR, env, stdio: "inherit" });
}

const scratch = mkdtempSync(join(tmpdir(), "gloss-grammar-"));
try {
  // Only this script needs tree-sitter-ruby, and only its sources.
  run("npm", "install", "--ignore-scripts", "--no-package-lock", "--omit=peer", "--no-audit", "--no-fund");
  run("tree-sitter", "generate");
  const objects = ["parser", "scanner"].map((name) => {
    const object = join(scratch, `${name}.o`);
    run("clang", ...COMPILE, ...HEADERS, "-c", `src/${name}.c`, "-o", object);
    return object;
  });
  run("wasm-ld", ...LINK, "--strip-debug", ...objects, "-o", WASM);
  chmodSync(join(GRAMMAR_DIR, WASM), 0o644);
  writeFileSync(join(GRAMMAR_DIR, STAMP), `${grammarHash()}\n`);
} finally {
  rmSync(scratch, { recursive: true });
}
