import { join, posix } from "node:path";
import { kindOf, readText } from "./disk.js";

// A feature is what `require` takes, such as `net/http`.

const NATIVE_EXTENSION = process.platform === "darwin" ? ".bundle" : ".so";
/** A deeper line is inside a method or a rare branch, so it does not run when the file loads. */
const LOADS = /^ {0,4}(require|require_relative|autoload)[ (]+(?::\w+, *)?["']([\w./-]+)["']/gm;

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

/** The features that a standard library's file loads in turn. Programs lean on them: `csv` brings `Date`. */
export function featuresLoadedBy(loadPath: readonly string[], feature: string): string[] {
  const features = new Set([feature]);
  const autoloaded = new Set<string>();
  for (const current of features) {
    const file = findFeature(loadPath, current);
    if (!file?.endsWith(".rb")) continue;
    for (const [, how, path = ""] of (readText(file) ?? "").matchAll(LOADS)) {
      if (how === "autoload") autoloaded.add(path);
      else features.add(how === "require" ? path : posix.join(posix.dirname(current), path));
    }
  }
  return [...features, ...autoloaded];
}
