/**
 * A fast 96-bit hash, for telling whether something has changed. It is not cryptographic. Its three lanes are mixed as
 * in MurmurHash3. It is written here because the engine cannot use Node's hashes, and the web's are asynchronous.
 */
export class Hasher {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x03707344;

  addText(text: string): this {
    const { length } = text;
    let { a, b, c } = this;
    // The length goes in first, then two characters at a time.
    for (let at = -2; at < length; at += 2) {
      const word = at < 0 ? length : text.charCodeAt(at) | (at + 1 < length ? text.charCodeAt(at + 1) << 16 : 0);
      let mixed = Math.imul(word, 0xcc9e2d51);
      a ^= Math.imul((mixed << 15) | (mixed >>> 17), 0x1b873593);
      a = (Math.imul(((a << 19) | (a >>> 13)) + b, 5) + 0x561ccd1b) | 0;
      mixed = Math.imul(word, 0xab0e9789);
      b ^= Math.imul((mixed << 16) | (mixed >>> 16), 0x38b34ae5);
      b = (Math.imul(((b << 17) | (b >>> 15)) + c, 5) + 0x0bcaa747) | 0;
      mixed = Math.imul(word, 0xa1e38b93);
      c ^= Math.imul((mixed << 18) | (mixed >>> 14), 0x239b961b);
      c = (Math.imul(((c << 13) | (c >>> 19)) + a, 5) + 0x32ac3b17) | 0;
    }
    this.a = a;
    this.b = b;
    this.c = c;
    return this;
  }

  /** Sixteen letters, digits, `-` and `_`. */
  digest(): string {
    const { a, b, c } = this;
    const rest = (a >>> 30) | ((b >>> 30) << 2) | ((c >>> 30) << 4);
    // prettier-ignore
    return String.fromCharCode(
      digit(a), digit(a >>> 6), digit(a >>> 12), digit(a >>> 18), digit(a >>> 24),
      digit(b), digit(b >>> 6), digit(b >>> 12), digit(b >>> 18), digit(b >>> 24),
      digit(c), digit(c >>> 6), digit(c >>> 12), digit(c >>> 18), digit(c >>> 24),
      digit(rest),
    );
  }
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

function digit(bits: number): number {
  return DIGITS.charCodeAt(bits & 63);
}

export function digestOf(...texts: readonly string[]): string {
  const hasher = new Hasher();
  for (const text of texts) hasher.addText(text);
  return hasher.digest();
}
