import type { EnvironmentInput } from "./catalog.js";

interface CoreExtension {
  readonly paths: RegExp;
  /** Names that it adds to every object. Other core classes get too many to list. */
  readonly objectMethods: readonly string[];
}

/** Gems whose purpose includes adding methods to Ruby's own classes. */
const CORE_EXTENSIONS: readonly CoreExtension[] = [
  {
    paths: /^(rails|active_[a-z]+|action_[a-z]+|abstract_controller)(\/|$)/,
    objectMethods: `acts_like? as_json blank? class_eval deep_dup duplicable? html_safe? in? instance_values
      instance_variable_names presence presence_in present? require_dependency silence_warnings suppress to_json to_param
      to_query try try! with with_options with_warnings`.split(/\s+/),
  },
  { paths: /^(colori[sz]e|colored2?|rainbow\/ext|term\/ansicolor|facets|backports)(\/|$)/, objectMethods: [] },
];

const NATIVE = /\.(so|bundle|dll|jar)$/;

function normalize(name: string): string {
  return name.replace(/\.\w+$|_/g, "").toLowerCase();
}

/** What may be assumed about required code that has neither source nor signatures. */
export class UntypedLibraries {
  readonly any: boolean;
  readonly extendsCore: boolean;
  private readonly namespaces: ReadonlySet<string>;
  private readonly objectMethods: ReadonlySet<string>;

  constructor({ untypedLibraries, files }: EnvironmentInput) {
    this.any = untypedLibraries.length > 0 || files.some((file) => file.hasComputedRequire);
    // Signatures for a native extension seldom cover what its own Ruby half uses.
    const native = files.flatMap((file) => file.requires.map(({ path }) => path).filter((path) => NATIVE.test(path)));
    this.namespaces = new Set([...untypedLibraries, ...native].map((path) => normalize(path.split(/[/-]/)[0] ?? "")));
    const extensions = CORE_EXTENSIONS.filter(({ paths }) => untypedLibraries.some((path) => paths.test(path)));
    this.extendsCore = extensions.length > 0;
    this.objectMethods = new Set(extensions.flatMap(({ objectMethods }) => objectMethods));
  }

  /** A library keeps its modules under its own name, so a definition there may only be reopening one. */
  mayDefine(module: string): boolean {
    return this.namespaces.size > 0 && this.namespaces.has(normalize(module.split("::", 1)[0] ?? ""));
  }

  adds(module: string, method: string): boolean {
    return module === "Object" && this.objectMethods.has(method);
  }
}
