import { join } from "node:path";
import type { LoadedSources, SourceReader, SourceRequest } from "../../../engine/libraries.js";
import { NO_GEMFILE } from "../../../resolve/library-sources.js";
import { readText } from "../../disk.js";
import { type BundledGem, bundledGems, declaredGems, gemfileOf } from "./gemfile.js";
import { SourceLoader } from "./load-sources.js";
import { namesInOwnExtension } from "./own-extension.js";
import { type InstalledLibraries, Packages } from "./packages.js";

/** A Rails application calls `Bundler.require` here, and that file is seldom among those that are checked. */
const APPLICATION = "config/application.rb";

/** The source of the libraries that one project loads. */
export class ProjectSources {
  private readonly packages: Packages;
  private bundled: { readonly gems: readonly BundledGem[] | undefined } | undefined;
  private isApplication: boolean | undefined;
  private last: { readonly key: string; readonly loaded: LoadedSources } | undefined;

  constructor(
    private readonly root: string,
    private readonly installed: InstalledLibraries,
  ) {
    this.packages = new Packages(installed);
  }

  load(request: SourceRequest, reader: SourceReader): LoadedSources {
    const key = JSON.stringify([
      request.features,
      request.requiresBundle,
      request.standIns.gems,
      [...request.ownFeatures],
    ]);
    if (this.last?.key === key) return this.last.loaded;
    this.isApplication ??= /^[^#\n]*\bBundler\.require\b/m.test(readText(join(this.root, APPLICATION)) ?? "");
    const gems = request.requiresBundle || this.isApplication ? this.gemsOfBundle(reader) : [];
    const found = new SourceLoader(this.installed, this.packages, request, reader).load(
      gems ?? [],
      this.ownExtension(request),
    );
    const loaded = {
      ...found,
      missing: gems ? found.missing : [...found.missing, NO_GEMFILE],
    };
    this.last = { key, loaded };
    return loaded;
  }

  describe(): string[] {
    const missing = this.last?.loaded.missing ?? [];
    return [...this.packages.describe(), ...missing.map((name) => `Not installed, so untyped: ${name}`)];
  }

  /** Whether the last `load` found the feature's source. */
  has(feature: string): boolean {
    return this.last?.loaded.found.has(feature) ?? false;
  }

  private ownExtension({ features, ownFeatures }: SourceRequest): readonly string[] {
    const rootOf = (feature: string): string => feature.split(/[/.]/, 1).join("");
    const roots = new Set([...ownFeatures].map(rootOf));
    const own = features.filter((feature) => roots.has(rootOf(feature)));
    const { standard, cache } = this.installed;
    return namesInOwnExtension(this.root, own, standard.loadPath, cache);
  }

  /** Nothing if there is no Gemfile. */
  private gemsOfBundle({ parser }: SourceReader): readonly BundledGem[] | undefined {
    if (!this.bundled) {
      const { bundle, cache } = this.installed;
      const path = gemfileOf(this.root, bundle);
      const text = path === undefined ? undefined : readText(path);
      const declared =
        path === undefined || text === undefined
          ? undefined
          : cache.remember(path, text, () => declaredGems(path, text, parser));
      this.bundled = { gems: declared || bundle ? bundledGems(declared ?? [], bundle) : undefined };
    }
    return this.bundled.gems;
  }
}
