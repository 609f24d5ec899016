import { rubyString } from "../emit/loadable/ruby-string.js";
import type { LiteralValue } from "../signatures/ast.js";

// Pieces of Ruby that mean the same in any file, whatever its encoding and its own names.

/** Text for the inside of double quotes. */
export function escaped(text: string): string {
  return rubyString(text).slice(1, -1);
}

export function rubyLiteral({ base, value }: LiteralValue): string {
  if (base === "String") return rubyString(value);
  if (base === "Symbol") return /^[A-Za-z_]\w*[?!]?$/.test(value) ? `:${value}` : `:${rubyString(value)}`;
  return String(value);
}

/** Gives names for locals that a file does not use, so that they neither hide nor capture one of its own. */
export class FreshNames {
  private readonly counts = new Map<string, number>();

  constructor(private readonly taken: ReadonlySet<string>) {}

  next(base: string): string {
    for (;;) {
      const count = (this.counts.get(base) ?? 0) + 1;
      this.counts.set(base, count);
      const name = count === 1 ? base : `${base}${count}`;
      if (!this.taken.has(name)) return name;
    }
  }
}
