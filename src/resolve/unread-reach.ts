import type { FileSummary, Require } from "../index/file-summary.js";
import { pushTo } from "../source/maps.js";
import { dirname, resolve } from "../source/paths.js";

/** A file in a folder under `lib`, with what `require` takes for it. */
const INNER_FILE = /^.*[\\/]lib[\\/](.+[\\/].+)\.\w+$/;

/** Which of a project's files may meet the objects of libraries that Gloss has not read. */
export class UnreadReach {
  private readonly byFeature = new Map<string, FileSummary[]>();
  /** Scripts, a library's outermost files, and all that those are sure to require. The rest are adapters and plug-ins. */
  private readonly alwaysLoaded: ReadonlySet<FileSummary>;
  private readonly nearUnread: ReadonlySet<string>;
  /** Every file may. */
  readonly isEverywhere: boolean;

  constructor(
    files: readonly FileSummary[],
    unread: ReadonlySet<string>,
    hasUnknownSuperclass: (file: FileSummary) => boolean,
  ) {
    for (const file of files) {
      pushTo(this.byFeature, file.path.replace(/\.\w+$/, ""), file);
      const feature = INNER_FILE.exec(file.path)?.[1];
      if (feature !== undefined) pushTo(this.byFeature, feature.replaceAll("\\", "/"), file);
    }
    this.alwaysLoaded = this.loadedBy(files.filter(({ path }) => !INNER_FILE.test(path)));
    const asked = new Set(files.flatMap(({ requires }) => requires.map(({ path }) => path)));
    const needsUnread = (file: FileSummary): boolean =>
      file.requires.some((each) => unread.has(each.path) && isCertain(each)) || hasUnknownSuperclass(file);
    const needing = files.filter(needsUnread);
    // What no file asks for is a gem of the bundle, or one that the configuration names.
    this.isEverywhere =
      [...unread].some((path) => !asked.has(path)) || needing.some((file) => this.alwaysLoaded.has(file));
    const trying = files.filter(
      (file) => file.hasComputedRequire || file.requires.some(({ path }) => unread.has(path)),
    );
    const helpers = [...this.loadedBy(needing)].filter((file) => !this.alwaysLoaded.has(file));
    this.nearUnread = new Set([...trying, ...helpers].map(({ path }) => path));
  }

  includes(path: string): boolean {
    return this.isEverywhere || this.nearUnread.has(path);
  }

  private loadedBy(roots: readonly FileSummary[]): Set<FileSummary> {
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

function isCertain({ kind, conditional }: Require): boolean {
  return kind !== "autoload" && !conditional;
}
