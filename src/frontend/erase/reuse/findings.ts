import type { Annotations } from "../../ruby/annotations.js";
import type { Span } from "../../../source/span.js";
import type { Edit } from "../edits.js";
import type { Erasure } from "../erasure.js";
import { SAME_POSITIONS } from "../position-map.js";

/** What the grammar found in a text, without what Prism's tree and the comments add later. */
export interface GrammarFindings extends Pick<Erasure, "text" | "genericNames" | "usesKeywords" | "surveys"> {
  readonly edits: readonly Edit[];
  readonly annotations: Omit<Annotations, "reveals" | "embeddedMembers" | "ignores" | "typeCalls" | "callbacks">;
}

export function findingsOf({
  text,
  edits,
  annotations,
  genericNames,
  usesKeywords,
  surveys,
}: Erasure): GrammarFindings {
  const typeArguments = new Map(annotations.typeArguments);
  return {
    text,
    edits: [...edits],
    annotations: { ...annotations, typeArguments },
    genericNames,
    usesKeywords,
    surveys,
  };
}

/** Gives an erasure the findings in one stretch of an earlier text, which now stands `shift` units later. */
export function carryOver(
  { edits, annotations: from }: GrammarFindings,
  stretch: Span,
  shift: number,
  erasure: Erasure,
): void {
  const to = erasure.annotations;
  const isInside = (offset: number): boolean => stretch.start <= offset && offset < stretch.end;
  const shifted = ({ start, end }: Span): Span => ({ start: start + shift, end: end + shift });
  const isInPlace = shift === 0 && erasure.origin === SAME_POSITIONS;
  const moved = <T>(syntax: T): T =>
    isInPlace ? syntax : withSpans(syntax, (span) => erasure.origin.toSource(shifted(span)));
  const carry = <T>(source: ReadonlyMap<number, T>, target: Map<number, T>): void => {
    for (const [at, syntax] of source) if (isInside(at)) target.set(at + shift, moved(syntax));
  };
  for (const { span, text, origin } of edits) {
    if (isInside(span.start)) erasure.replace(shifted(span), text, origin && shifted(origin));
  }
  carry(from.methods, to.methods);
  carry(from.modules, to.modules);
  carry(from.variables, to.variables);
  carry(from.blockParameters, to.blockParameters);
  carry(from.doubtfulUnions, to.doubtfulUnions);
  carry(from.members, to.members);
  carry(from.typeArguments, to.typeArguments);
  for (const [end, each] of from.assertions) {
    if (isInside(each.start)) to.assertions.set(end + shift, { ...moved(each), start: each.start + shift });
  }
  for (const at of from.subjectCalls) if (isInside(at)) to.subjectCalls.add(at + shift);
  for (const each of from.declarations)
    if (isInside(each.at)) to.declarations.push({ ...moved(each), at: each.at + shift });
  for (const each of from.locals) if (isInside(each.at)) to.locals.push({ ...moved(each), at: each.at + shift });
}

/** A copy of the syntax of types, which is plain data, with each span replaced. */
function withSpans<T>(syntax: T, move: (span: Span) => Span): T {
  const copy = (part: unknown): unknown => {
    if (typeof part !== "object" || part === null) return part;
    if (Array.isArray(part)) return part.map(copy);
    if (part instanceof Map) return new Map(Array.from(part, ([key, value]) => [key, copy(value)]));
    const fields: Record<string, unknown> = { ...part };
    for (const key in fields) fields[key] = key === "span" ? move(fields[key] as Span) : copy(fields[key]);
    return fields;
  };
  return copy(syntax) as T;
}
