import { Buffer } from "node:buffer";

// Prism's WebAssembly build has a stack of 64 KB, which some 70 nested blocks overflow. Exporting its stack pointer
// lets us move the stack to a larger block. See "Modules" in the WebAssembly binary format.

export const STACK_POINTER = "stack_pointer";

const MODULE_HEADER_BYTES = 8;
const EXPORT_SECTION = 7;
const GLOBAL_EXPORT = 3;
/** LLVM makes the stack pointer the first global. */
const STACK_POINTER_INDEX = 0;

export function exportStackPointer(wasm: Uint8Array): Uint8Array {
  for (let at = MODULE_HEADER_BYTES; at < wasm.length;) {
    const size = readNumber(wasm, at + 1);
    const end = size.end + size.value;
    if (wasm[at] === EXPORT_SECTION) {
      const count = readNumber(wasm, size.end);
      const section = Buffer.concat([
        writeNumber(count.value + 1),
        wasm.subarray(count.end, end),
        writeNumber(STACK_POINTER.length),
        Buffer.from(STACK_POINTER),
        Buffer.of(GLOBAL_EXPORT, STACK_POINTER_INDEX),
      ]);
      return Buffer.concat([wasm.subarray(0, at + 1), writeNumber(section.length), section, wasm.subarray(end)]);
    }
    at = end;
  }
  throw new Error("Prism's WebAssembly module has no exports");
}

/** Unsigned LEB128: seven bits to a byte, the lowest first. */
function readNumber(bytes: Uint8Array, start: number): { value: number; end: number } {
  let value = 0;
  for (let at = start; ; at++) {
    const byte = bytes[at] ?? 0;
    value |= (byte & 0x7f) << (7 * (at - start));
    if (byte < 0x80) return { value, end: at + 1 };
  }
}

function writeNumber(value: number): Uint8Array {
  return value < 0x80 ? Buffer.of(value) : Buffer.of((value & 0x7f) | 0x80, ...writeNumber(value >>> 7));
}
