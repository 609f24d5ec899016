import { membersOf, union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { mapType, someType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";

/** These mean something else in another method. */
const CONTEXTUAL_KINDS: readonly Type["kind"][] = ["self", "instanceOfSelf", "classOfSelf", "variable"];

export function pendingKeyOf(type: Type): string | undefined {
  return type.kind === "untyped" ? type.pending : undefined;
}

/** The members of a result that are not just another query's answer. A pending part inside one becomes `untyped`. */
export function settledMembers(type: Type): Type[] {
  return membersOf(type)
    .filter((member) => pendingKeyOf(member) === undefined)
    .map((member) => mapType(member, (part) => (pendingKeyOf(part) === undefined ? undefined : UNTYPED)));
}

/** The final answers of a cycle's queries: one that passes on another's answer gets all of that one's members. */
export function closeCycle(results: ReadonlyMap<string, Type>): Map<string, Type> {
  const members = new Map<string, Map<string, Type>>();
  const passers = new Map<string, string[]>([...results.keys()].map((key) => [key, []]));
  const news: [key: string, member: Type][] = [];
  const add = (key: string, member: Type): void => {
    const known = members.get(key) ?? new Map<string, Type>();
    if (known.has(keyOf(member))) return;
    members.set(key, known.set(keyOf(member), member));
    news.push([key, member]);
  };
  // Sorted, so that the order of a union's members does not depend on where the cycle was entered.
  for (const [key, result] of [...results].sort(([a], [b]) => (a < b ? -1 : 1))) {
    for (const member of settledMembers(result)) add(key, member);
    for (const member of membersOf(result)) passers.get(pendingKeyOf(member) ?? "")?.push(key);
  }
  for (const [key, member] of news) {
    const passed = someType(member, ({ kind }) => CONTEXTUAL_KINDS.includes(kind)) ? UNTYPED : member;
    for (const passer of passers.get(key) ?? []) add(passer, passed);
  }
  return new Map(
    [...results].map(([key, result]) => {
      const found = members.get(key);
      return [key, found ? union([...found.values()]) : result.kind === "bot" ? result : UNTYPED];
    }),
  );
}
