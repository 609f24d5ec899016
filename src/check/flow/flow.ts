import type { Environment } from "../../resolve/environment.js";
import { IMPLICIT_NIL, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import { join } from "../relations/join.js";
import { type FlowKey, isLocalKey, isReference, type LocalReference, type Reference } from "./keys.js";
import { TypeTable } from "./type-table.js";

/**
 * `exited` follows a `return` or `raise`. `ruledOut` is code that the types say cannot run, such as a defensive
 * check: it is still checked, but its types are ignored where it joins live code.
 */
export type Reach = "live" | "ruledOut" | "exited";

const RANKS: Record<Reach, number> = { live: 2, ruledOut: 1, exited: 0 };

/** Of the ways into one point, those that count. */
export function mostReachable<Edge extends { readonly flow: Flow }>(edges: readonly Edge[]): readonly Edge[] {
  const best = edges.reduce((rank, { flow }) => Math.max(rank, RANKS[flow.reach]), 0);
  return edges.filter(({ flow }) => RANKS[flow.reach] === best);
}

function joinEdgeTypes(environment: Environment, left: Type, right: Type): Type {
  if (left === right) return left;
  // What a test found out about an untyped value ends with the test.
  return left.kind === "untyped" ? left : right.kind === "untyped" ? right : join(environment, [left, right]);
}

/** What is known at one point of a body: the types of its locals, and what tests have shown of other references. */
export class Flow {
  constructor(
    public reach: Reach = "live",
    readonly locals = TypeTable.create<LocalReference>(),
    readonly narrowed = TypeTable.create<FlowKey>(),
  ) {}

  /** The state where some flows of this one's body meet. */
  mergeOf(environment: Environment, flows: readonly Flow[]): Flow {
    let best = 0;
    for (const { reach } of flows) best = Math.max(best, RANKS[reach]);
    let merged: Flow | undefined;
    let previous: Flow | undefined;
    for (const flow of flows) {
      if (RANKS[flow.reach] !== best) continue;
      if (merged && previous) merged.include(environment, flow, previous);
      else merged = flow.copy();
      previous = flow;
    }
    return merged ?? new Flow("exited", this.locals.emptyCopy(), this.narrowed.emptyCopy());
  }

  copy(): Flow {
    return new Flow(this.reach, this.locals.copy(), this.narrowed.copy());
  }

  /** The type of a local, or what a test or assignment has shown of another reference. */
  known(key: Reference): Type | undefined {
    return isLocalKey(key) ? this.locals.get(key) : this.narrowed.get(key);
  }

  /** Takes over what is known in a flow that went on from this one. */
  adopt(other: Flow): void {
    this.reach = other.reach;
    this.locals.forEachDifference(other.locals, (key, _, type) => this.locals.set(key, type));
    this.narrowed.forEachDifference(other.narrowed, (key, _, type) => this.narrowed.set(key, type));
  }

  ruleOut(): void {
    if (this.reach === "live") this.reach = "ruledOut";
  }

  /** Ends what was known of every reference that passes the test. */
  forget(test: (key: FlowKey, type: Type) => boolean): void {
    if (this.narrowed.size === 0) return;
    this.narrowed.forEach((key, type) => {
      if (test(key, type)) this.narrowed.set(key, undefined);
    });
  }

  /** Takes in the state at the end of a loop's body, and says whether the body must be looked at again. */
  absorb(environment: Environment, back: Flow, giveUp: boolean): boolean {
    if (RANKS[back.reach] < RANKS[this.reach]) return false;
    let changed = false;
    const widen = <Key extends FlowKey>(mine: TypeTable<Key>, theirs: TypeTable<Key>): void =>
      mine.forEachDifference(theirs, (key, type, other) => {
        if (!type) return;
        const joined = other && joinEdgeTypes(environment, type, other);
        if (joined && keyOf(joined) === keyOf(type)) return;
        mine.set(key, giveUp && isReference(key) ? UNTYPED : joined);
        changed = true;
      });
    widen(this.locals, back.locals);
    widen(this.narrowed, back.narrowed);
    return changed;
  }

  /** Adds the locals that only `other` has assigned. */
  adoptLocals(environment: Environment, other: Flow): void {
    this.locals.forEachDifference(other.locals, (key, mine, theirs) => {
      if (!mine && theirs) this.locals.set(key, join(environment, [theirs, IMPLICIT_NIL]));
    });
  }

  /** Whatever `other` shares with `included` is here already, and neighbouring ways differ little. */
  private include(environment: Environment, other: Flow, included: Flow): void {
    const { locals, narrowed } = this;
    // A local that one way leaves unassigned is nil, but its uses are mostly guarded by the same condition.
    other.locals.forEachDifference(included.locals, (key, theirs = IMPLICIT_NIL) => {
      const mine = locals.get(key);
      locals.set(key, mine ? joinEdgeTypes(environment, mine, theirs) : join(environment, [theirs, IMPLICIT_NIL]));
    });
    if (narrowed.size === 0) return;
    other.narrowed.forEachDifference(included.narrowed, (key, theirs) => {
      const mine = narrowed.get(key);
      if (mine) narrowed.set(key, theirs && joinEdgeTypes(environment, mine, theirs));
    });
  }
}
