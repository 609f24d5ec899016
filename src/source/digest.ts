/**
 * A fast 96-bit hash, for telling whether something has changed. It is not cryptographic. Each of its three lanes
 * follows MurmurHash3 with constants of its own. It is written here because the engine cannot use Node's hashes, and
 * the web's are asynchronous.
 */
export class Hasher {
  private a = 0x243f6a88;
  private b = 0x13198a2e;
  private c = 0x03707344;

  /** Takes the low 32 bits. */
  addInteger(value: number): this {
    const a = this.a ^ Math.imul(rotate(Math.imul(value, 0xcc9e2d51), 15), 0x1b873593);
    const b = this.b ^ Math.imul(rotate(Math.imul(value, 0xab0e9789), 16), 0x38b34ae5);
    const c = this.c ^ Math.imul(rotate(Math.imul(value, 0xa1e38b93), 18), 0x239b961b);
    this.a = (Math.imul(rotate(a, 19) + b, 5) + 0x561ccd1b) | 0;
    this.b = (Math.imul(rotate(b, 17) + c, 5) + 0x0bcaa747) | 0;
    this.c = (Math.imul(rotate(c, 13) + this.a, 5) + 0x32ac3b17) | 0;
    return this;
  }

  addText(text: string): this {
    const { length } = text;
    this.addInteger(length);
    let at = 0;
    for (; at + 1 < length; at += 2) this.addInteger(text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16));
    return at < length ? this.addInteger(text.charCodeAt(at)) : this;
  }

  digest(): string {
    const { a, b, c } = this;
    return spell(a) + spell(b) + spell(c);
  }
}

function rotate(value: number, bits: number): number {
  return (value << bits) | (value >>> (32 - bits));
}

function spell(lane: number): string {
  return (lane >>> 0).toString(36).padStart(7, "0");
}

export function digestOf(...texts: readonly string[]): string {
  const hasher = new Hasher();
  for (const text of texts) hasher.addText(text);
  return hasher.digest();
}
