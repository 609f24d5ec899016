import type { Config } from "../../config/config.js";
import { projectPath } from "../../config/paths.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { Framework, InputFile } from "../../frameworks/framework.js";
import { frameworksNamed } from "../../frameworks/index.js";
import { LOCK_FILE_NAME, lockedGems } from "../../frameworks/lock-file.js";
import type { ActiveFrameworks } from "../../resolve/framework-additions.js";
import type { SignatureSet } from "../../signatures/signature-set.js";
import { digestOf } from "../../source/digest.js";
import { cached } from "../../source/maps.js";
import type { Toolchain } from "../host.js";
import type { FileText, Texts } from "./texts.js";

/** What a project's frameworks bring. It is the same object for as long as their inputs are the same. */
export interface LoadedFrameworks extends ActiveFrameworks {
  readonly signatures: readonly SignatureSet[];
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
    return (this.last = {
      root: this.config.root,
      frameworks,
      inputs,
      locked,
      signatures: frameworks.flatMap(
        ({ name, signatures }) => signatures?.((file) => toolchain.frameworkSignature(name, file), locked) ?? [],
      ),
      fingerprint: digestOf(JSON.stringify([this.config.frameworks, inputs.map(({ name, text }) => [name, text])])),
    });
  }

  /** Problems with the inputs: those that cannot be read, and what the frameworks find. */
  diagnostics(paths: readonly string[]): Diagnostic[] {
    const loaded = this.load(paths);
    return [
      ...paths.flatMap((path) => this.texts.get(path).problem ?? []),
      ...this.frameworks.flatMap(({ diagnose }) => diagnose?.(loaded) ?? []),
    ];
  }

  private file(path: string): InputFile {
    const content = this.texts.get(path);
    const { text } = content;
    return cached(this.files, content, () => ({
      path,
      name: projectPath(this.config.root, path),
      text,
      parse: () =>
        this.toolchain.parser.parse(path, text, {
          language: path.endsWith(".gl") ? "gloss" : "ruby",
          isGeneric: () => false,
        }),
    }));
  }
}
