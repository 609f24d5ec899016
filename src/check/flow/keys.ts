import type { Type } from "../../types/type.js";

// What a `Flow` can know something about. Each key lists the references that it rests on, so that assigning to one
// of those ends the knowledge.

interface Keyed {
  /** Equal for two keys exactly when they mean the same. */
  readonly id: string;
  readonly parts: readonly Reference[];
}

export interface LocalReference extends Keyed {
  readonly kind: "local";
  readonly name: string;
}

/** An expression that names the same value each time: a variable, a constant, or a reader or index on one. */
export type Reference =
  | LocalReference
  | (Keyed & { readonly kind: "self" | "constant" | "index" })
  /** An instance, class or global variable; the name has its sigil. */
  | (Keyed & { readonly kind: "variable"; readonly name: string })
  | (Keyed & { readonly kind: "reader"; readonly receiver: Reference; readonly name: string });

/** One call between a source and the value that was taken from it. */
export interface Step {
  /** It is made with `&.`. */
  readonly safe: boolean;
  /** For a call on a union, what each member returned, by the member's key. */
  readonly results: ReadonlyMap<string, Type> | undefined;
}

/** Knowledge that is more than a reference's type. Each says what its type in the table means. */
export type Fact =
  /** The collection is not empty. The type means nothing. */
  | (Keyed & { readonly kind: "filled" })
  /** The type is that of the collection's elements, until it is added to. */
  | (Keyed & { readonly kind: "elements" })
  /** The local holds a test's result. The type is the subject's wherever the local is that way. */
  | (Keyed & {
      readonly kind: "implied";
      readonly local: Reference;
      readonly when: "truthy" | "falsy";
      readonly subject: FlowKey;
    })
  /** The local was read from the source by these steps, the last one first. The type is the source's at that time. */
  | (Keyed & {
      readonly kind: "origin";
      readonly local: Reference;
      readonly source: Reference;
      readonly steps: readonly Step[];
    })
  /** The locals in `parts` were taken from one tuple. The type is the tuples that it may have been. */
  | (Keyed & { readonly kind: "siblings" })
  /** The local holds the lambda that ends at this offset. The type means nothing. */
  | (Keyed & { readonly kind: "closure"; readonly local: Reference; readonly offset: number });

export type FlowKey = Reference | Fact;

const NO_PARTS: readonly Reference[] = [];

export const SELF_KEY: Reference = { kind: "self", id: "self", parts: NO_PARTS };

/** `level` counts the blocks around the local's scope. */
export function localKey(name: string, level: number): LocalReference {
  return { kind: "local", id: `${name}/${level}`, parts: NO_PARTS, name };
}

export function variableKey(name: string): Reference {
  return { kind: "variable", id: name, parts: NO_PARTS, name };
}

export function constantKey(name: string, owner?: Reference): Reference {
  return { kind: "constant", id: owner ? `${owner.id}::${name}` : name, parts: owner ? [owner] : NO_PARTS };
}

export function readerKey(receiver: Reference, name: string): Reference {
  return { kind: "reader", id: `${receiver.id}.${name}`, parts: [receiver], receiver, name };
}

/** A literal index is given by its `literalKey`. */
export function indexKey(receiver: Reference, index: Reference | string): Reference {
  return typeof index === "string"
    ? { kind: "index", id: `${receiver.id}[=${index}]`, parts: [receiver] }
    : { kind: "index", id: `${receiver.id}[${index.id}]`, parts: [receiver, index] };
}

function keyed(label: string, parts: readonly Reference[]): Keyed {
  return { id: `${label}(${parts.map(({ id }) => id).join()})`, parts };
}

export function collectionKey(kind: "filled" | "elements", collection: Reference): Fact {
  return { kind, ...keyed(kind, [collection]) };
}

export function impliedKey(local: Reference, when: "truthy" | "falsy", subject: FlowKey): Fact {
  const parts = [local, ...(isReference(subject) ? [subject] : subject.parts)];
  return { kind: "implied", id: `${when}(${local.id},${subject.id})`, parts, local, when, subject };
}

/** `offset` is that of the assignment, since another may take other steps. */
export function originKey(local: Reference, source: Reference, steps: readonly Step[], offset: number): Fact {
  return { kind: "origin", ...keyed(`origin ${offset}`, [local, source]), local, source, steps };
}

export function siblingsKey(locals: readonly Reference[]): Fact {
  return { kind: "siblings", ...keyed("siblings", locals) };
}

export function closureKey(local: Reference, offset: number): Fact {
  return { kind: "closure", ...keyed(`closure ${offset}`, [local]), local, offset };
}

const REFERENCE_KINDS = new Set<FlowKey["kind"]>(["local", "self", "constant", "index", "variable", "reader"]);

export function isReference(key: FlowKey): key is Reference {
  return REFERENCE_KINDS.has(key.kind);
}

export function isLocalKey(key: FlowKey): key is LocalReference {
  return key.kind === "local";
}

/** Whether the key, or anything that it rests on, passes the test. */
function restsOn(key: FlowKey, test: (part: FlowKey) => boolean): boolean {
  return test(key) || key.parts.some((part) => restsOn(part, test));
}

export function mentions(key: FlowKey, reference: Reference): boolean {
  return key.id === reference.id || key.parts.some((part) => mentions(part, reference));
}

/** Whether it means something else under another `self`. */
export function isAboutSelf(key: FlowKey): boolean {
  return restsOn(key, (part) => part.kind === "self" || (part.kind === "variable" && /^@[^@]/.test(part.name)));
}
