import type { ModuleBody } from "../index/file-summary.js";
import { patternsFor, stemOf, tellingPatternsFor } from "../index/mentions.js";
import type { LibraryFile, LibrarySources } from "./library-sources.js";

/** What is known of a module apart from libraries' source. */
export interface Described {
  /** It is Ruby's own, and needs no `require`. */
  isCore(name: string): boolean;
  hasSignatures(name: string): boolean;
}

function withoutOpenings(body: ModuleBody): ModuleBody {
  return { ...body, openings: [], calledNames: [], singletonCalledNames: [] };
}

/** The bodies of a library's file, less what must not count for the program that uses it. */
export function bodiesInEffect(
  { summary, placements, isLoaded, isDescribed, isStub }: LibraryFile,
  known: Described,
): ModuleBody[] {
  return summary.bodies.map((body, index) => {
    const { name } = placements[index] ?? {};
    if (name === undefined) return body;
    // Gems keep their additions to core classes in files that must be asked for.
    if (!isLoaded && known.isCore(name)) return { ...withoutOpenings(body), methods: [], mixins: [] };
    // Stubs may name modules that they do not declare, and a missing one must not leave `Array` unchecked.
    if (isStub && known.isCore(name))
      return { ...withoutOpenings(body), mixins: body.mixins.map((each) => ({ ...each, optional: true })) };
    // One gem must not leave `String` or `Object` unchecked. See `computesMethodsOf` for what stands in.
    return known.isCore(name) || (isDescribed && known.hasSignatures(name)) ? withoutOpenings(body) : body;
  });
}

/** Whether a file may add methods to a module under names that it computes. */
export function computesMethodsOf(module: string, { summary, placements, isLoaded }: LibraryFile): boolean {
  // A test such as `method_defined?` defines nothing.
  const computes = ({ openings, calledNames, singletonCalledNames }: ModuleBody, index: number): boolean =>
    placements[index]?.name === module &&
    (openings.length > 0 || [...calledNames, ...singletonCalledNames].some((name) => !name.endsWith("?")));
  return isLoaded && summary.bodies.some(computes);
}

/** Ruby calls these by itself, so a guess that a class has one would let it pass for another: a Range for an index. */
const CONVERSION = /^(to_(a|ary|hash|int|io|path|proc|str|sym)|coerce)$/;

/** Whether some library may attach a method of this name to a class, in a way that cannot be followed. */
export function isAttachable(sources: LibrarySources, method: string, among?: ReadonlySet<string>): boolean {
  if (CONVERSION.test(method)) return false;
  const stem = stemOf(method);
  const patterns = [...patternsFor(stem)];
  for (const { library, attachable } of sources.methodNames()) {
    if (among && !among.has(library ?? "")) continue;
    if (attachable.has(stem) || patterns.some((parts) => parts.every((part) => attachable.has(part)))) return true;
  }
  return false;
}

/** Whether some library computes names that begin or end like this, as `"current_#{scope}"` does. */
export function fitsLibraryPattern(sources: LibrarySources, method: string): boolean {
  const patterns = tellingPatternsFor(method);
  return [...sources.methodNames()].some(({ attachable }) => patterns.some((each) => attachable.has(each)));
}
