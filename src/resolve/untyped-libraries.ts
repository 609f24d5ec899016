import { CORE_EXTENSIONS, type CoreExtension, EXTENDED_CLASSES } from "../frameworks/patching-gems.js";
import { namespaceOf } from "../frameworks/index.js";
import type { Features, NamePart } from "../signatures/signature-set.js";
import type { FileSummary } from "../index/file-summary.js";
import type { LibrarySources } from "./library-sources.js";

/** `gem.so`, and the names that extensions are given by custom: `gem/gem`, `gem/gem_http`, `gem_ext`, `gem/ext/parser`. */
const NATIVE = /\.(so|bundle|dll|jar)$|^(\w+)\/(.*\/)?\2(_\w+)?$|[/_](c?ext|extension|native)(\/|$)/;
const NATIVE_SUFFIX = /_(c?ext|extension|native)$/;

function normalize(name: string): string {
  return name.replace(/\.\w+$|_/g, "").toLowerCase();
}

function rootOf(path: string): string {
  return normalize(path.split(/[/-]/)[0] ?? "");
}

/** How far a library without signatures reaches into a module that the project writes as well. */
export type LibraryReach = "none" | "constants" | "mayBeReopened" | "anything";

/** What may be assumed about required code that has neither source nor signatures. */
export class UntypedLibraries {
  private readonly extensionNames = new Map<string, ReadonlySet<string>>();
  /** There is some whose names are not known, unlike the standard library's. */
  readonly any: boolean;
  /** Those paths. */
  readonly unread: ReadonlySet<string>;
  private readonly extensions: readonly CoreExtension[];
  private readonly standard: ReadonlySet<string>;
  /** Each path as the module that it would define, without case: `rack/utils` is `rack::utils`. */
  private readonly modules: ReadonlySet<string>;
  private readonly namespaces: ReadonlySet<string>;
  /** Those of them that are only the first word of a gem's name. */
  private readonly pluginHosts: ReadonlySet<string>;
  private readonly nativeNamespaces: ReadonlySet<string>;
  /** A gem `shop` has a file `shop.rb`. */
  private readonly ownNamespaces: ReadonlySet<string>;

  constructor(
    paths: readonly string[],
    files: readonly FileSummary[],
    private readonly features: Features | undefined,
    { standardFeatures }: LibrarySources,
  ) {
    this.standard = new Set([...paths, ...standardFeatures].filter((path) => features?.has(path)));
    this.unread = new Set(paths.filter((path) => !this.standard.has(path)));
    this.any = this.unread.size > 0 || files.some((file) => file.hasComputedRequire);
    // Signatures for a native extension seldom cover what its own Ruby half uses.
    const compiled = files.flatMap((file) =>
      file.requires.map(({ path }) => path).filter((path) => path.endsWith(".so")),
    );
    const native = [...compiled, ...paths.filter((path) => NATIVE.test(path))];
    this.nativeNamespaces = new Set(native.map((path) => rootOf(path.replace(NATIVE_SUFFIX, ""))));
    this.namespaces = new Set(
      paths.flatMap((path) => [rootOf(namespaceOf(path) ?? path), rootOf(path.replaceAll("-", ""))]),
    );
    const whole = new Set(paths.filter((path) => !/^\w+-[\w-]+$/.test(path)).map(rootOf));
    this.pluginHosts = new Set(paths.map(rootOf).filter((root) => !whole.has(root)));
    this.modules = new Set(paths.map((path) => path.split(/[/-]/).map(normalize).join("::")));
    const stems = paths.length > 0 ? files.map(({ path }) => /[\\/]lib[\\/](\w+)\.\w+$/.exec(path)?.[1] ?? "") : [];
    this.ownNamespaces = new Set(stems.map(normalize).filter((stem) => !this.modules.has(stem)));
    this.extensions = CORE_EXTENSIONS.filter((each) => paths.some((path) => each.paths.test(path)));
  }

  /** A library keeps its modules under its own name. */
  reachInto(module: string): LibraryReach {
    if (this.namespaces.size === 0 && this.nativeNamespaces.size === 0) return "none";
    const [outer = ""] = module.split("::", 1);
    const root = normalize(outer);
    if (this.nativeNamespaces.has(root) || this.modules.has(normalize(module))) return "anything";
    // RubyGems is always loaded, and has far more classes than its signatures show.
    const isRubys = this.mayAdd("Object", "constants", outer) || (this.any && outer === "Gem");
    if (!this.namespaces.has(root) && !isRubys) return "none";
    return this.ownNamespaces.has(root) ? "constants" : "mayBeReopened";
  }

  /** Whether all that is unread in a top-level module is plug-ins for it, as `rack-cors` is for `Rack`. */
  isOnlyPluggedInto(outer: string): boolean {
    return this.pluginHosts.has(normalize(outer));
  }

  /** Whether a module, or a required path, lies in the namespace of a native extension that the project requires. */
  isNative(name: string): boolean {
    return this.nativeNamespaces.has(rootOf(name.replace(/::.*/, "").replace(NATIVE_SUFFIX, "")));
  }

  /** Whether a top-level module is named after a library that Gloss has not read. */
  isNamespace(module: string): boolean {
    return this.namespaces.has(normalize(module)) || this.featureWith("Object", "constants", module) !== undefined;
  }

  extends(module: string): boolean {
    return this.extensions.length > 0 && EXTENDED_CLASSES.has(module);
  }

  /** Whether a standard library that is required without signatures adds the name. */
  loads(module: string, part: NamePart, name: string): boolean {
    return this.standard.size > 0 && this.providers(module, part, name).some((feature) => this.standard.has(feature));
  }

  /** A gem may have required any of the standard library in its turn. */
  mayAdd(module: string, part: NamePart, name: string): boolean {
    if (this.any ? this.providers(module, part, name).length > 0 : this.loads(module, part, name)) return true;
    // `benchmark/ips` adds `Benchmark.ips`.
    if (part === "singleton" && this.any && this.modules.has(`${normalize(module)}::${normalize(name)}`)) return true;
    if (part !== "instance" || this.extensions.length === 0) return false;
    return (this.extensionNames.get(module) ?? this.readExtensionNames(module)).has(name);
  }

  /** Whether `mayAdd` can be true of any name. */
  mayAddTo(module: string, part: NamePart): boolean {
    if ((this.any || this.standard.size > 0) && this.features?.addTo(module)) return true;
    if (part === "instance") return this.extensions.some(({ methods }) => Object.hasOwn(methods, module));
    const prefix = `${normalize(module)}::`;
    return part === "singleton" && this.any && [...this.modules].some((each) => each.startsWith(prefix));
  }

  private readExtensionNames(module: string): ReadonlySet<string> {
    const lists = this.extensions.map(({ methods }) => (Object.hasOwn(methods, module) ? methods[module] : ""));
    const names = new Set(lists.join(" ").split(/\s+/));
    this.extensionNames.set(module, names);
    return names;
  }

  featureWith(module: string, part: NamePart, name: string): string | undefined {
    return this.providers(module, part, name)[0];
  }

  private providers(module: string, part: NamePart, name: string): readonly string[] {
    return this.features?.providing(module, part, name) ?? [];
  }
}
