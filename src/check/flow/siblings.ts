// After `status, value = result`, a test of `status` tells which tuple it was, and so what `value` is.

import type { Environment } from "../../resolve/environment.js";
import { membersOf, NIL, union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { alternatives } from "../relations/alternatives.js";
import { type Filter, filterType } from "../relations/filters.js";
import { isSubtype } from "../relations/subtype.js";
import { hardenNil } from "../relations/widen.js";
import type { Flow } from "./flow.js";
import { isLocalKey, type Reference, siblingsKey } from "./keys.js";

export function linkSiblings(environment: Environment, flow: Flow, keys: readonly Reference[], whole: Type): void {
  const tuples = keys.length > 1 ? alternatives(environment, whole) : [];
  if (tuples.length < 2 || !tuples.every(({ kind }) => kind === "tuple" || kind === "nil")) return;
  flow.narrowed.set(siblingsKey(keys), union(tuples));
}

export function narrowSiblings(environment: Environment, flow: Flow, tested: Reference, filter: Filter): void {
  flow.narrowed.forEach((link, tuples) => {
    if (link.kind !== "siblings" || !link.parts.includes(tested)) return;
    const keys = link.parts;
    const partOf = (tuple: Type, key: Reference): Type =>
      tuple.kind === "tuple" ? (tuple.elements[keys.indexOf(key)] ?? NIL) : tuple;
    const left = membersOf(tuples).filter(
      (tuple) => filterType(environment, partOf(tuple, tested), filter).kind !== "bot",
    );
    if (left.length === 0) return;
    flow.narrowed.set(link, union(left));
    for (const key of keys.filter(isLocalKey)) {
      const known = flow.locals.get(key);
      const possible = union(left.map((tuple) => partOf(tuple, key)));
      if (known && key !== tested && isSubtype(environment, possible, hardenNil(known))) flow.locals.set(key, possible);
    }
  });
}
