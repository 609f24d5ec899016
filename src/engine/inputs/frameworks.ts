import type { Config } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Framework, InputFile } from "../../frameworks/framework.js";
import { annotated, frameworksNamed, summarizer } from "../../frameworks/index.js";
import { LOCK_FILE_NAME, lockedGems } from "../../frameworks/lock-file.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { FileSummary } from "../../index/file-summary.js";
import type { LibrarySources } from "../../resolve/library-sources.js";
import type { Span } from "../../source/span.js";
import { isStubbed, stubLibrary } from "./stub-library.js";
import type { ActiveFrameworks } from "../../resolve/framework-additions.js";
import type { SignatureSet } from "../../signatures/signature-set.js";
import { digestOf } from "../../source/digest.js";
import { cached } from "../../source/maps.js";
import type { Toolchain } from "../host.js";
import type { FileText, Texts } from "./texts.js";

/** What a project's frameworks bring. It is the same object for as long as their inputs are the same. */
export interface LoadedFrameworks extends ActiveFrameworks {
  readonly signatures: readonly SignatureSet[];
  readonly stubs: LibrarySources | undefined;
  readonly isStubbed: (feature: string) => boolean;
}

export class FrameworkLoader {
  private readonly frameworks: readonly Framework[];
  private readonly files = new WeakMap<FileText, InputFile>();
  private last: LoadedFrameworks | undefined;

  constructor(
    private readonly config: Config,
    private readonly texts: Texts,
    private readonly toolchain: Toolchain,
  ) {
    this.frameworks = frameworksNamed(config.frameworks);
  }

  /** `paths` are the inventory's `frameworkInputs`. */
  load(paths: readonly string[]): LoadedFrameworks {
    const { frameworks, last, toolchain } = this;
    const inputs = paths.map((path) => this.file(path));
    if (last?.inputs.length === inputs.length && inputs.every((file, at) => file === last.inputs[at])) return last;
    const locked = lockedGems(inputs.find(({ name }) => name === LOCK_FILE_NAME)?.text);
    const fingerprint = digestOf(...this.config.frameworks, ...inputs.flatMap(({ name, text }) => [name, text]));
    const stubs = inputs
      .flatMap((file) => frameworks.flatMap(({ stub }) => stub?.(file.name) ?? []).map((each) => ({ ...each, file })))
      .sort((left, right) => left.rank - right.rank);
    const names = this.config.frameworks;
    const summarize = (file: ParsedFile): FileSummary => summarizer(names)(annotated(names, file));
    const library = stubs.length > 0 ? stubLibrary(stubs, fingerprint, summarize) : undefined;
    const shipped = frameworks.flatMap(
      ({ name, signatures }) => signatures?.((file) => toolchain.frameworkSignature(name, file), locked) ?? [],
    );
    return (this.last = {
      root: this.config.root,
      frameworks,
      inputs,
      locked,
      signatures: library ? [...shipped, library.types] : shipped,
      fingerprint,
      isStubbed: (feature) => isStubbed(stubs, feature),
      stubs: library?.sources,
    });
  }

  /** Problems with the inputs: those that cannot be read, and what the frameworks find. */
  diagnostics(paths: readonly string[]): Diagnostic[] {
    const loaded = this.load(paths);
    // An input that cannot be read looks empty to its framework.
    const unread = new Set(loaded.inputs.flatMap(({ path }) => (this.texts.get(path).problem ? path : [])));
    return [
      ...loaded.inputs.flatMap(({ path, name }): Diagnostic[] => {
        const { problem } = this.texts.get(path);
        // Without one stub, its gem is only untyped.
        const isStub = this.frameworks.some(({ stub }) => stub?.(name));
        return problem ? [isStub ? { ...problem, code: "signature" } : problem] : [];
      }),
      ...this.frameworks.flatMap(({ diagnose }) => diagnose?.(loaded) ?? []).filter(({ file }) => !unread.has(file)),
    ];
  }

  private file(path: string): InputFile {
    const content = this.texts.get(path);
    const { text } = content;
    return cached(this.files, content, () => ({
      path,
      name: projectPath(this.config.root, path),
      text,
      parse: (part) => {
        const file = this.toolchain.parser.parse(path, part ? text.slice(part.start, part.end) : text, {
          language: path.endsWith(".gl") ? "gloss" : "ruby",
          isGeneric: () => false,
        });
        if (!part) return file;
        const moved = ({ start, end }: Span): Span => ({ start: start + part.start, end: end + part.start });
        return { ...file, text, spanOf: (range) => moved(file.spanOf(range)) };
      },
    }));
  }
}
