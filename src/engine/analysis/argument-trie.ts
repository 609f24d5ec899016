import type { NodeAddress } from "../../resolve/environment.js";

/** Stands before the parts of an address, so that they cannot be taken for two arguments. */
const ADDRESS = Symbol("address");

/** A table by lists of values, compared by identity. It is far quicker than a table by the lists' texts. */
export class ArgumentTrie<Value> {
  value: Value | undefined;
  /** Most nodes have one child, which then needs no map. */
  private firstKey: unknown;
  private first: ArgumentTrie<Value> | undefined;
  private others: Map<unknown, ArgumentTrie<Value>> | undefined;

  child(key: unknown): ArgumentTrie<Value> {
    if (!this.first) {
      this.firstKey = key;
      return (this.first = new ArgumentTrie());
    }
    if (key === this.firstKey) return this.first;
    this.others ??= new Map();
    let child = this.others.get(key);
    if (!child) this.others.set(key, (child = new ArgumentTrie()));
    return child;
  }

  /** Addresses are made anew each time, so they are compared by their parts. */
  childAt({ file, offset }: NodeAddress): ArgumentTrie<Value> {
    return this.child(ADDRESS).child(file).child(offset);
  }
}
