import { extname } from "../../source/paths.js";
import type { Config } from "../../config/config.js";
import type { SignatureSet } from "../../signatures/signature-set.js";
import { discover, type ProjectFiles } from "./discover.js";
import type { FileSystem } from "./file-system.js";
import { FrameworkLoader } from "./frameworks.js";
import type { Toolchain } from "../host.js";
import type { Libraries, SourceReader } from "../libraries.js";
import { link, type Links } from "../link.js";
import type { Source } from "../project.js";
import { type RequireRequest, RequireResolver } from "../requires.js";
import { isHandwritten, Texts } from "./texts.js";

/** Which files there are and what they say, before any is parsed. */
export class Inputs {
  readonly texts: Texts;
  readonly frameworks: FrameworkLoader;
  readonly libraries: () => Libraries;
  readonly builtinSignatures: () => SignatureSet;
  readonly supplements: Toolchain["supplements"];
  /** These are valid until a file is created or deleted. */
  private layout: {
    inventory?: ProjectFiles;
    resolver?: RequireResolver;
    languages?: Map<string, Source["language"]>;
  } = {};

  constructor(
    readonly config: Config,
    readonly files: FileSystem,
    readonly toolchain: Toolchain,
    private readonly include: readonly string[],
  ) {
    this.texts = new Texts(files);
    this.frameworks = new FrameworkLoader(config, this.texts, toolchain);
    this.libraries = toolchain.libraries;
    this.builtinSignatures = toolchain.builtinSignatures;
    this.supplements = toolchain.supplements;
  }

  inventory(): ProjectFiles {
    return (this.layout.inventory ??= discover(this.config, this.files, this.texts, this.include));
  }

  /** Nothing for a file that is not a source. */
  languageOf(path: string): Source["language"] | undefined {
    this.layout.languages ??= new Map(this.inventory().sources.map((source) => [source.path, source.language]));
    return this.layout.languages.get(path);
  }

  resolver(): RequireResolver {
    return (this.layout.resolver ??= new RequireResolver(this.config, this.inventory(), this.texts, this.libraries));
  }

  link(
    requiresOf: (path: string, language: Source["language"]) => readonly RequireRequest[],
    reader?: SourceReader,
  ): Links {
    return link(this.config, this.inventory(), this.resolver(), this.libraries(), requiresOf, reader);
  }

  setUnsaved(path: string, text: string | undefined): void {
    const wasPresent = this.texts.isUnsaved(path) || this.layout.languages?.has(path);
    const wasHandwritten = wasPresent && isHandwritten(this.texts.get(path));
    this.texts.setUnsaved(path, text);
    // A plain edit leaves the list of files as it is. An edit to a script may not, as its first line makes it a source.
    const isOnlyEdit = wasHandwritten && text !== undefined && extname(path) && isHandwritten(this.texts.get(path));
    if (!isOnlyEdit) this.layout = {};
  }

  filesChanged(paths: readonly string[] | undefined): void {
    this.texts.invalidate(paths);
    this.layout = {};
  }
}
