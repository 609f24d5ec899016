import type { Catalog } from "./catalog.js";
import type { Chains } from "./chains.js";

/**
 * The subclasses of a library's class that lie in its outermost namespace, provided that some library defines the method.
 * This decodes much of that library, so it is only for a call that would otherwise be an error.
 */
export function libraryHeirsWith(catalog: Catalog, chains: Chains, name: string, method: string): string[] {
  const { sources } = catalog;
  if (!catalog.isInLibrarySource(name) || ![...sources.methodNames()].some(({ defined }) => defined.has(method)))
    return [];
  const prefix = `${name.split("::", 1).join("")}::`;
  return [...sources.names()].filter(
    (each) =>
      each.startsWith(prefix) &&
      sources.kindOf(each) === "class" &&
      chains.of(each, "instance").ancestors.some((ancestor) => ancestor.name === name),
  );
}
