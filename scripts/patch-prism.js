import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

// Changes to Prism's WebAssembly build. See "Modules" in the WebAssembly binary format.

const STACK_POINTER = "stack_pointer";
/** Half as much again as the limit in `src/frontend/ruby/prism.ts`, so no allocation fails in a parse that is used. */
const MEMORY_BYTES = 144 * 1024 * 1024;

const MODULE_HEADER_BYTES = 8;
const MEMORY_SECTION = 5;
const EXPORT_SECTION = 7;
const GLOBAL_EXPORT = 3;
/** LLVM makes the stack pointer the first global. */
const STACK_POINTER_INDEX = 0;
const HAS_MAXIMUM = 1;
const PAGE_BYTES = 64 * 1024;

export function patchedPrism() {
  const wasm = readFileSync(createRequire(import.meta.url).resolve("@ruby/prism/src/prism.wasm"));
  return limitMemory(exportStackPointer(wasm), MEMORY_BYTES);
}

/** Prism's stack has 64 KB, which some 70 nested blocks overflow. With its pointer we can move it to a larger block. */
function exportStackPointer(wasm) {
  return changeSection(wasm, EXPORT_SECTION, (section) => {
    const count = readNumber(section, 0);
    return [
      writeNumber(count.value + 1),
      section.subarray(count.end),
      writeNumber(STACK_POINTER.length),
      Buffer.from(STACK_POINTER),
      Buffer.of(GLOBAL_EXPORT, STACK_POINTER_INDEX),
    ];
  });
}

function limitMemory(wasm, bytes) {
  return changeSection(wasm, MEMORY_SECTION, (section) => {
    // The number of memories, which is one, and a byte of flags come first.
    const minimum = readNumber(section, 2).value;
    return [Buffer.of(1, HAS_MAXIMUM), writeNumber(minimum), writeNumber(bytes / PAGE_BYTES)];
  });
}

function changeSection(wasm, id, change) {
  for (let at = MODULE_HEADER_BYTES; at < wasm.length;) {
    const size = readNumber(wasm, at + 1);
    const end = size.end + size.value;
    if (wasm[at] === id) {
      const section = Buffer.concat(change(wasm.subarray(size.end, end)));
      return Buffer.concat([wasm.subarray(0, at + 1), writeNumber(section.length), section, wasm.subarray(end)]);
    }
    at = end;
  }
  throw new Error(`Prism's WebAssembly module has no section ${id}`);
}

/** Unsigned LEB128: seven bits to a byte, the lowest first. */
function readNumber(bytes, start) {
  let value = 0;
  for (let at = start; ; at++) {
    const byte = bytes[at] ?? 0;
    value |= (byte & 0x7f) << (7 * (at - start));
    if (byte < 0x80) return { value, end: at + 1 };
  }
}

function writeNumber(value) {
  return value < 0x80 ? Buffer.of(value) : Buffer.of((value & 0x7f) | 0x80, ...writeNumber(value >>> 7));
}
