import { Hasher } from "../source/digest.js";
import { cached } from "../source/maps.js";
import type { Span } from "../source/span.js";

export type Fields = Readonly<Record<string, unknown>>;

/** Gives what to hash in place of a field's value. `undefined` leaves the field out. */
export type FieldFilter = (key: string, value: unknown, owner: Fields) => unknown;

const identities = new WeakMap<object, string>();

export function isPlainObject(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function isSpan(value: unknown): value is Span {
  return isPlainObject(value) && typeof value.start === "number" && typeof value.end === "number" && !("kind" in value);
}

/**
 * The same for equal data, in any process. An object with a `fingerprint` counts as that text. Whatever cannot be
 * looked into, such as a function, counts by its identity: it never matches across processes, so it costs only time.
 */
export function digestData(value: unknown, filter?: FieldFilter): string {
  const hasher = new Hasher();
  addData(hasher, value, filter);
  return hasher.digest();
}

function addData(hasher: Hasher, value: unknown, filter: FieldFilter | undefined): void {
  if (typeof value === "string") {
    hasher.addText(value);
  } else if (value === null || (typeof value !== "object" && typeof value !== "function")) {
    hasher.addText("\0").addText(String(value));
  } else if (Array.isArray(value) || value instanceof Map || value instanceof Set) {
    hasher.addText("\0[");
    for (const item of value as Iterable<unknown>) addData(hasher, item, filter);
    hasher.addText("\0]");
  } else if ("fingerprint" in value && typeof value.fingerprint === "string") {
    hasher.addText(value.fingerprint);
  } else if (isPlainObject(value)) {
    hasher.addText("\0{");
    for (const key in value) {
      const field = filter ? filter(key, value[key], value) : value[key];
      if (field !== undefined) addData(hasher.addText(key), field, filter);
    }
    hasher.addText("\0}");
  } else {
    hasher.addText(cached(identities, value, () => `${Math.random()} ${Math.random()}`));
  }
}
