import type { Environment } from "../../declarations/environment.js";
import { IMPLICIT_NIL, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import { join } from "../relations/join.js";

/**
 * `exited` follows a `return` or `raise`. `ruledOut` is code that the types say cannot run, such as a defensive
 * check: it is still checked, but has no say where it meets live code.
 */
export type Reach = "live" | "ruledOut" | "exited";

const RANKS: Record<Reach, number> = { live: 2, ruledOut: 1, exited: 0 };

/** Of the ways into one point, those that count. */
export function mostReachable<Way extends { readonly flow: Flow }>(ways: readonly Way[]): readonly Way[] {
  const best = ways.reduce((rank, { flow }) => Math.max(rank, RANKS[flow.reach]), 0);
  return ways.filter(({ flow }) => RANKS[flow.reach] === best);
}

const EMPTY = new Map<string, Type>();

/** A map that is copied only when one of its sharers writes to it. */
class SharedMap {
  constructor(
    private map = EMPTY,
    private isShared = true,
  ) {}

  get entries(): ReadonlyMap<string, Type> {
    return this.map;
  }

  copy(): SharedMap {
    this.isShared = true;
    return new SharedMap(this.map, true);
  }

  set(key: string, type: Type | undefined): void {
    if (this.map.get(key) === type) return;
    if (this.isShared) this.map = new Map(this.map);
    this.isShared = false;
    if (type) this.map.set(key, type);
    else this.map.delete(key);
  }
}

function joinWays(environment: Environment, left: Type, right: Type): Type {
  if (left === right) return left;
  // What a test found out about an untyped value ends with the test.
  return left.kind === "untyped" ? left : right.kind === "untyped" ? right : join(environment, [left, right]);
}

/** What is known at one point of a body: the types of its locals, and what tests have shown of other references. */
export class Flow {
  constructor(
    public reach: Reach = "live",
    readonly locals = new SharedMap(),
    readonly narrowed = new SharedMap(),
  ) {}

  static merge(environment: Environment, flows: readonly Flow[]): Flow {
    let best = 0;
    for (const { reach } of flows) best = Math.max(best, RANKS[reach]);
    let merged: Flow | undefined;
    for (const flow of flows) {
      if (RANKS[flow.reach] !== best) continue;
      if (merged) merged.include(environment, flow);
      else merged = flow.copy();
    }
    return merged ?? new Flow("exited");
  }

  copy(): Flow {
    return new Flow(this.reach, this.locals.copy(), this.narrowed.copy());
  }

  ruleOut(): void {
    if (this.reach === "live") this.reach = "ruledOut";
  }

  /** Ends what was known of every reference that passes the test. */
  forget(test: (key: string, type: Type) => boolean): void {
    if (this.narrowed.entries.size === 0) return;
    for (const [key, type] of this.narrowed.entries) if (test(key, type)) this.narrowed.set(key, undefined);
  }

  /** Takes in the state at the end of a loop's body, and says whether the body must be looked at again. */
  absorb(environment: Environment, back: Flow, giveUp: boolean): boolean {
    if (RANKS[back.reach] < RANKS[this.reach]) return false;
    let changed = false;
    for (const [mine, theirs] of [
      [this.locals, back.locals],
      [this.narrowed, back.narrowed],
    ] as const) {
      if (mine.entries === theirs.entries) continue;
      for (const [key, type] of mine.entries) {
        const other = theirs.entries.get(key);
        const joined = other && joinWays(environment, type, other);
        if (joined && keyOf(joined) === keyOf(type)) continue;
        mine.set(key, giveUp ? UNTYPED : joined);
        changed = true;
      }
    }
    return changed;
  }

  /** Adds the locals that only `other` has assigned. */
  adoptLocals(environment: Environment, other: Flow): void {
    for (const [key, type] of other.locals.entries) {
      if (!this.locals.entries.has(key)) this.locals.set(key, join(environment, [type, IMPLICIT_NIL]));
    }
  }

  // A local that one way leaves unassigned is nil, but its uses are mostly guarded by the same condition.
  private include(environment: Environment, other: Flow): void {
    if (this.locals.entries !== other.locals.entries) {
      for (const [key, type] of this.locals.entries) {
        this.locals.set(key, joinWays(environment, type, other.locals.entries.get(key) ?? IMPLICIT_NIL));
      }
      this.adoptLocals(environment, other);
    }
    if (this.narrowed.entries === other.narrowed.entries) return;
    for (const [key, type] of this.narrowed.entries) {
      const theirs = other.narrowed.entries.get(key);
      this.narrowed.set(key, theirs && joinWays(environment, type, theirs));
    }
  }
}
