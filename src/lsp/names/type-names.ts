import type { Environment, Scope } from "../../resolve/environment.js";
import { lastSegment } from "../../resolve/names.js";
import { NOWHERE, type Span } from "../../source/span.js";
import { type Occurrence } from "./entity.js";

/** A class, interface or alias as a type spells it. */
export interface TypeName {
  readonly name: string;
  /** It covers type arguments, or `singleton( )`, as well. */
  readonly span: Span;
}

/** Every type name inside annotations or RBS nodes, which are plain data in maps and arrays. */
export function typeNamesIn(data: unknown, found: TypeName[] = []): TypeName[] {
  if (typeof data !== "object" || data === null) return found;
  if (isTypeName(data)) found.push(data);
  const parts: Iterable<unknown> = data instanceof Map ? data.values() : Object.values(data);
  for (const part of parts) typeNamesIn(part, found);
  return found;
}

function isTypeName(data: object): data is TypeName {
  return "kind" in data && (data.kind === "named" || data.kind === "singleton") && "span" in data;
}

/** The full name that a written one stands for; nothing for a type variable or an unknown name. */
export function resolveName(environment: Environment, name: string, scope: Scope): string | undefined {
  const type = environment.resolveType({ kind: "named", name, args: [], span: NOWHERE }, scope);
  if (type.kind === "variable") return undefined;
  if ("name" in type && lastSegment(type.name) === lastSegment(name)) return type.name;
  // A constant that is no type, or another name for one.
  const split = name.lastIndexOf("::");
  if (split < 0) return environment.findConstant(name, scope.nesting)?.name;
  const owner = split === 0 ? "Object" : resolveName(environment, name.slice(0, split), scope);
  return owner === undefined ? undefined : environment.findConstantIn(owner, lastSegment(name))?.name;
}

/** One for each segment of the name: `A` and `A::B` in `A::B`. `resolve` is given each as written. */
export function segmentOccurrences(
  text: string,
  { name, span }: TypeName,
  resolve: (written: string) => string | undefined,
  isDefinition = false,
): Occurrence[] {
  const source = text.slice(span.start, span.end);
  const start = source.indexOf(name, source.startsWith("singleton(") ? "singleton(".length : 0);
  // A macro built the name, or Gloss itself did.
  if (start < 0 && !source.includes("{{")) return [];
  return [...name.matchAll(/[^:]+/g)].flatMap(({ 0: segment, index }): Occurrence[] => {
    const end = index + segment.length;
    const fullName = resolve(name.slice(0, end));
    if (fullName === undefined) return [];
    return [
      {
        span: start < 0 ? span : { start: span.start + start + index, end: span.start + start + end },
        entity: { kind: "constant", name: fullName },
        isDefinition: isDefinition && end === name.length,
      },
    ];
  });
}
