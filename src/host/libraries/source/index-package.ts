import { readFileSync } from "node:fs";
import { posix } from "node:path";
import { summarizer } from "../../../frameworks/index.js";
import type { SourceParser } from "../../../frontend/erase/source-parser.js";
import type { FileSummary, ModuleBody } from "../../../index/file-summary.js";
import { type LibraryFileSummary, summarizeLibraryFile } from "../../../index/library/summarize-library.js";
import { stemOf } from "../../../index/mentions.js";
import { Catalog, type Part } from "../../../resolve/catalog.js";
import type { LibraryConstantKind, Placement } from "../../../resolve/library-sources.js";
import { isHidden, lastSegment, qualify } from "../../../resolve/names.js";
import { decodeSource } from "../../../source/decode.js";
import { cached } from "../../../source/maps.js";
import { causeOf } from "../../system-error.js";
import { withoutExtension } from "../features.js";
import { namesInBinaries, scan } from "./native-names.js";
import { filesOfPackage, type PackageFile, type PackageLocation } from "./package-files.js";

/** Larger files are tables of data, or generated. The largest in Rails has 70 KB. */
const MAX_FILE_BYTES = 1024 * 1024;
/** ActiveRecord has 400 files and 2.5 MB. A library past either limit would hold up the first check for too long. */
export const MAX_PACKAGE_FILES = 5000;
const MAX_PACKAGE_BYTES = 24 * 1024 * 1024;

export interface FileOutline {
  readonly feature: string;
  readonly path: string;
  /** The library's own files that it loads whenever it is loaded, by index. */
  readonly loads?: readonly number[];
  /** Those that it may load later. */
  readonly mayLoad?: readonly number[];
  /** It loads files by computed names, so any of the library's. */
  readonly loadsAll?: true;
  /** Features of other libraries that it loads whenever it is loaded. */
  readonly requires?: readonly string[];
  /** Those that it may load. */
  readonly optional?: readonly string[];
}

/** What every check needs of a library. It is small, and holds no declaration. */
export interface PackageOutline {
  readonly files: readonly FileOutline[];
  /** Each module and constant with its kind, if the library defines it, and the files that add to it. */
  readonly constants: readonly (readonly [name: string, kind: LibraryConstantKind | null, ...files: number[]])[];
  /** The modules that its native extension may add to. */
  readonly native: readonly string[];
  /** The outermost modules that are its own, and that it does not merely add to. */
  readonly namespaces: readonly string[];
  /** The first file that could not be read, and why. */
  readonly problem?: string;
  readonly isTooLarge?: true;
}

export interface StoredNames {
  readonly defined: readonly string[];
  readonly attachable: readonly string[];
  readonly called: readonly string[];
}

export interface StoredFile {
  readonly summary: FileSummary;
  readonly placements: readonly Placement[];
}

export interface PackageIndex {
  readonly outline: PackageOutline;
  readonly names: StoredNames;
  /** In the order of the outline's. */
  readonly files: readonly StoredFile[];
}

export interface IndexTools {
  readonly parser: SourceParser;
  /** The path of a native extension that lies in Ruby's own folders. */
  readonly findNative: (feature: string) => string | undefined;
  readonly onFile?: (done: number, total: number) => void;
}

interface Read extends LibraryFileSummary {
  readonly file: PackageFile;
  readonly problem?: string;
}

const summarize = summarizer([]);

function readFile(file: PackageFile, parser: SourceParser): Read {
  const parse = (text: string): Read => {
    const parsed = parser.parse(file.path, text, { language: "ruby", recovers: false });
    const error = parsed.diagnostics.find(({ code }) => code === "syntax" || code === "limit");
    return {
      ...summarizeLibraryFile(parsed, summarize(parsed)),
      file,
      problem: error && (error.code === "limit" ? "is too complex" : "has a syntax error"),
    };
  };
  try {
    if (file.size > MAX_FILE_BYTES) return { ...parse(""), problem: "is too large" };
    const source = decodeSource(readFileSync(file.path));
    return source.ok ? parse(source.text) : { ...parse(""), problem: "is not text" };
  } catch (error) {
    return { ...parse(""), problem: `cannot be read: ${causeOf(error)}` };
  }
}

function isEmpty(body: ModuleBody): boolean {
  const lists = [body.methods, body.variables, body.mixins, body.calledNames, body.singletonCalledNames, body.openings];
  return !body.superclass && body.target.kind !== "record" && lists.every(({ length }) => length === 0);
}

function spelling(name: string): string {
  return name.replace(/[_-]/g, "").toLowerCase();
}

/** Reads every Ruby file of a library. Nothing in it is run, and nothing that is wrong in it is thrown. */
export function indexPackage(location: PackageLocation, { parser, findNative, onFile }: IndexTools): PackageIndex {
  const all = filesOfPackage(location, MAX_PACKAGE_FILES);
  const sources = all.filter(({ isNative }) => !isNative);
  const bytes = sources.reduce((sum, { size }) => sum + (size > MAX_FILE_BYTES ? 0 : size), 0);
  if (all.length > MAX_PACKAGE_FILES || bytes > MAX_PACKAGE_BYTES) {
    const outline = { files: [], constants: [], native: [], namespaces: [], isTooLarge: true } as const;
    return { outline, names: { defined: [], attachable: [], called: [] }, files: [] };
  }
  const reads = sources.map((file, done) => {
    onFile?.(done, sources.length);
    return readFile(file, parser);
  });
  const catalog = new Catalog({ files: reads.map(({ summary }) => summary), signatures: [], untypedLibraries: [] });
  const partsOf = ({ file }: Read): readonly Part[] => catalog.slots.get(file.path)?.parts ?? [];
  const files = reads.map((read) => ({ summary: read.summary, placements: partsOf(read).map(placementOf) }));

  const constants = new Map<string, { kind: LibraryConstantKind | null; readonly files: Set<number> }>();
  const entryOf = (name: string): { kind: LibraryConstantKind | null; readonly files: Set<number> } =>
    cached(constants, name, () => ({ kind: null, files: new Set() }));
  files.forEach(({ summary, placements }, index) => {
    placements.forEach(({ name }, at) => {
      const body = summary.bodies[at];
      if (name === undefined || !body) return;
      const entry = entryOf(name);
      const kind = catalog.implied.has(name) ? undefined : catalog.kindOf(name);
      if (kind === "class" || kind === "module") entry.kind = kind;
      // Most files reopen a namespace only to put something inside it.
      if (!isEmpty(body) || (entry.files.size === 0 && body.span)) entry.files.add(index);
    });
  });
  for (const name of catalog.implied) entryOf(name).kind ??= "implied";
  const indexes = new Map(sources.map(({ path }, index) => [path, index]));
  const autoloads = reads.map((): string[] => []);
  for (const name of catalog.constantNames()) {
    const entry = entryOf(name);
    for (const { part, constant } of catalog.constantSites(name)) {
      const index = indexes.get(part.path) ?? 0;
      if (!constant.write) autoloads[index]?.push(name);
      else if (entry.kind !== "class" && entry.kind !== "module") entry.files.add(index);
    }
    entry.kind ??= "value";
  }

  const own = new Map(sources.map(({ feature }, index) => [feature, index] as const).reverse());
  const outlines = reads.map((read, index) =>
    outlineOf(read, own, autoloads[index]?.flatMap((name) => [...entryOf(name).files]) ?? []),
  );

  const root = spelling(location.name.split("-", 1).join(""));
  const wanted = outlines.flatMap(({ requires = [], optional = [] }) => [...requires, ...optional]);
  const elsewhere = [...new Set(wanted)].flatMap(
    (feature) => (spelling(feature).startsWith(root) && findNative(feature)) || [],
  );
  const binaries = [...all.filter(({ isNative }) => isNative), ...elsewhere.map((path) => ({ path, size: 0 }))];
  const compiled = namesInBinaries(scan(binaries));
  const broken = reads.filter(({ problem }) => problem !== undefined);
  const brokenText = scan(broken.map(({ file }) => file)).join("\n");
  const namesAfter = (keyword: RegExp): string[] => [...brokenText.matchAll(keyword)].map(([, name = ""]) => name);

  // What only the extension or an unread file defines is known by its name at most.
  const roots = new Set([
    root,
    spelling(location.name),
    ...all.map(({ feature }) => spelling(feature.split("/", 1).join(""))),
  ]);
  const outermost = [...compiled].filter((name) => /^[A-Z]\w*$/.test(name) && roots.has(spelling(name)));
  for (const name of [...outermost, ...namesAfter(/^(?:class|module) +([A-Z]\w*)/gm)]) entryOf(name).kind ??= "implied";
  const modules = [...constants].flatMap(([name, { kind }]) => (kind === "value" || isHidden(name) ? [] : name));
  const native = modules.filter((name) => compiled.has(lastSegment(name)));

  const [first] = broken;
  const more = broken.length > 1 ? ` (and ${broken.length - 1} more)` : "";
  const loose = [...[...compiled].filter((name) => /^[a-z_]/.test(name)), ...namesAfter(/\bdef +(?:self\.)?(\w+)/g)];
  return {
    outline: {
      files: outlines,
      constants: [...constants].map(([name, entry]) => [name, entry.kind, ...entry.files]),
      native,
      namespaces: modules.filter((name) => !name.includes("::") && (location.isShared || roots.has(spelling(name)))),
      problem: first && `${first.file.feature}.rb ${first.problem ?? ""}${more}`,
    },
    names: namesOf(reads, loose),
    files,
  };
}

/** A module that the library only refers to, as in `String.include(Colours)`, is taken to be at the top level. */
function placementOf({ name, nesting, body: { target } }: Part): Placement {
  const outside = target.kind === "reference" ? qualify(undefined, target.path.replace(/^::/, "")) : undefined;
  return { name: name ?? outside, nesting };
}

function outlineOf(read: Read, own: ReadonlyMap<string, number>, autoloaded: readonly number[]): FileOutline {
  const { feature, path } = read.file;
  const [loads, mayLoad] = [new Set<number>(), new Set(autoloaded)];
  const [requires, optional] = [new Set<string>(), new Set<string>()];
  const guesses = (read.computedRequires ?? []).map((each) => ({ kind: "require", path: each, isOptional: false }));
  for (const { kind, path: written, isOptional } of [...read.requires, ...guesses]) {
    const isRelative = kind === "require_relative";
    const wanted = isRelative ? posix.join(posix.dirname(feature), written) : written;
    const index = /\.(so|bundle)$/.test(wanted) ? undefined : own.get(withoutExtension(wanted));
    if (index !== undefined) (isOptional || kind === "autoload" ? mayLoad : loads).add(index);
    else if (!wanted.startsWith(".") && kind !== "bundle") (isOptional ? optional : requires).add(wanted);
  }
  return {
    feature,
    path,
    ...(loads.size > 0 && { loads: [...loads] }),
    ...(mayLoad.size > 0 && { mayLoad: [...mayLoad] }),
    ...(read.computedRequires && { loadsAll: true }),
    ...(requires.size > 0 && { requires: [...requires] }),
    ...(optional.size > 0 && { optional: [...optional] }),
  };
}

/** `loose` are methods whose class is unknown. */
function namesOf(reads: readonly Read[], loose: readonly string[]): StoredNames {
  const defined = new Set<string>();
  const attachable = new Set([...loose.map(stemOf), ...reads.flatMap(({ spelled }) => [...spelled])]);
  for (const { target, methods } of reads.flatMap(({ summary }) => summary.bodies)) {
    for (const { name, side } of methods) {
      defined.add(name);
      const isFixed =
        target.kind === "class" || target.kind === "record" || (target.kind === "module" && side === "singleton");
      if (!isFixed) attachable.add(stemOf(name));
    }
  }
  const called = new Set(reads.flatMap((read) => [...read.called].filter((name) => !defined.has(name))));
  return { defined: [...defined], attachable: [...attachable], called: [...called] };
}
