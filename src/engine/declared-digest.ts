import type { Definition, FileSummary, ModuleBody } from "../index/file-summary.js";
import type { MemberEdit } from "../resolve/hierarchy.js";
import { cached } from "../source/maps.js";
import { NOWHERE } from "../source/span.js";
import { digestData, type FieldFilter, isSpan } from "./data-digest.js";

const OFFSET_FIELDS: ReadonlySet<string> = new Set(["offset", "within"]);

const withoutPositions: FieldFilter = (key, value) => {
  if (typeof value === "number") return OFFSET_FIELDS.has(key) ? undefined : value;
  // An empty span marks what no one wrote, such as the `untyped` of a bare parameter.
  return isSpan(value) && value.end !== NOWHERE.end ? undefined : value;
};

/**
 * The same for two versions of a file that declare the same things, wherever those stand. They leave out the parts of a
 * summary that only questions about the file itself can read, and those that `followedCallsDigests` covers.
 */
export interface DeclaredDigests {
  /** Of its modules, constants, mixins and the calls in its class bodies: all that a `Hierarchy` may read. */
  readonly hierarchy: string;
  /** Of its methods and variables, and the names that it mentions. */
  readonly members: string;
}

export function declaredDigests(summary: FileSummary): DeclaredDigests {
  const { regions, typeUses, symbols, bodies, globals, foreignVariables, mentions, ...rest } = summary;
  const withoutMembers = bodies.map(({ methods, variables, ...body }) => body);
  const members = [globals, foreignVariables, mentions, bodies.map(({ methods, variables }) => [methods, variables])];
  return {
    hierarchy: digestData([rest, withoutMembers], withoutPositions),
    members: digestData(members, (key, value, owner) => {
      // Here it only counts whether a `def` keeps its calls, and not which they are.
      if (key === "calls" && owner.kind === "def") return value ? true : undefined;
      return withoutPositions(key, value, owner);
    }),
  };
}

/** For two versions of a file whose `hierarchy` digests are the same. */
export function memberEdit(before: FileSummary, file: FileSummary): MemberEdit {
  const changedMethods = file.bodies.map((body, index) => {
    const [old, now] = [digestsByName(before.bodies[index] as ModuleBody), digestsByName(body)];
    return [...new Set([...old.keys(), ...now.keys()])].filter((name) => old.get(name) !== now.get(name));
  });
  return { file, changedMethods };
}

function digestsByName({ methods }: ModuleBody): Map<string, string> {
  const digests = new Map<string, string>();
  for (const method of methods)
    digests.set(method.name, (digests.get(method.name) ?? "") + digestData(method, withoutPositions));
  return digests;
}

interface FileCalls {
  /** The names that the file's module bodies call. */
  readonly called: ReadonlySet<string>;
  /** Its `def`s that keep their `calls`. */
  readonly definitions: readonly Definition[];
}

const callsByFile = new WeakMap<FileSummary, FileCalls>();
const callDigests = new WeakMap<Definition, string>();

function callsIn({ bodies }: FileSummary): FileCalls {
  return {
    called: new Set(bodies.flatMap(({ calls }) => calls.map(({ name }) => name))),
    definitions: bodies
      .flatMap(({ methods }) => methods.filter((each) => each.kind === "def"))
      .filter(({ calls }) => calls),
  };
}

/**
 * The calls inside a `def` declare something only if a module body leads to it, by a call of its name or through other
 * such `def`s. Leaving out the rest spares resolving the whole program after each edit to an ordinary class method.
 */
export function followedCallsDigests(files: readonly FileSummary[]): string[] {
  const all = files.map((file) => cached(callsByFile, file, () => callsIn(file)));
  const definitions = all.flatMap((each) => each.definitions);
  if (definitions.length === 0) return [];
  const followed = new Set<string>();
  for (const { called } of all) for (const name of called) followed.add(name);
  for (let known = -1; known < followed.size;) {
    known = followed.size;
    for (const { name, calls = [] } of definitions)
      if (followed.has(name)) for (const call of calls) followed.add(call.name);
  }
  return definitions.map((each) =>
    followed.has(each.name) ? cached(callDigests, each, () => digestData(each.calls, withoutPositions)) : "",
  );
}
