import type { Type } from "../../types/type.js";
import { closeCycle } from "./close-cycle.js";

/** Each level holds a checker's own recursion through one method, so a few dozen fit the stack with room to spare. */
const MAX_NATIVE_DEPTH = 24;

/** Unwinds a chain of evaluations that has grown too deep for the stack. */
class Suspension extends Error {}

export interface Keyed {
  readonly key: string;
}

/** A query whose cycle, if it is in one, has not closed yet. */
interface Open<Query> {
  readonly query: Query;
  /** Its place in `Solver.open`. */
  readonly index: number;
  /** The earliest open query that it is known to depend on. */
  lowest: number;
  result?: Type;
}

/**
 * Answers queries that ask each other, the same in whatever order they are asked. Cycles are found as in Tarjan's
 * algorithm: a query always sees the others of its own cycle as pending, and every other query's final answer.
 */
export class Solver<Query extends Keyed> {
  private readonly answers = new Map<string, Type>();
  private readonly open: Open<Query>[] = [];
  private readonly openByKey = new Map<string, Open<Query>>();
  /** The chain of askers. After a suspension it is longer than the native stack's share of it. */
  private readonly running: Open<Query>[] = [];
  private depth = 0;

  /** `evaluate` may be cut short by an exception and run again; `recover` answers for one that fails by itself. */
  constructor(
    private readonly evaluate: (query: Query) => Type,
    private readonly recover: (query: Query, error: unknown) => Type,
  ) {}

  answer(query: Query): Type {
    const known = this.answers.get(query.key);
    if (known) return known;
    const asker = this.running.at(-1);
    let entry = this.openByKey.get(query.key);
    if (!entry) {
      entry = this.start(query);
      if (!asker) this.finishAll();
      else if (this.depth >= MAX_NATIVE_DEPTH) throw new Suspension();
      else this.finish(entry);
    }
    const answer = this.answers.get(query.key);
    if (answer) return answer;
    if (asker) asker.lowest = Math.min(asker.lowest, entry.lowest);
    return { kind: "untyped", pending: query.key };
  }

  private start(query: Query): Open<Query> {
    const entry = { query, index: this.open.length, lowest: this.open.length };
    this.open.push(entry);
    this.openByKey.set(query.key, entry);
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
          this.settle(entry, this.recover(entry.query, error));
        }
      }
    }
  }

  private finish(entry: Open<Query>): void {
    this.depth++;
    const result = this.evaluate(entry.query);
    this.depth--;
    this.settle(entry, result);
  }

  private settle(entry: Open<Query>, result: Type): void {
    entry.result = result;
    if (entry.lowest === entry.index) {
      const members = this.open.slice(entry.index);
      const results = new Map(members.map((member) => [member.query.key, member.result ?? result]));
      for (const [key, answer] of members.length > 1 ? closeCycle(results) : results) {
        this.answers.set(key, answer);
        this.openByKey.delete(key);
      }
      this.open.length = entry.index;
    }
    this.running.pop();
  }
}
