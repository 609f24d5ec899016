/** A small seeded generator (Park and Miller's), so that a failure can be replayed from its seed. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = ((seed * 2654435761) % 2147483646) + 1;
  }

  /** From 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.state = (this.state * 48271) % 2147483647;
    return this.state % limit;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** True once in `times`. */
  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  several<T>(most: number, make: () => T): T[] {
    return Array.from({ length: this.below(most + 1) }, make);
  }
}
