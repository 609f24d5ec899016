import { basename, dirname, join } from "node:path";
import { CONFIG_FILE_NAME } from "../config/config.js";
import { isWithin } from "../config/paths.js";
import type { DiskListener } from "../host/watch/disk-watch.js";
import { loadConfig, type LoadedConfig } from "../host/load-config.js";
import { Documents } from "./documents.js";
import { ServedProject } from "./served-project.js";

const NO_SOURCES = ".gloss-no-sources";
const GUEST_LIST = ".gloss-guests.gl";

/** Decides which project each open document belongs to, and keeps the projects up to date. */
export class OpenProjects {
  readonly documents = new Documents();
  /** Rises with every change, so that long work can tell when it is out of date. */
  revision = 0;
  private folders: readonly string[] = [];
  /** Workspace folders that have had a `.gloss.yml`. One that loses it is still watched, as it may come back. */
  private readonly configured = new Set<string>();
  private readonly byRoot = new Map<string, ServedProject>();
  /**
   * A project's annex also loads its guests: open Ruby files that `gloss check` does not read. They stay out of the
   * project itself, where what they define and require would change the diagnostics of other files.
   */
  private readonly annexes = new Map<ServedProject, ServedProject>();
  /** By the folder of a document, or by a workspace folder. */
  private readonly configs = new Map<string, LoadedConfig>();
  private homes = new Map<string, ServedProject>();
  private readonly changedFiles = new Set<string>();
  private settling: Promise<unknown> = Promise.resolve();

  constructor(private readonly listener: DiskListener) {}

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    this.folders = [...this.folders.filter((folder) => !removed.includes(folder)), ...added];
    this.configs.clear();
  }

  fileChanged(path: string): void {
    this.changedFiles.add(path);
  }

  /** Applies the changes so far, and gives the projects. */
  settle(): Promise<readonly ServedProject[]> {
    const settled = this.settling.then(() => this.reconcile());
    this.settling = settled.catch(() => undefined);
    return settled;
  }

  /** For an open document, once settled. */
  projectOf(path: string): ServedProject | undefined {
    const home = this.homes.get(path);
    const annex = home && path.endsWith(".rb") ? this.annexes.get(home) : undefined;
    return annex && !home?.project.declarations(path) ? annex : home;
  }

  private async reconcile(): Promise<readonly ServedProject[]> {
    await this.applyFileChanges();
    const texts = new Map<ServedProject, Map<string, string>>();
    const serve = async (loaded: LoadedConfig): Promise<ServedProject> => {
      const served = this.byRoot.get(loaded.config.root) ?? (await ServedProject.open(loaded, this.listener));
      this.byRoot.set(loaded.config.root, served);
      if (!texts.has(served)) texts.set(served, new Map());
      return served;
    };
    for (const folder of this.folders) {
      if (this.configAt(folder).file) this.configured.add(folder);
      if (this.configured.has(folder)) await serve(this.configAt(folder));
    }
    const homes = new Map<string, ServedProject>();
    for (const [path, document] of this.documents.entries()) {
      const loaded = this.configFor(path);
      // A library's signatures, reached by going to a definition, are read in a project that is open already.
      const isLibrary = path.endsWith(".rbs") && !loaded.config.signatureDirs.some((each) => isWithin(each, path));
      const [reader] = isLibrary && !this.byRoot.has(loaded.config.root) ? texts.keys() : [];
      const served = reader ?? (await serve(loaded));
      homes.set(path, served);
      texts.get(served)?.set(path, document.getText());
    }
    this.homes = homes;
    for (const [served, each] of texts) {
      served.setTexts(each);
      await this.hostGuests(served, each);
    }
    for (const served of this.byRoot.values()) if (!texts.has(served)) await this.drop(served);
    return [...texts.keys()];
  }

  /** Guests are required by an unsaved source, since a file that is only required is loaded but not checked. */
  private async hostGuests(home: ServedProject, texts: ReadonlyMap<string, string>): Promise<void> {
    const isSource = (path: string): boolean => home.project.sources().some((source) => source.path === path);
    const guests = [...texts.keys()].filter((path) => path.endsWith(".rb") && !isSource(path));
    let annex = this.annexes.get(home);
    if (!annex) {
      if (guests.length === 0) return;
      this.annexes.set(home, (annex = await ServedProject.open(home.loaded, this.listener)));
      // An annex needs no watch on the disk: that of the project it belongs to serves both.
      void annex.disk.close();
    }
    const list = guests.map((path) => `require_relative '${path.replace(/['\\]/g, "\\$&")}'\n`).join("");
    annex.setTexts(new Map([...texts, [join(home.loaded.config.root, GUEST_LIST), list]]));
  }

  private async applyFileChanges(): Promise<void> {
    const paths = [...this.changedFiles];
    if (paths.length === 0) return;
    this.changedFiles.clear();
    const isConfigChanged = paths.some((path) => basename(path) === CONFIG_FILE_NAME);
    for (const served of this.byRoot.values()) {
      // A configuration that names a missing file or folder is mended by making it.
      const isMended = served.loaded.problems.length > 0 && loadConfig(served.loaded.config.root).problems.length === 0;
      if (isConfigChanged || isMended || paths.some((path) => served.disk.scope.isSetting(path)))
        await this.drop(served);
      else for (const each of [served, this.annexes.get(served)]) each?.project.filesChanged(paths);
    }
  }

  private drop(served: ServedProject): Promise<void> {
    this.byRoot.delete(served.loaded.config.root);
    this.annexes.delete(served);
    this.configs.clear();
    return served.disk.close();
  }

  /** Without a `.gloss.yml`, the defaults apply as if `gloss check` ran in the workspace folder. */
  private configFor(path: string): LoadedConfig {
    const nearest = this.configAt(dirname(path));
    if (nearest.file) return nearest;
    const folder = this.folders.find((each) => isWithin(each, path));
    if (folder !== undefined) return this.configAt(folder);
    // A stray file in a home folder must not take in all of `~/src`.
    return { ...nearest, config: { ...nearest.config, srcDir: join(nearest.config.root, NO_SOURCES) } };
  }

  private configAt(folder: string): LoadedConfig {
    let loaded = this.configs.get(folder);
    if (!loaded) this.configs.set(folder, (loaded = loadConfig(folder)));
    return loaded;
  }
}
