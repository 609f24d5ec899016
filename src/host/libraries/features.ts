import { join, posix } from "node:path";
import { kindOf, readText } from "../disk.js";

// A feature is what `require` takes, such as `net/http`.

const NATIVE_EXTENSION = process.platform === "darwin" ? ".bundle" : ".so";
/** A deeper line is inside a method or a rare branch, so it does not run when the file loads. */
const LOADS = /^ {0,4}(require|require_relative|autoload)[ (]+(?::\w+, *)?["']([\w./-]+)["']/gm;

interface Loads {
  readonly required: string[];
  readonly autoloaded: string[];
}

export function withoutExtension(feature: string): string {
  return feature.replace(/\.(rb|so|bundle)$/, "");
}

export function findFeature(loadPath: readonly string[], feature: string): string | undefined {
  const extensions = /\.(so|bundle)$/.test(feature) ? [NATIVE_EXTENSION] : [".rb", NATIVE_EXTENSION];
  for (const extension of extensions) {
    const file = withoutExtension(feature) + extension;
    const directory = loadPath.find((each) => kindOf(join(each, file)) === "file");
    if (directory !== undefined) return join(directory, file);
  }
  return undefined;
}

/** The libraries that a feature may be part of, the likeliest first: `net/http/get` gives `net-http-get`, `net-http`, `net`. */
export function libraryNamesOf(feature: string): string[] {
  const parts = withoutExtension(feature).split("/");
  const names = parts.map((_part, index) => parts.slice(0, parts.length - index).join("-"));
  const respelled = names.flatMap((name) => [name.replaceAll("_", ""), name.replaceAll("_", "-")]);
  return [...new Set([...names, ...respelled])];
}

/** Ruby's own load path. Its libraries load much the same files, so each is looked for and read once. */
export class StandardFeatures {
  readonly loadPath: readonly string[];
  private readonly loads = new Map<string, Loads>();

  constructor(loadPath: readonly string[]) {
    this.loadPath = loadPath.filter((folder) => kindOf(folder) === "directory");
  }

  has(feature: string): boolean {
    return findFeature(this.loadPath, feature) !== undefined;
  }

  /** The features that one loads in turn. Programs lean on them: `csv` brings `Date`. */
  loadedBy(feature: string): string[] {
    const features = new Set([feature]);
    const later = new Set<string>();
    for (const current of features) {
      const loads = this.loads.get(current) ?? this.read(current);
      this.loads.set(current, loads);
      for (const each of loads.required) features.add(each);
      for (const each of loads.autoloaded) later.add(each);
    }
    return [...features, ...later];
  }

  private read(feature: string): Loads {
    const loads: Loads = { required: [], autoloaded: [] };
    const file = findFeature(this.loadPath, feature);
    const text = file?.endsWith(".rb") ? readText(file) : undefined;
    for (const [, how, path = ""] of text?.matchAll(LOADS) ?? []) {
      if (how === "autoload") loads.autoloaded.push(path);
      else loads.required.push(how === "require" ? path : posix.join(posix.dirname(feature), path));
    }
    return loads;
  }
}
