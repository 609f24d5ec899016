import { membersOf, union, UNTYPED } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import { isContextual, mapType, someType } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";

/** A wider union tells a reader nothing, and passing it round a large cycle takes quadratic time. */
const MAX_MEMBERS = 32;

export function pendingKeyOf(type: Type): string | undefined {
  return type.kind === "untyped" ? type.pending : undefined;
}

/**
 * The members of a result that are not just another query's answer. What is only derived from a pending answer, and so
 * has an empty key, becomes `untyped`; so does a pending part inside a member.
 */
export function settledMembers(type: Type): Type[] {
  return membersOf(type)
    .filter((member) => !pendingKeyOf(member))
    .map((member) => mapType(member, (part) => (pendingKeyOf(part) === undefined ? undefined : UNTYPED)));
}

/** The final answers of a cycle's queries: one that passes on another's answer gets all of that one's members. */
export function closeCycle(results: ReadonlyMap<string, Type>): Map<string, Type> {
  const members = new Map<string, Map<string, Type>>();
  const passers = new Map<string, string[]>([...results.keys()].map((key) => [key, []]));
  const news: [key: string, member: Type][] = [];
  const add = (key: string, offered: Type): void => {
    const known = members.get(key) ?? new Map<string, Type>();
    const member = known.size < MAX_MEMBERS || known.has(keyOf(offered)) ? offered : UNTYPED;
    if (known.has(keyOf(member))) return;
    members.set(key, known.set(keyOf(member), member));
    news.push([key, member]);
  };
  for (const [key, result] of results) {
    for (const member of settledMembers(result)) add(key, member);
    for (const member of membersOf(result)) passers.get(pendingKeyOf(member) ?? "")?.push(key);
  }
  for (const [key, member] of news) {
    const passed = someType(member, isContextual) ? UNTYPED : member;
    for (const passer of passers.get(key) ?? []) add(passer, passed);
  }
  return new Map(
    [...results].map(([key, result]) => {
      const found = members.get(key);
      if (found && found.size > MAX_MEMBERS) return [key, UNTYPED];
      return [key, found ? union([...found.values()]) : result.kind === "bot" ? result : UNTYPED];
    }),
  );
}
