/** Takes a call, or with no `args` the reading of a property. */
export type Forward = (name: string, args: readonly unknown[]) => unknown;

const FORWARD = Symbol("forward");

interface Forwarder {
  [FORWARD]: Forward;
}

/**
 * Gives a maker of stand-ins for `model`, which hand every use of its members to one function. The members are found by
 * reflection, so that nobody has to remember to list a new one. A `Proxy` would do the same, several times slower.
 */
export function forwardersOf<T extends object>(model: T): (forward: Forward) => T {
  const prototype = {};
  for (let owner: object | null = model; owner && owner !== Object.prototype; owner = Reflect.getPrototypeOf(owner)) {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (name in prototype) continue;
      function call(this: Forwarder, ...args: unknown[]): unknown {
        return this[FORWARD](name, args);
      }
      Object.defineProperty(prototype, name, typeof value === "function" ? { value: call } : { get: call });
    }
  }
  return (forward) => {
    const forwarder = Object.create(prototype) as T & Forwarder;
    forwarder[FORWARD] = forward;
    return forwarder;
  };
}
