import type { Declared, Environment, MethodInfo, ValueInfo } from "../../resolve/environment.js";
import { lastSegment, ownerOf } from "../../resolve/names.js";
import type { Span } from "../../source/span.js";
import type { Type } from "../../types/type.js";

/** What a name refers to. */
export type Entity =
  /** Several when the receiver is a union. */
  | { readonly kind: "method"; readonly methods: readonly MethodInfo[] }
  /** A class, module, constant, interface or type alias, by full name. */
  | { readonly kind: "constant"; readonly name: string }
  | { readonly kind: "variable"; readonly value: ValueInfo }
  | { readonly kind: "local"; readonly name: string; readonly declaration: Span };

export interface Occurrence {
  readonly span: Span;
  readonly entity: Entity;
  readonly isDefinition: boolean;
  /** Of the expression, where the name is one. */
  readonly type?: Type;
}

/** The word that is written wherever the entity is used: without an owner, a sigil or a setter's `=`. */
export function wordOf(entity: Entity): string {
  switch (entity.kind) {
    case "method":
      return withoutEquals(entity.methods[0]?.name ?? "");
    case "variable":
      return entity.value.name.replace(/^[@$]+/, "");
    default:
      return lastSegment(entity.name);
  }
}

export function withoutEquals(method: string): string {
  return method.replace(/(?<=[\p{L}\p{N}_])=$/u, "");
}

/** Unlike the label in a message, it names every owner, so it tells any two methods apart. */
export function qualifiedName({ owner, side, name }: MethodInfo): string {
  return `${owner}${side === "instance" ? "#" : "."}${name}`;
}

export function constantValue(environment: Environment, name: string): ValueInfo | undefined {
  return environment.findConstantIn(ownerOf(name), lastSegment(name));
}

export function constantDeclaration(environment: Environment, name: string): Declared | undefined {
  return environment.module(name) ?? environment.alias(name) ?? constantValue(environment, name);
}

/** The part of a span that spells `word`, as `name` in `:name` or `A::name`; all of it where a macro built the word. */
export function narrowTo(text: string, span: Span, word: string): Span {
  const at = text.slice(span.start, span.end).lastIndexOf(word);
  return at < 0 || text.slice(span.start, span.end).includes("{{")
    ? span
    : { start: span.start + at, end: span.start + at + word.length };
}
