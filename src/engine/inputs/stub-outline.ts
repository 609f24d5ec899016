import type { InputFile, StubKind } from "../../frameworks/framework.js";
import type { LibraryConstantKind } from "../../resolve/library-sources.js";
import { qualify } from "../../resolve/names.js";
import { pushTo } from "../../source/maps.js";

// Which constants some stubs declare, and in which top-level statements. It goes by indentation, and parses nothing.

export interface Stub {
  readonly file: InputFile;
  readonly kind: StubKind;
}

export interface Section {
  readonly file: InputFile;
  readonly span: { start: number; end: number };
}

export interface Outline {
  readonly sections: Map<string, Section[]>;
  readonly kinds: Map<string, LibraryConstantKind>;
}

const DECLARATION =
  /^([ \t]*)(?:(class|module)[ \t]+((?:::)?[A-Z][\w:]*)([ \t]*<)?|((?:::)?[A-Z][\w:]*)[ \t]*=[^=~])/gm;

/** A longer name comes only from absurd nesting, and each of its namespaces would have to be recorded. */
const MAX_NAME_LENGTH = 500;

export function fullName(path: string, outer: string | undefined): string {
  return path.startsWith("::") ? path.slice(2) : qualify(outer, path);
}

export function outlineOf(stubs: readonly Stub[]): Outline {
  const outline: Outline = { sections: new Map(), kinds: new Map() };
  for (const { file, kind } of stubs) {
    const open: { readonly indent: number; readonly name: string }[] = [];
    const opened = new Map<string, LibraryConstantKind>();
    let section: Section = { file, span: { start: 0, end: file.text.length } };
    for (const { index, 1: spaces = "", 2: keyword, 3: module, 4: inherits, 5: constant = "" } of file.text.matchAll(
      DECLARATION,
    )) {
      if (spaces === "") {
        section.span.end = index;
        section = { file, span: { start: index, end: file.text.length } };
      }
      while ((open.at(-1)?.indent ?? -1) >= spaces.length) open.pop();
      const name = fullName(module ?? constant, open.at(-1)?.name);
      if (name.length > MAX_NAME_LENGTH) continue;
      if (keyword) open.push({ indent: spaces.length, name });
      if (keyword === "class" || keyword === "module") opened.set(name, keyword);
      if (outline.sections.get(name)?.at(-1) !== section) pushTo(outline.sections, name, section);
      // A stub may only add to a class that is defined elsewhere, unless it gives its superclass or is its namespace.
      const isWhole = inherits !== undefined || (kind === "complete" && name.includes("::"));
      if (!keyword || isWhole) outline.kinds.set(name, keyword === "class" || keyword === "module" ? keyword : "value");
      const segments = name.split("::");
      for (const outer of segments.map((_, count) => segments.slice(0, count + 1).join("::"))) {
        const own = kind === "complete" && outer !== name ? opened.get(outer) : undefined;
        if (own || !outline.kinds.has(outer)) outline.kinds.set(outer, own ?? "implied");
      }
    }
  }
  return outline;
}
