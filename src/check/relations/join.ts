import type { Environment } from "../../resolve/environment.js";
import { pushTo } from "../../source/maps.js";
import { growable, instance, membersOf, union } from "../../types/construct.js";
import { literalKey } from "../../types/key.js";
import { withoutPresentReaders } from "../../types/present-readers.js";
import type { InstanceType, RecordField, RecordType, TupleType, Type } from "../../types/type.js";

/** More literals of one class than this are data, not a set of choices. */
const MAX_LITERALS = 24;
/** More array or hash literals than this are merged, which keeps unions small. */
const MAX_SHAPES = 8;

/** The union of some types, in its simplest form: where branches meet, and for the elements of a literal. */
export function join(environment: Environment, types: readonly Type[]): Type {
  const all = union(types);
  if (all.kind !== "union") return all;
  let members = all.members;
  if (members.length <= MAX_LITERALS && countCompounds(members) < 2) return all;
  // Which of several regexps matched cannot be followed.
  const hasGroups = (member: Type): member is InstanceType => member.kind === "instance" && member.groups !== undefined;
  if (members.filter(hasGroups).length > 1)
    members = members.map((each) => (hasGroups(each) ? instance(each.name) : each));
  members = mergeMarked(members);
  if (members.length > MAX_LITERALS) members = mergeLiterals(members);
  members = dropSubclasses(environment, mergeCollections(environment, members));
  return members === all.members ? all : union(members);
}

/** If some members differ only in their `presentReaders`, all members lose theirs, so that those become one. */
function mergeMarked(members: readonly Type[]): readonly Type[] {
  const plain = members.map(withoutPresentReaders);
  if (plain.every((member, index) => member === members[index])) return members;
  const distinct = membersOf(union(plain));
  return distinct.length < members.length ? distinct : members;
}

/** Only instances, tuples and records merge with each other, and most unions have just one, as `String?` has. */
function countCompounds(members: readonly Type[]): number {
  let count = 0;
  for (const { kind } of members) if (kind === "instance" || kind === "tuple" || kind === "record") count++;
  return count;
}

/** A tuple as an Array and a record as a Hash. */
export function asCollection(environment: Environment, type: TupleType | RecordType): InstanceType {
  const columns =
    type.kind === "tuple"
      ? [type.elements]
      : [
          type.fields.map(({ key }): Type => ({ kind: "literal", literal: key, fresh: true })),
          type.fields.map((field) => field.type),
        ];
  return {
    kind: "instance",
    name: type.kind === "tuple" ? "Array" : "Hash",
    args: columns.map((column) => join(environment, column)),
    growable: type.fresh,
    frozen: type.frozen,
  };
}

function mergeLiterals(members: readonly Type[]): readonly Type[] {
  const isData = (member: Type): boolean => member.kind === "literal" && member.fresh === true;
  if (members.filter(isData).length <= MAX_LITERALS) return members;
  return members.map((member) => (member.kind === "literal" && member.fresh ? instance(member.literal.base) : member));
}

function collectionName(type: Type): string | undefined {
  if (type.kind === "instance") return type.growable ? type.name : undefined;
  if (type.kind === "tuple" && type.fresh) return "Array";
  return type.kind === "record" && type.fresh ? "Hash" : undefined;
}

function mergeCollections(environment: Environment, members: readonly Type[]): readonly Type[] {
  let result = members;
  for (const name of new Set(members.map(collectionName))) {
    if (name === undefined) continue;
    const group = members.filter((member) => collectionName(member) === name);
    const merged = group.length > 1 ? mergeGroup(environment, name, group) : undefined;
    if (merged) result = [...result.filter((member) => collectionName(member) !== name), merged];
  }
  return result;
}

function mergeGroup(environment: Environment, name: string, group: readonly Type[]): Type | undefined {
  if (group.every((member): member is TupleType => member.kind === "tuple" && member.elements.length > 0)) {
    if (group.length <= MAX_SHAPES) return undefined;
    const rows = group.map((member) => member.elements);
    if (rows.every((row) => row.length === rows[0]?.length)) {
      return { kind: "tuple", elements: joinColumns(environment, rows), fresh: true };
    }
  }
  if (group.every((member): member is RecordType => member.kind === "record" && member.fields.length > 0)) {
    return group.length <= MAX_SHAPES ? undefined : mergeRecords(environment, group);
  }
  const rows = group.map((member) => {
    if (member.kind === "tuple" || member.kind === "record") return asCollection(environment, member).args;
    return member.kind === "instance" ? member.args : [];
  });
  const defaulted = group.every((member) => member.kind === "instance" && member.defaulted === true);
  return { ...growable(name, joinColumns(environment, rows)), defaulted };
}

function joinColumns(environment: Environment, rows: readonly (readonly Type[])[]): Type[] {
  const column = (index: number): Type[] => rows.flatMap((row) => row[index] ?? []);
  return (rows[0] ?? []).map((_, index) => join(environment, column(index)));
}

export function mergeRecords(environment: Environment, records: readonly RecordType[]): RecordType {
  const byKey = new Map<string, RecordField[]>();
  for (const field of records.flatMap((record) => record.fields)) pushTo(byKey, literalKey(field.key), field);
  const fields = [...byKey.values()].flatMap((same): RecordField[] => {
    const optional = same.length < records.length || same.some((field) => field.optional);
    const types = same.map((field) => field.type);
    return same[0] ? [{ key: same[0].key, type: join(environment, types), optional }] : [];
  });
  return { kind: "record", fields, fresh: true };
}

function dropSubclasses(environment: Environment, members: readonly Type[]): readonly Type[] {
  const names = new Set<string>();
  for (const member of members) {
    if (member.kind === "instance" && member.args.length === 0 && !member.frozen) names.add(member.name);
  }
  if (names.size < 2) return members;
  const inherits = (name: string, other: string): boolean =>
    environment.ancestry(name, "instance").chain.some((ancestor) => ancestor.name === other);
  const kept = members.filter(
    (member) =>
      member.kind !== "instance" ||
      !environment
        .ancestry(member.name, "instance")
        .chain.some(({ name }) => name !== member.name && names.has(name) && !inherits(name, member.name)),
  );
  return kept.length === members.length ? members : kept;
}
