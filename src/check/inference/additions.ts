import type { Environment } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { namesakeHasTrait } from "../calls/traits.js";
import { asMixedContent } from "../relations/contents.js";
import { asCollection, join } from "../relations/join.js";
import { widenLiterals } from "../relations/widen.js";

// What an instance variable's undeclared collection holds, from the calls that add to it.

/** An element, or a key and a value. Nothing for a call that cannot be followed. */
export type Addition = readonly Type[] | undefined;

/** The element, or the key and the value, that a call or index assignment adds. */
export function addedBy(environment: Environment, node: ruby.Node): readonly ruby.Node[] | undefined {
  const isIndexed = node instanceof ruby.IndexOrWriteNode;
  if (!isIndexed && !(node instanceof ruby.CallNode)) return undefined;
  const parts = isIndexed ? [...argumentNodes(node), node.value] : argumentNodes(node);
  const stores = isIndexed || namesakeHasTrait(environment, node.name, "stores");
  return stores && !parts.some((part) => part instanceof ruby.SplatNode) ? parts : undefined;
}

export function withAdditions(environment: Environment, type: Type, additions: () => readonly Addition[]): Type {
  // A hash literal with fields stays a record.
  const isLiteral = (type.kind === "tuple" || (type.kind === "record" && type.fields.length === 0)) && type.fresh;
  const collection = isLiteral ? asCollection(environment, type) : type;
  if (collection.kind !== "instance" || !collection.growable || collection.frozen) return type;
  if (!["Array", "Set", "Hash"].includes(collection.name) || additions().length === 0) return type;
  const args = collection.args.map((held, index) => {
    const added = additions().map((each) => (each?.length === collection.args.length && each[index]) || UNTYPED);
    return asMixedContent(environment, widenLiterals(join(environment, [held, ...added])));
  });
  return { ...collection, args };
}
