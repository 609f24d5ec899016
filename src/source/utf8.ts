import { concatBytes } from "./bytes.js";
import { countAtMost } from "./sorted.js";

// Ruby allows any bytes in comments and after `__END__`. So that they survive a build, a byte that is not part of a
// character is held in the text as a lone surrogate: RAW_BYTE_BASE plus its value.
const RAW_BYTE_BASE = 0xdc00;
const RAW_BYTE = /([\udc80-\udcff])/u;
const NON_ASCII = /[^\0-\x7f]/gu;
const ANY_NON_ASCII = /[^\0-\x7f]/;
const ENCODER = new TextEncoder();
const STRICT_DECODER = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function rawByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE_BASE + byte);
}

export function hasRawBytes(text: string): boolean {
  return RAW_BYTE.test(text);
}

export function hasNonAscii(text: string): boolean {
  return ANY_NON_ASCII.test(text);
}

function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return STRICT_DECODER.decode(bytes);
  } catch {
    return undefined;
  }
}

/** The well-formed sequences of two, three and four bytes (table 3-7 of the Unicode Standard), or any other high byte. */
const SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

export function decodeUtf8(bytes: Uint8Array): string {
  return (
    decodeStrictly(bytes) ??
    Array.from(bytes, (byte) => String.fromCharCode(byte))
      .join("")
      .replace(SEQUENCE, ({ length }: string, at: number) =>
        length === 1 ? rawByte(bytes[at] ?? 0) : STRICT_DECODER.decode(bytes.subarray(at, at + length)),
      )
  );
}

export function encodeUtf8(text: string): Uint8Array {
  if (!RAW_BYTE.test(text)) return ENCODER.encode(text);
  return concatBytes(
    text
      .split(RAW_BYTE)
      .map((part, index) =>
        index % 2 === 0 ? ENCODER.encode(part) : Uint8Array.of(part.charCodeAt(0) - RAW_BYTE_BASE),
      ),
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
      extra += RAW_BYTE.test(character) ? 0 : ENCODER.encode(character).length - character.length;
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
