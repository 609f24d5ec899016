import type { FileSymbol } from "../index/file-summary.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Span } from "../source/span.js";
import { isFatal } from "./report.js";

/**
 * The checker's findings that syntax errors cannot have caused. An error inside a method spoils only that method.
 * One anywhere else, such as a missing `end`, may have moved any code to the wrong place.
 */
export function withoutCascades(
  found: readonly Diagnostic[],
  fromParsing: readonly Diagnostic[],
  symbols: readonly FileSymbol[],
): readonly Diagnostic[] {
  const spoiled: Span[] = [];
  for (const { span } of fromParsing.filter(isFatal)) {
    const method = methodAround(span.start, symbols);
    if (!method) return [];
    spoiled.push(method);
  }
  return spoiled.length === 0 ? found : found.filter(({ span }) => !spoiled.some((each) => holds(each, span.start)));
}

function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

function methodAround(offset: number, symbols: readonly FileSymbol[]): Span | undefined {
  const symbol = symbols.find(({ range }) => holds(range, offset));
  if (!symbol) return undefined;
  const isMethod = symbol.kind === "method" || symbol.kind === "singletonMethod";
  return isMethod ? symbol.range : methodAround(offset, symbol.children);
}
