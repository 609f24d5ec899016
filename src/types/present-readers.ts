import { membersOf, union } from "./construct.js";
import type { Type } from "./type.js";

/** Marks each plain object of a type as having values for these readers. */
export function withPresentReaders(type: Type, readers: readonly string[]): Type {
  if (readers.length === 0) return type;
  const mark = (member: Type): Type =>
    member.kind === "instance" && member.args.length === 0
      ? { ...member, presentReaders: [...new Set([...(member.presentReaders ?? []), ...readers])].sort() }
      : member;
  return union(membersOf(type).map(mark));
}

/** Takes the marks off an object, or off the elements of a collection. It gives the same object if there are none. */
export function withoutPresentReaders(type: Type): Type {
  if (type.kind !== "instance") return type;
  if (type.presentReaders) return { ...type, presentReaders: undefined };
  const [element] = type.args;
  const plain = element && withoutPresentReaders(element);
  return plain && plain !== element ? { ...type, args: type.args.with(0, plain) } : type;
}

export function hasPresentReader(type: Type, reader: string): boolean {
  return type.kind === "instance" && type.presentReaders?.includes(reader) === true;
}
