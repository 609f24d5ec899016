import type { Side } from "../signatures/ast.js";
import { annotated, type GlossWord } from "../signatures/gloss-annotations.js";
import type { Catalog, Entry } from "./catalog.js";
import { lastSegment, ownerOf, qualify } from "./names.js";

// What the annotations of exported signatures say of a module, an enum or a renamed type.

export function moduleAnnotation(catalog: Catalog, name: string, word: GlossWord): string | undefined {
  for (const { declaration } of catalog.entries(name)) {
    const text = "members" in declaration ? annotated(declaration, word) : undefined;
    if (text !== undefined) return text;
  }
  return undefined;
}

function wordsOf(text: string | undefined): string[] | undefined {
  return text?.split(/\s+/).filter((word) => word !== "");
}

export function exportedEnumMembers(catalog: Catalog, name: string): string[] | undefined {
  return wordsOf(moduleAnnotation(catalog, name, "enum"));
}

/** The declaration of a constant, if it is a member of an exported enum. */
export function exportedEnumMember(catalog: Catalog, fullName: string): Entry | undefined {
  const [entry] = catalog.entries(fullName);
  const isMember =
    entry?.declaration.kind === "constant" &&
    exportedEnumMembers(catalog, ownerOf(fullName))?.includes(lastSegment(fullName));
  return isMember ? entry : undefined;
}

export function exportedSealedCases(catalog: Catalog, name: string): { name: string; side: Side }[] | undefined {
  return wordsOf(moduleAnnotation(catalog, name, "sealed"))?.map((word) => ({
    name: word.replace(/^(?:singleton\()?(?:::)?|\)$/g, ""),
    side: word.startsWith("singleton(") ? "singleton" : "instance",
  }));
}

/** The full name in Gloss of an alias, interface or enum, given the one that it has in RBS. */
export function glossNameOf(catalog: Catalog, fullName: string): string {
  const name = annotated(catalog.entries(fullName)[0]?.declaration, "name");
  const wanted = name === undefined ? fullName : name === "self" ? ownerOf(fullName) : qualify(ownerOf(fullName), name);
  return wanted !== fullName && catalog.has(wanted, true) ? wanted : fullName;
}

export function isExportedAsPrivate(catalog: Catalog, fullName: string): boolean {
  return catalog.entries(fullName).some(({ declaration }) => annotated(declaration, "private") !== undefined);
}
