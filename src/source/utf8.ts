import { Buffer, isUtf8 } from "node:buffer";
import { countAtMost } from "./sorted.js";

// Ruby allows any bytes in comments and after `__END__`. So that they survive a build, a byte that is not part of a
// character is held in the text as a lone surrogate: RAW_BYTE_BASE plus its value.
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTE = /([\udc80-\udcff])/u;
const NON_ASCII = /[^\0-\x7f]/gu;

export function rawByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE_BASE + byte);
}

export function hasRawBytes(text: string): boolean {
  return RAW_BYTE.test(text);
}

export function hasNonAscii(text: string): boolean {
  return Buffer.byteLength(text) !== text.length;
}

export function decodeUtf8(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  return buffer.toString("latin1").replace(/[\x80-\xff][\x80-\xbf]*/g, (run) => {
    const sequence = Buffer.from(run, "latin1");
    const length = [4, 3, 2].find((size) => isUtf8(sequence.subarray(0, size))) ?? 0;
    return sequence.subarray(0, length).toString() + Array.from(sequence.subarray(length), rawByte).join("");
  });
}

export function encodeUtf8(text: string): Uint8Array {
  if (!RAW_BYTE.test(text)) return Buffer.from(text);
  const parts = text.split(RAW_BYTE);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - RAW_BYTE_BASE))),
  );
}

/** Prism counts the bytes of `encodeUtf8(text)`; everything else counts UTF-16 units. */
export class ByteOffsets {
  // The two offsets after each non-ASCII character. Between them, both counts rise together.
  private readonly units: number[] = [0];
  private readonly bytes: number[] = [0];

  constructor(text: string) {
    if (!hasNonAscii(text)) return;
    let extra = 0;
    for (const { 0: character, index } of text.matchAll(NON_ASCII)) {
      extra += RAW_BYTE.test(character) ? 0 : Buffer.byteLength(character) - character.length;
      this.units.push(index + character.length);
      this.bytes.push(index + character.length + extra);
    }
  }

  toBytes(offset: number): number {
    return convert(offset, this.units, this.bytes);
  }

  toUnits(byteOffset: number): number {
    return convert(byteOffset, this.bytes, this.units);
  }
}

function convert(offset: number, from: readonly number[], to: readonly number[]): number {
  const index = countAtMost(from, offset) - 1;
  return Math.min((to[index] ?? 0) + offset - (from[index] ?? 0), to[index + 1] ?? Infinity);
}
