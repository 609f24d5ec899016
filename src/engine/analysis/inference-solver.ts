import type { Type } from "../../types/type.js";
import { closeCycle } from "./close-cycle.js";

/** Each level holds a checker's own recursion through one method, so a few dozen fit the stack with room to spare. */
const MAX_NATIVE_DEPTH = 24;

/** Unwinds a chain of evaluations that has grown too deep for the stack. */
class Suspension extends Error {}

/** A query whose cycle, if it is in one, has not closed yet. */
interface Open {
  readonly key: string;
  /** Its place in `InferenceSolver.open`. */
  readonly index: number;
  /** The earliest open query that it is known to depend on. */
  lowest: number;
  result?: Type;
}

/**
 * Answers queries that ask each other, the same in whatever order they are asked. Cycles are found as in Tarjan's
 * algorithm: a query always sees the others of its own cycle as pending, and every other query's final answer.
 */
export class InferenceSolver {
  private readonly answers = new Map<string, Type>();
  private readonly open: Open[] = [];
  private readonly openByKey = new Map<string, Open>();
  /** The chain of askers. After a suspension it is longer than the native stack's share of it. */
  private readonly running: Open[] = [];
  private depth = 0;

  /**
   * `evaluate` may be cut short by an exception and run again. `recover` answers for a query that fails by itself.
   * The queries of a cycle are taken in the order of their labels.
   */
  constructor(
    private readonly evaluate: (key: string) => Type,
    private readonly recover: (key: string, error: unknown) => Type,
    private readonly labelOf: (key: string) => string = (key) => key,
  ) {}

  answer(key: string): Type {
    const known = this.answers.get(key);
    if (known) return known;
    const asker = this.running.at(-1);
    let entry = this.openByKey.get(key);
    if (!entry) {
      entry = this.start(key);
      if (!asker) this.finishAll();
      else if (this.depth >= MAX_NATIVE_DEPTH) throw new Suspension();
      else this.finish(entry);
    }
    const answer = this.answers.get(key);
    if (answer) return answer;
    if (asker) asker.lowest = Math.min(asker.lowest, entry.lowest);
    return { kind: "untyped", pending: key };
  }

  private start(key: string): Open {
    const entry = { key, index: this.open.length, lowest: this.open.length };
    this.open.push(entry);
    this.openByKey.set(key, entry);
    this.running.push(entry);
    return entry;
  }

  /** Takes up the innermost query on an empty stack, then each asker again: what they asked before is remembered. */
  private finishAll(): void {
    for (let entry = this.running.at(-1); entry; entry = this.running.at(-1)) {
      this.depth = 0;
      try {
        this.finish(entry);
      } catch (error) {
        // An inner query is tried again, since it may only have lacked stack.
        if (!(error instanceof Suspension) && this.running.at(-1) === entry) {
          this.settle(entry, this.recover(entry.key, error));
        }
      }
    }
  }

  private finish(entry: Open): void {
    this.depth++;
    const result = this.evaluate(entry.key);
    this.depth--;
    this.settle(entry, result);
  }

  private settle(entry: Open, result: Type): void {
    entry.result = result;
    if (entry.lowest === entry.index) {
      const results = this.open.slice(entry.index).map((member) => [member.key, member.result ?? result] as const);
      for (const [key, answer] of results.length > 1 ? closeCycle(this.inOrder(results)) : results) {
        this.answers.set(key, answer);
        this.openByKey.delete(key);
      }
      this.open.length = entry.index;
    }
    this.running.pop();
  }

  /** The order of a union's members must not depend on where the cycle was entered. */
  private inOrder(results: readonly (readonly [key: string, result: Type])[]): Map<string, Type> {
    const labelled = results.map((entry) => ({ entry, label: `${this.labelOf(entry[0])}\0${entry[0]}` }));
    return new Map(labelled.sort((a, b) => (a.label < b.label ? -1 : 1)).map(({ entry }) => entry));
  }
}
