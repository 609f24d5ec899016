import type { HookEvent } from "../index/file-summary.js";

// Full names. The top level's constants are `Object`'s, and have no prefix.

/** The ancestors that every object shares. */
export const ROOT_MODULES: ReadonlySet<string> = new Set(["Object", "Kernel", "BasicObject"]);

/** Those, and the ones that every module shares. */
export const SHARED_MODULES: ReadonlySet<string> = new Set([...ROOT_MODULES, "Module", "Class"]);

export function qualify(owner: string | undefined, name: string): string {
  return owner === undefined || owner === "Object" ? name : `${owner}::${name}`;
}

export function ownerOf(fullName: string): string {
  const at = fullName.lastIndexOf("::");
  return at === -1 ? "Object" : fullName.slice(0, at);
}

export function lastSegment(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf(":") + 1);
}

/** A module that an idiom makes, and that no Ruby code can name. */
export function hiddenName(owner: string, purpose: HookEvent | "Struct" | "Data" | "added"): string {
  return `${owner}::(${purpose})`;
}

export function isHidden(name: string): boolean {
  return name.endsWith(")");
}

/** The hidden module of the methods that frameworks add. */
export function isAdded(name: string): boolean {
  return name.endsWith("::(added)");
}

/** Constants of other Rubies. Code that uses them stands behind a test of `RUBY_ENGINE`. */
export const OTHER_RUBIES: ReadonlySet<string> = new Set([
  "JRuby",
  "JRUBY_VERSION",
  "Java",
  "Rubinius",
  "Truffle",
  "TruffleRuby",
]);
