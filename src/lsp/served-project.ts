import type { SourceParser } from "../frontend/erase/source-parser.js";
import { DiskWatch, type DiskListener } from "../host/watch/disk-watch.js";
import type { LoadedConfig } from "../host/load-config.js";
import { loadToolchain, openProjectWith } from "../host/open-project.js";
import type { Project } from "../engine/project.js";
import { WatchScope } from "../host/watch/watch-scope.js";

/** A project that the editor has open, with its unsaved texts and a watch on its files. */
export class ServedProject {
  private unsaved: ReadonlyMap<string, string> = new Map();
  private readonly prepared = new Set<string>();
  /** Not every editor reports changes on disk, so the server does not rely on it. */
  readonly disk: DiskWatch;

  private constructor(
    readonly loaded: LoadedConfig,
    readonly project: Project,
    readonly parser: SourceParser,
    listener: DiskListener,
  ) {
    this.disk = new DiskWatch(new WatchScope(loaded.config, []), listener);
  }

  static async open(loaded: LoadedConfig, listener: DiskListener): Promise<ServedProject> {
    const toolchain = await loadToolchain(loaded.config.root, { cache: true });
    const project = openProjectWith(toolchain, loaded.config, { incremental: true, cache: true });
    return new ServedProject(loaded, project, toolchain.parser, listener);
  }

  get openPaths(): string[] {
    return [...this.unsaved.keys()];
  }

  /** Gives the project the editor's texts, by path. */
  setTexts(texts: ReadonlyMap<string, string>): void {
    for (const path of this.unsaved.keys()) if (!texts.has(path)) this.project.clearText(path);
    for (const [path, text] of texts) if (this.unsaved.get(path) !== text) this.project.setText(path, text);
    this.unsaved = texts;
  }

  /** Readies a source for edits when it is opened, so that the first keystroke is answered as soon as later ones. */
  prepareOnce(path: string): void {
    if (this.prepared.has(path) || !this.project.sources().some((source) => source.path === path)) return;
    this.prepared.add(path);
    this.project.prepareForEdits(path);
  }

  /** Asks a question as if files had other texts. The answer must not hold on to the project's state. */
  suppose<Result>(texts: ReadonlyMap<string, string>, ask: () => Result): Result {
    const actual = this.unsaved;
    this.setTexts(new Map([...actual, ...texts]));
    try {
      return ask();
    } finally {
      this.setTexts(actual);
    }
  }
}
