import type { Type } from "../../types/type.js";

/** A node has 16 children, so the locals of most bodies fit in one. */
const BITS = 4;
const MASK = (1 << BITS) - 1;

/** Holds types at the bottom of the tree, and other nodes above. It is never changed. */
type Node = readonly (Node | Type | undefined)[];

const EMPTY: Node = [];

/** The number of each key that a table or any of its copies has held. */
interface Slots<Key> {
  readonly byId: Map<string, number>;
  readonly keys: Key[];
}

type Visit<Key> = (key: Key, mine: Type | undefined, theirs: Type | undefined) => void;

function childOf(node: Node, index: number): Node {
  return (node[index] as Node | undefined) ?? EMPTY;
}

function withSlot(node: Node, shift: number, slot: number, type: Type | undefined): Node {
  const index = (slot >> shift) & MASK;
  const copy = node.slice();
  copy[index] = shift === 0 ? type : withSlot(childOf(node, index), shift - BITS, slot, type);
  return copy;
}

/** The same contents in a taller tree. */
function raised(node: Node, from: number, to: number): Node {
  return from >= to || node === EMPTY ? node : raised([node], from + BITS, to);
}

function compare<Key>(
  keys: readonly Key[],
  mine: Node,
  theirs: Node,
  shift: number,
  base: number,
  visit: Visit<Key>,
): void {
  const length = Math.max(mine.length, theirs.length);
  for (let index = 0; index < length; index++) {
    if (mine[index] === theirs[index]) continue;
    const slot = base + (index << shift);
    if (shift > 0) compare(keys, childOf(mine, index), childOf(theirs, index), shift - BITS, slot, visit);
    else visit(keys[slot] as Key, mine[index] as Type | undefined, theirs[index] as Type | undefined);
  }
}

/**
 * Types by key, in a tree whose copies share every node that neither has written to. So a branch costs nothing, and
 * comparing two of them costs as much as they differ, however many locals the body has.
 */
export class TypeTable<Key extends { readonly id: string }> {
  private constructor(
    private readonly slots: Slots<Key>,
    private root: Node,
    private shift: number,
    private count: number,
  ) {}

  static create<Key extends { readonly id: string }>(): TypeTable<Key> {
    return new TypeTable<Key>({ byId: new Map(), keys: [] }, EMPTY, 0, 0);
  }

  get size(): number {
    return this.count;
  }

  copy(): TypeTable<Key> {
    return new TypeTable(this.slots, this.root, this.shift, this.count);
  }

  emptyCopy(): TypeTable<Key> {
    return new TypeTable(this.slots, EMPTY, 0, 0);
  }

  get(key: Key): Type | undefined {
    const slot = this.count === 0 ? undefined : this.slots.byId.get(key.id);
    return slot === undefined ? undefined : this.at(slot);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  /** Without a type, removes the key. */
  set(key: Key, type: Type | undefined): void {
    const { byId, keys } = this.slots;
    let slot = byId.get(key.id);
    const before = slot === undefined ? undefined : this.at(slot);
    if (before === type) return;
    if (slot === undefined) byId.set(key.id, (slot = keys.push(key) - 1));
    // A fact may carry more than its id tells, and the latest is the one that holds.
    else keys[slot] = key;
    for (; slot >> this.shift > MASK; this.shift += BITS) this.root = [this.root];
    this.count += (type ? 1 : 0) - (before ? 1 : 0);
    this.root = this.count === 0 ? EMPTY : withSlot(this.root, this.shift, slot, type);
  }

  /** `visit` may write to the table, and sees it as it was. */
  forEach(visit: (key: Key, type: Type) => void): void {
    compare(this.slots.keys, this.root, EMPTY, this.shift, 0, visit as Visit<Key>);
  }

  /** Visits the keys whose types are not the same object. Both tables must be copies of one. */
  forEachDifference(other: TypeTable<Key>, visit: Visit<Key>): void {
    if (this.root === other.root) return;
    const shift = Math.max(this.shift, other.shift);
    const mine = raised(this.root, this.shift, shift);
    compare(this.slots.keys, mine, raised(other.root, other.shift, shift), shift, 0, visit);
  }

  private at(slot: number): Type | undefined {
    if (slot >> this.shift > MASK) return undefined;
    let node = this.root;
    for (let shift = this.shift; shift > 0; shift -= BITS) node = childOf(node, (slot >> shift) & MASK);
    return node[slot & MASK] as Type | undefined;
  }
}
