import { concatBytes, isSameBytes } from "./bytes.js";
import { decodeLegacy, encodeLegacy, legacyDecoder, type Spellings } from "./legacy-encoding.js";
import { readPreamble } from "./magic-comments.js";
import { decodeUtf8, encodeUtf8 } from "./utf8.js";

/** About 100,000 lines in one file, which still parses in a few seconds. */
export const MAX_SOURCE_BYTES = 4 * 1024 * 1024;
export const TOO_LARGE = `This file is larger than ${MAX_SOURCE_BYTES / 1024 / 1024} MB, the most that Gloss reads. Split it, or exclude it.`;

/** A shebang and an encoding comment fit in this many bytes. */
const PREAMBLE_BYTES = 1024;
const [LINE_FEED, CARRIAGE_RETURN] = [0x0a, 0x0d];
const UTF8_BOM = Uint8Array.of(0xef, 0xbb, 0xbf);

/** What it takes to write a text back as it was saved. Line endings stay in the text itself. */
export interface SourceEncoding {
  readonly bom: boolean;
  /** Present for a declared legacy encoding. */
  readonly spellings?: Spellings;
}

export type DecodedSource =
  | { readonly ok: true; readonly text: string; readonly encoding: SourceEncoding }
  | { readonly ok: false; readonly code: "syntax" | "limit"; readonly message: string };

export function decodeSource(bytes: Uint8Array): DecodedSource {
  if (bytes.length > MAX_SOURCE_BYTES) return { ok: false, code: "limit", message: TOO_LARGE };
  const wide = wideEncodingOf(bytes);
  if (wide) {
    return {
      ok: false,
      code: "syntax",
      message: `This file is saved as ${wide}, which Ruby cannot read. Save it as UTF-8.`,
    };
  }
  if (!bytes.includes(LINE_FEED) && bytes.indexOf(CARRIAGE_RETURN) !== bytes.lastIndexOf(CARRIAGE_RETURN)) {
    return {
      ok: false,
      code: "syntax",
      message: "The lines of this file end in CR alone, so Ruby reads it as one line. Save it with LF or CRLF.",
    };
  }
  const bom = isSameBytes(UTF8_BOM, bytes.subarray(0, UTF8_BOM.length));
  const body = bom ? bytes.subarray(UTF8_BOM.length) : bytes;
  const decoder = legacyDecoder(readPreamble(decodeUtf8(body.subarray(0, PREAMBLE_BYTES))).encoding);
  if (!decoder) return { ok: true, text: decodeUtf8(body), encoding: { bom } };
  const { text, spellings } = decodeLegacy(body, decoder);
  return { ok: true, text, encoding: { bom, spellings } };
}

/** The inverse of `decodeSource`. */
export function encodeSource(text: string, { bom, spellings }: SourceEncoding): Uint8Array {
  const body = spellings ? encodeLegacy(text, spellings) : encodeUtf8(text);
  return bom ? concatBytes([UTF8_BOM, body]) : body;
}

/** By the byte order mark or, without one, by the zero bytes around a first ASCII character. */
function wideEncodingOf(bytes: Uint8Array): string | undefined {
  const start = Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) return "UTF-32";
  if (/^(fffe|feff|..00..00$|00..00..$)/.test(start)) return "UTF-16";
  return undefined;
}
