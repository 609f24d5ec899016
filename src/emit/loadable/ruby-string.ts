import { encodeUtf8 } from "../../source/utf8.js";

/** A Ruby literal on one line, in ASCII. Other characters are written as UTF-8. */
export function rubyString(text: string): string {
  const escaped = text.replace(/["#\\]|[^ -~]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (code >= 0x20 && code < 0x7f) return `\\${character}`;
    const isRawByte = code >= 0xd800 && code <= 0xdfff;
    return isRawByte ? `\\x${encodeUtf8(character)[0]?.toString(16)}` : `\\u{${code.toString(16)}}`;
  });
  return `"${escaped}"`;
}
