import type { LibraryNames } from "../../../resolve/library-sources.js";
import { sha1Of } from "../../cache/cache-folder.js";
import type { LibraryCache } from "../cache.js";
import {
  indexPackage,
  type IndexTools,
  MAX_PACKAGE_FILES,
  type PackageIndex,
  type PackageOutline,
  type StoredFile,
} from "./index-package.js";
import { type PackageLocation, stampOfPackage } from "./package-files.js";

const NEWLINE = 10;

/** The index of one library. It is made once for each version, and its parts are read from the cache as they are needed. */
export class Package {
  readonly fingerprint: string;
  readonly outline: PackageOutline;
  private readonly key: string;
  private stored: { readonly lines: readonly Buffer[] } | undefined;
  private knownNames: LibraryNames | undefined;
  private fresh: PackageIndex | undefined;
  private indexes: ReadonlyMap<string, number> | undefined;

  constructor(
    readonly location: PackageLocation,
    private readonly cache: LibraryCache,
    private readonly tools: IndexTools,
  ) {
    this.key = ["source", location.name, ...location.folders].join("\n");
    this.fingerprint = sha1Of(this.key, stampOfPackage(location, MAX_PACKAGE_FILES));
    this.outline = cache.remember(this.key, this.fingerprint, () => this.index().outline);
    if (!this.fresh) return;
    // Later checks must find all the parts, whichever this one needs.
    this.names();
    this.lines();
    this.fresh = undefined;
  }

  indexOf(feature: string): number | undefined {
    this.indexes ??= new Map(this.outline.files.map(({ feature }, index) => [feature, index] as const).reverse());
    return this.indexes.get(feature);
  }

  file(index: number): StoredFile | undefined {
    const line = this.lines()[index];
    return line && (JSON.parse(line.toString()) as StoredFile);
  }

  names(): LibraryNames {
    if (!this.knownNames) {
      const { defined, attachable, called } = this.cache.remember(
        `${this.key}\nnames`,
        this.fingerprint,
        () => this.index().names,
      );
      this.knownNames = {
        library: this.location.name,
        defined: new Set(defined),
        attachable: new Set(attachable),
        mentioned: new Set([...attachable, ...called]),
      };
    }
    return this.knownNames;
  }

  /** A line of JSON for each file, so that a check decodes only those that it asks about. */
  private lines(): readonly Buffer[] {
    if (!this.stored) {
      const encode = (): Buffer =>
        Buffer.from(
          this.index()
            .files.map((file) => `${JSON.stringify(file)}\n`)
            .join(""),
        );
      const bytes = this.cache.rememberBytes(`${this.key}\nfiles`, this.fingerprint, encode);
      const lines: Buffer[] = [];
      for (let start = 0; start < bytes.length;) {
        const end = bytes.indexOf(NEWLINE, start);
        lines.push(bytes.subarray(start, end));
        start = end + 1;
      }
      this.stored = { lines };
    }
    return this.stored.lines;
  }

  private index(): PackageIndex {
    return (this.fresh ??= indexPackage(this.location, this.tools));
  }
}
