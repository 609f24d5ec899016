import { MAKES_METHODS_FROM_DATA } from "../frameworks/patching-gems.js";
import type { FileSummary, Require } from "../index/file-summary.js";
import { pushTo } from "../source/maps.js";
import { dirname, resolve } from "../source/paths.js";
import type { Catalog, Part } from "./catalog.js";
import { NO_GEMFILE } from "./library-sources.js";
import type { ConstantLookup } from "./lookup.js";
import { isHidden, OTHER_RUBIES } from "./names.js";
import type { Openness } from "./openness.js";

/** A file in a folder under `lib`, with what `require` takes for it. */
const INNER_FILE = /^.*[\\/]lib[\\/](.+[\\/].+)\.\w+$/;

/** All the files of a gem, as opposed to an application, are in these. */
const GEM_FOLDER = /^[\\/](src[\\/])?(bin|exe|lib|spec|test)[\\/]/;

/** Which of a project's files may meet objects whose methods are named nowhere in the code that Gloss has read. */
export class UnreadReach {
  private readonly byFeature = new Map<string, FileSummary[]>();
  private readonly nearUnread: ReadonlySet<string>;
  /** Every file may. */
  private readonly isEverywhere: boolean;

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly openness: Openness,
  ) {
    const { sources, untyped } = catalog;
    const files = [...catalog.slots.values()].map((slot) => slot.file);
    for (const file of files) {
      pushTo(this.byFeature, file.path.replace(/\.\w+$/, ""), file);
      const feature = INNER_FILE.exec(this.pathOf(file))?.[1];
      if (feature !== undefined) pushTo(this.byFeature, feature.replaceAll("\\", "/"), file);
    }
    const unread = new Set(
      [...untyped.unread].filter((path) => !(sources.ownExtension.length > 0 && untyped.isNative(path))),
    );
    const isUnread = (each: Require): boolean =>
      unread.has(featureOf(each)) || (sources.autoloadsProject && MAKES_METHODS_FROM_DATA.test(each.path));
    // Scripts, a library's outermost files, and all that those are sure to require. The rest are adapters and plug-ins.
    // Zeitwerk loads files that nothing requires.
    const asked = new Set(files.flatMap(({ requires }) => requires.map(featureOf)));
    const alwaysLoaded = this.loadedBy(
      files.filter((file) => asked.has("zeitwerk") || !INNER_FILE.test(this.pathOf(file))),
    );
    const needing = new Set(
      files.filter(
        (file) =>
          file.requires.some((each) => isUnread(each) && isCertain(each)) ||
          this.partsOf(file).some((part) => this.hasUnreadSuperclass(part)),
      ),
    );
    this.isEverywhere =
      sources.isApplication ||
      (sources.autoloadsProject && files.some((file) => !GEM_FOLDER.test(this.pathOf(file)))) ||
      // What no file asks for is a gem of the bundle, or one that the configuration names.
      [...unread].some((path) => !asked.has(path)) ||
      [...needing].some((file) => alwaysLoaded.has(file)) ||
      files.some((file) => !needing.has(file) && this.partsOf(file).some((part) => this.inheritsInventedNames(part)));
    const trying = files.filter((file) => file.hasComputedRequire || file.requires.some(isUnread));
    const helpers = [...this.loadedBy(needing)].filter((file) => !alwaysLoaded.has(file));
    this.nearUnread = new Set([...trying, ...helpers].map(({ path }) => path));
  }

  includes(path: string): boolean {
    return this.isEverywhere || this.nearUnread.has(path);
  }

  /** From the project's folder on, since that may itself lie under a `lib`. */
  private pathOf({ path }: FileSummary): string {
    return path.startsWith(this.catalog.root) ? path.slice(this.catalog.root.length) : path;
  }

  private partsOf({ path }: FileSummary): readonly Part[] {
    return this.catalog.slots.get(path)?.parts ?? [];
  }

  /**
   * An application's files seldom require its framework, but their classes inherit from it. A superclass that is
   * missing from the project's namespace, or from Ruby's, is computed there and is no gem's.
   */
  private hasUnreadSuperclass({ body: { superclass }, parent }: Part): boolean {
    if (typeof superclass !== "object" || this.lookup.path(superclass.path, parent, {}) !== undefined) return false;
    const written = superclass.path.replace(/(?<=\w)::.*/, "");
    if (OTHER_RUBIES.has(written.replace(/^::/, ""))) return false;
    const outermost = this.lookup.path(written, parent, {});
    return outermost === undefined || this.catalog.isImplied(outermost) || this.catalog.untyped.isNamespace(outermost);
  }

  /** An unknown superclass, such as a model's, supplies methods to objects that may reach any file. */
  private inheritsInventedNames({ name, body }: Part): boolean {
    if (name === undefined || isHidden(name) || (!body.superclass && body.mixins.length === 0)) return false;
    const cause = this.openness.causeOf({ name, side: "instance" });
    return cause?.kind === "method-missing" && this.catalog.isInLibrarySource(cause.module);
  }

  private loadedBy(roots: Iterable<FileSummary>): Set<FileSummary> {
    const loaded = new Set(roots);
    for (const file of loaded) {
      for (const { kind, path } of file.requires.filter(isCertain)) {
        const feature = (kind === "require_relative" ? resolve(dirname(file.path), path) : path).replace(/\.rb$/, "");
        for (const each of this.byFeature.get(feature) ?? []) loaded.add(each);
      }
    }
    return loaded;
  }
}

/** With no Gemfile of its own, a project that calls `Bundler.require` loads its user's gems, as it might any other. */
function featureOf({ kind, path }: Require): string {
  return kind === "bundle" ? NO_GEMFILE : path;
}

function isCertain({ kind, conditional }: Require): boolean {
  return kind !== "autoload" && !conditional;
}
