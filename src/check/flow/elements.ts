import * as ruby from "../../frontend/ruby/nodes.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import type { Type } from "../../types/type.js";
import { traitsOn } from "../calls/traits.js";
import type { Checker } from "../checker.js";
import { alternatives, hasUntyped } from "../relations/alternatives.js";
import { type Filter, filterType, typeTest } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { widenLiterals } from "../relations/widen.js";
import type { Flow } from "./flow.js";
import { collectionKey, type Reference } from "./keys.js";
import { narrow } from "./narrowing.js";
import { contentsOf, referenceKey } from "./references.js";

// After `names.all?(String)` or `names.compact!`, the elements are known better than the collection's type says.
// The variable keeps its own type, since it may be added to again.

/** Applies what is true of every element. Each expression in `[a, b]` is narrowed by itself. */
export function narrowElements(checker: Checker, flow: Flow, collection: ruby.Node | null, filter: Filter): void {
  const { environment } = checker;
  const inner = collection && unwrapped(collection);
  if (inner instanceof ruby.ArrayNode) {
    for (const element of inner.elements)
      if (!(element instanceof ruby.SplatNode)) narrow(checker, flow, element, filter);
    return;
  }
  if (
    inner instanceof ruby.CallNode &&
    inner.name === "values" &&
    viewAs(environment, checker.typeSeen(inner.receiver), "Hash")
  )
    return narrowElements(checker, flow, inner.receiver, filter);
  const key = inner && referenceKey(checker, inner);
  const [only, other] = alternatives(environment, checker.typeSeen(inner)).filter(({ kind }) => kind !== "nil");
  const before = only && !other ? contentsOf(checker, only) : undefined;
  const after = before && filterType(environment, before, filter);
  if (!key || !after || after === before || after.kind === "bot") return;
  flow.narrowed.set(collectionKey("elements", key), after);
  checker.hasNarrowedElements = true;
}

/** Before a call is checked, ends what was known of the elements of any collection that it adds to. */
export function releaseElements(checker: Checker, last: ruby.Node): void {
  if (!checker.hasNarrowedElements) return;
  for (let node = last; "receiver" in node && node.receiver; node = node.receiver) {
    const key = referenceKey(checker, node.receiver);
    if (key && checker.flow.narrowed.size > 0 && (!(node instanceof ruby.CallNode) || adds(checker, node.name)))
      forgetElements(checker.flow, key);
  }
}

function forgetElements(flow: Flow, collection: Reference): void {
  const { id } = collectionKey("elements", collection);
  flow.forget((fact) => (fact.kind === "implied" ? fact.subject : fact).id === id);
}

/** After `map!`, a collection of a written type holds only what the block gave. */
export function replaceElements(checker: Checker, collection: ruby.Node | null, given: Type): void {
  const key = referenceKey(checker, collection);
  if (!key) return;
  const wasNarrowed = checker.flow.narrowed.has(collectionKey("elements", key));
  forgetElements(checker.flow, key);
  const type = checker.typeSeen(collection);
  if (hasUntyped(given) || type.kind !== "instance" || (type.growable && !wasNarrowed)) return;
  const element = widenLiterals(given);
  if (wasNarrowed && element.kind !== "bot") checker.flow.narrowed.set(collectionKey("elements", key), element);
  else narrowElements(checker, checker.flow, collection, typeTest(checker.environment, element).passed);
}

/** `map!` reads the elements first, so `replaceElements` deals with it. */
function adds({ environment }: Checker, method: string): boolean {
  const collections = ["Array", "Set", "Hash"].map((name): Type => ({ kind: "instance", name, args: [] }));
  return collections.some((each) => {
    const traits = traitsOn(environment, each, method);
    return traits.includes("adds") && !traits.includes("maps-in-place");
  });
}
