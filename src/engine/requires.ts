import { dirname, isAbsolute, join, relative, resolve, sep } from "../source/paths.js";
import type { Config } from "../config/config.js";
import { isWithin, outputPath, pathMatcher } from "../config/paths.js";
import type { Require } from "../index/file-summary.js";
import type { ProjectFiles } from "./inputs/discover.js";
import type { Libraries, LibrarySet } from "./libraries.js";
import type { Source } from "./project.js";
import { isHandwritten, type Texts } from "./inputs/texts.js";

export type RequireRequest = Pick<Require, "kind" | "path">;

export type Resolution =
  | { readonly kind: "source"; readonly path: string; readonly language: Source["language"] }
  /** No sets, when the project's own signatures describe it. */
  | { readonly kind: "signatures"; readonly sets: readonly LibrarySet[] }
  /** The user left it out, so it is neither read nor missed. */
  | { readonly kind: "excluded" }
  /** It is installed, without signatures. */
  | { readonly kind: "untyped" }
  | { readonly kind: "unknown" };

/** Finds what a `require` loads. It remembers its answers, so it lasts until files come or go. */
export class RequireResolver {
  private readonly resolutions = new Map<string, Resolution>();
  private readonly isExcluded: (path: string) => boolean;
  private readonly glossSources: ReadonlySet<string>;
  private readonly loadPath: readonly string[];
  private readonly describedFeatures = new Set<string>();

  constructor(
    private readonly config: Config,
    inventory: ProjectFiles,
    private readonly texts: Texts,
    private readonly libraries: () => Libraries,
  ) {
    this.isExcluded = pathMatcher(config.root, config.exclude);
    this.glossSources = new Set(inventory.sources.flatMap(({ path, language }) => (language === "gloss" ? path : [])));
    this.loadPath = [config.srcDir, join(config.srcDir, "lib"), join(config.root, "lib")];
    // `sig/gems/rack/utils.rbs` may describe `rack/utils`, `rack` or `utils`.
    for (const file of inventory.signatureFiles) {
      const folder = config.signatureDirs.find((each) => isWithin(each, file)) ?? config.root;
      const parts = relative(folder, file.replace(/\.rbs$/, "")).split(sep);
      parts.forEach((_, start) => {
        for (let end = parts.length; end > start; end--) this.describedFeatures.add(parts.slice(start, end).join("/"));
      });
    }
  }

  resolve(from: string, { kind, path }: RequireRequest): Resolution {
    const isRelative = kind === "require_relative";
    const key = isRelative ? `${from}\0${path}` : path;
    let resolution = this.resolutions.get(key);
    if (!resolution) {
      const feature = path.replace(/\.rb$/, "");
      resolution = isRelative ? this.resolveRelative(from, feature) : this.resolveFeature(feature);
      this.resolutions.set(key, resolution);
    }
    return resolution;
  }

  /** Ruby starts from the built file, beside which there may be hand-written ones. */
  private resolveRelative(from: string, feature: string): Resolution {
    const origins = this.glossSources.has(from) ? [from, outputPath(this.config, from)] : [from];
    const described = this.describedFeatures.has(feature.replace(/^(\.\.?\/)+/, ""));
    return (
      this.findSource(origins.map((origin) => resolve(dirname(origin), feature))) ??
      (described ? { kind: "signatures", sets: [] } : { kind: "unknown" })
    );
  }

  private resolveFeature(feature: string): Resolution {
    const { root, outDir, srcDir } = this.config;
    if (isAbsolute(feature) || /^\.\.?\//.test(feature)) {
      return this.findSource([root, outDir, srcDir].map((folder) => resolve(folder, feature))) ?? { kind: "unknown" };
    }
    const source = this.findSource(this.loadPath.map((folder) => join(folder, feature)));
    if (source) return source;
    // A project's signatures often only add to a library's, so those load as well.
    const library = this.libraries().resolve(feature);
    if (library.kind === "signatures" || !this.describedFeatures.has(feature)) return library;
    return { kind: "signatures", sets: [] };
  }

  /** `stems` are paths without an extension. One that names a built file stands for its source. */
  private findSource(stems: readonly string[]): Resolution | undefined {
    const { outDir, srcDir } = this.config;
    for (const stem of stems) {
      const built = isWithin(outDir, stem) ? [`${join(srcDir, relative(outDir, stem))}.gl`] : [];
      for (const path of [`${stem}.gl`, ...built, `${stem}.rb`]) {
        if (this.glossSources.has(path)) return { kind: "source", path, language: "gloss" };
        if (!this.texts.exists(path)) continue;
        if (this.isExcluded(path)) return { kind: "excluded" };
        if (path.endsWith(".gl")) return { kind: "source", path, language: "gloss" };
        if (isHandwritten(this.texts.get(path))) return { kind: "source", path, language: "ruby" };
      }
    }
    return undefined;
  }
}
