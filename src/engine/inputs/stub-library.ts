import type { InputFile } from "../../frameworks/framework.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { FileSummary } from "../../index/file-summary.js";
import { stemOf } from "../../index/mentions.js";
import {
  type LibraryConstantKind,
  type LibraryFile,
  type LibraryNames,
  type LibrarySources,
  NO_SOURCES,
  type Placement,
} from "../../resolve/library-sources.js";
import { hiddenName, isHidden, ownerOf } from "../../resolve/names.js";
import { cached } from "../../source/maps.js";
import { basename } from "../../source/paths.js";
import type { SignatureEntry, SignatureSet } from "../../signatures/signature-set.js";
import type { Span } from "../../source/span.js";
import { fullName, type Outline, outlineOf, type Section, type Stub } from "./stub-outline.js";

// Stubs are Ruby files that only declare, such as Sorbet's `.rbi`. A project may have megabytes of them, so their names
// are found by their indentation alone, and one top-level statement is parsed when one of its names is asked about.

export interface StubLibrary {
  readonly sources: LibrarySources;
  readonly types: SignatureSet;
}

const METHOD = /^[ \t]*(?:(?:private|protected) )?(?:def (?:self\.)?|(?:attr_\w+|const|prop) :)(\w+[?!=]?)/gm;

function placementsOf({ bodies }: FileSummary): Placement[] {
  const placements: Placement[] = [];
  for (const { target, parent } of bodies) {
    const { nesting } = placements[parent] ?? { nesting: [] };
    if (target.kind === "class" || target.kind === "module") {
      const name = fullName(target.path, nesting[0]);
      placements.push({ name, nesting: target.lexical ? [name, ...nesting] : nesting });
    } else {
      const owner = target.kind === "hook" ? placements[target.of]?.name : undefined;
      const hook = target.kind === "hook" && owner !== undefined ? hiddenName(owner, target.event) : undefined;
      placements.push({ name: target.kind === "top" ? "Object" : hook, nesting });
    }
  }
  return placements;
}

/** A stub's constants hold placeholders, so only their written types count. */
function withoutValues(summary: FileSummary): FileSummary {
  const bodies = summary.bodies.map((body) => ({
    ...body,
    constants: body.constants.map((each) => ({ ...each, write: undefined })),
    calledNames: [],
    singletonCalledNames: [],
  }));
  return { ...summary, bodies };
}

/** The declarations of one name that a file's annotations hold: a type alias, or members that have no `def`. */
function embeddedIn({ summary, placements }: LibraryFile, name: string): SignatureEntry[] {
  return summary.bodies.flatMap(({ types, parent }, index) =>
    types.flatMap(({ declaration }) => {
      const isOwn = declaration.name === "";
      const { nesting = [] } = placements[isOwn ? parent : index] ?? {};
      const declared = isOwn ? placements[index]?.name : fullName(declaration.name, nesting[0]);
      return declared === name ? [{ declaration, nesting, file: summary.path, uses: [] }] : [];
    }),
  );
}

/** Later stubs win over earlier ones. */
export function stubLibrary(
  stubs: readonly Stub[],
  fingerprint: string,
  summarize: (file: ParsedFile) => FileSummary,
): StubLibrary {
  let found: Outline | undefined;
  let names: LibraryNames | undefined;
  const outline = (): Outline => (found ??= outlineOf(stubs));
  const files = new Map<Section, LibraryFile>();
  const read = (file: InputFile, span: Span): LibraryFile => {
    const summary = withoutValues(summarize(file.parse(span)));
    return { summary, placements: placementsOf(summary), isLoaded: true, isDescribed: false, isStub: true };
  };
  const readNames = (): LibraryNames => {
    const defined = new Set(
      stubs.flatMap(({ file }) => Array.from(file.text.matchAll(METHOD), ([, name = ""]) => name)),
    );
    return { defined, mentioned: new Set([...defined].map(stemOf)), attachable: new Set() };
  };
  const filesOf = (name: string): LibraryFile[] =>
    (outline().sections.get(isHidden(name) ? ownerOf(name) : name) ?? []).map((section) =>
      cached(files, section, () => read(section.file, section.span)),
    );
  const isPlaced = (name: string): boolean =>
    filesOf(name).some(({ placements }) => placements.some((each) => each.name === name));
  const entries = (name: string): SignatureEntry[] => filesOf(name).flatMap((file) => embeddedIn(file, name));
  const types: SignatureSet = {
    origin: "library",
    fingerprint,
    has: (name) => entries(name).length > 0,
    entries,
    names: () => [],
  };
  const sources: LibrarySources = {
    ...NO_SOURCES,
    fingerprint,
    kindOf: (name) => (isHidden(name) && isPlaced(name) ? "module" : outline().kinds.get(name)),
    filesOf,
    ownsNamespace: (name) => isStubbed(stubs, name.toLowerCase()),
    names: () => outline().kinds.keys(),
    methodNames: () => [(names ??= readNames())],
  };
  return { sources, types };
}

/** Whether a complete stub, which is named after its gem, describes what a `require` loads. */
export function isStubbed(stubs: readonly Stub[], feature: string): boolean {
  const plain = (name: string): string => name.replace(/[-_]/g, "");
  const wanted = [feature.replaceAll("/", ""), feature.split("/")[0] ?? ""].map(plain);
  return stubs.some(
    ({ kind, file }) => kind === "complete" && wanted.includes(plain(basename(file.path).split("@")[0] ?? "")),
  );
}

const combinations = new WeakMap<LibrarySources, WeakMap<LibrarySources, LibrarySources>>();

/** Stubs add their types to what the installed libraries' source says. The same two always give the same object. */
export function withStubs(installed: LibrarySources, stubs: LibrarySources | undefined): LibrarySources {
  if (!stubs) return installed;
  const kindOf = (name: string): LibraryConstantKind | undefined => {
    const kinds = [stubs.kindOf(name), installed.kindOf(name)];
    return kinds.find((kind) => kind !== undefined && kind !== "implied") ?? kinds[0] ?? kinds[1];
  };
  return cached(
    cached(combinations, stubs, () => new WeakMap()),
    installed,
    () => ({
      ...installed,
      fingerprint: installed.fingerprint + stubs.fingerprint,
      kindOf,
      filesOf: (name) => [...installed.filesOf(name), ...stubs.filesOf(name)],
      ownsNamespace: (name) => installed.ownsNamespace(name) || stubs.ownsNamespace(name),
      names: () => new Set([...installed.names(), ...stubs.names()]),
      methodNames: () => [...installed.methodNames(), ...stubs.methodNames()],
    }),
  );
}
