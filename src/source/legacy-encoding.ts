import { concatBytes, isSameBytes } from "./bytes.js";
import { encodeUtf8, rawByte } from "./utf8.js";

/** The bytes that each non-ASCII character of a file was written with. */
export type Spellings = ReadonlyMap<string, Uint8Array>;

interface Decoder {
  decode(bytes: Uint8Array): string;
}

/** GB18030 has the longest characters. */
const MAX_CHARACTER_BYTES = 4;

/** Ruby's names that the Encoding Standard knows by another. */
const STANDARD_NAMES: Readonly<Record<string, string>> = {
  cp932: "shift_jis",
  cp936: "gbk",
  cp949: "euc-kr",
  cp950: "big5",
  cp51932: "euc-jp",
  eucjp: "euc-jp",
  "eucjp-ms": "euc-jp",
  euckr: "euc-kr",
};

/** Undefined where the text is held as UTF-8 and raw bytes: for Unicode, ASCII, binary and unknown encodings. */
export function legacyDecoder(encoding: string | undefined): Decoder | undefined {
  if (encoding === undefined || /^utf|ascii/.test(encoding)) return undefined;
  try {
    return new TextDecoder(Object.hasOwn(STANDARD_NAMES, encoding) ? STANDARD_NAMES[encoding] : encoding);
  } catch {
    return undefined;
  }
}

/** JavaScript has no encoders for these encodings, so decoding records how to write each character back. */
export function decodeLegacy(bytes: Uint8Array, decoder: Decoder): { text: string; spellings: Spellings } {
  const spellings = new Map<string, Uint8Array>();
  const parts: string[] = [];
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at] ?? 0;
    const found = byte < 0x80 ? undefined : characterAt(bytes, at, decoder);
    // Some encodings spell one character in two ways; the second stays raw.
    if (found && isSameBytes(spellings.get(found.character) ?? found.spelling, found.spelling)) {
      spellings.set(found.character, found.spelling);
      parts.push(found.character);
    } else {
      parts.push(...Array.from(found?.spelling ?? [byte], rawByte));
    }
    at += found?.spelling.length ?? 1;
  }
  return { text: parts.join(""), spellings };
}

function characterAt(
  bytes: Uint8Array,
  at: number,
  decoder: Decoder,
): { character: string; spelling: Uint8Array } | undefined {
  for (let length = 1; length <= MAX_CHARACTER_BYTES; length++) {
    const spelling = Uint8Array.from(bytes.subarray(at, at + length));
    const character = decoder.decode(spelling);
    if (/^[^\0-\x7f\ufffd]$/u.test(character)) return { character, spelling };
  }
  return undefined;
}

export function encodeLegacy(text: string, spellings: Spellings): Uint8Array {
  const parts = text.split(/([^\0-\x7f])/u);
  return concatBytes(parts.map((part) => spellings.get(part) ?? encodeUtf8(part)));
}
