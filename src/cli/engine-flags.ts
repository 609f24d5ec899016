import { setFlagsFromString } from "node:v8";

/**
 * Node 20 starts to optimise so early that, in a run of a second or two, its compilers use more processor time than
 * Gloss does. With these, only code that stays hot is optimised. Later versions have other flags, and a cheaper tier.
 */
export function optimiseLater(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--interrupt-budget=1000000 --wasm-tiering-budget=100000000");
}
