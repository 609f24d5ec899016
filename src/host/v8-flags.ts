import { setFlagsFromString } from "node:v8";

// Tuning of V8. Once a flag differs, Node compiles its own modules afresh, so load those first.

/** Later versions have other flags and a cheaper tier, and V8 prints an error for a flag that it does not know. */
const IS_NODE_20 = process.versions.v8.startsWith("11.");

/**
 * Node 20 starts to optimise so early that, in a run of a second or two, its compilers use more processor time than
 * Gloss does, and in the editor they hold up answers. With these, only code that stays hot is optimised, and the young generation is soon at its full size.
 */
export function optimiseLater(): void {
  if (!IS_NODE_20) return;
  setFlagsFromString("--interrupt-budget=1000000 --wasm-tiering-budget=100000000 --semi-space-growth-factor=16");
}

/** Collecting garbage in small steps keeps pauses short, but costs a tenth of a run that mostly reads the cache. */
export function collectInOneStep(): void {
  if (IS_NODE_20) setFlagsFromString("--no-incremental-marking");
}

/** Compiles with V8's baseline compiler only, so that the module is never optimised. */
export function compileUnoptimised(wasm: Uint8Array): WebAssembly.Module {
  if (!IS_NODE_20) return new WebAssembly.Module(wasm);
  // A module keeps the first of these from its creation. The second only counts for a module without the first.
  setFlagsFromString("--no-wasm-dynamic-tiering --no-wasm-tier-up");
  try {
    return new WebAssembly.Module(wasm);
  } finally {
    setFlagsFromString("--wasm-dynamic-tiering");
  }
}

/** V8 lets a heap grow to four times what is in use before it collects. In a very large project, a quarter more must do. */
export function collectSooner(): void {
  setFlagsFromString("--incremental-marking --heap-growing-percent=25");
}
