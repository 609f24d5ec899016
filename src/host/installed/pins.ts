import { dirname, join } from "node:path";
import { namesIn, readText } from "../disk.js";

// The files in which a folder names its Ruby.

/** A version, or another name for an installed Ruby, and the file that asks for it. */
export interface Pin {
  readonly version: string;
  readonly file: string;
}

/** Patterns that capture the version, by the path of the file within a folder. The first file that has one counts. */
export type PinFiles = (folder: string) => Readonly<Record<string, RegExp>>;

export const VERSION_FILE = /^(?:\s*#.*\n)*\s*(?:ruby-)?([^\s#@]+)/;
export const TOOL_VERSIONS = /^ruby[ \t]+(?:ruby-)?([^\s#]+)/m;
/** `ruby = "3.3"`, `ruby = ["3.3", "3.2"]`, `ruby = { version = "3.3" }`, or a `[tools.ruby]` table. */
export const MISE_TOOL =
  /^[ \t]*(?:(?:tools\.)?["']?(?:core:)?ruby["']?[ \t]*=(?:\s*\[)?\s*(?:\{[^}\n]*?\bversion[ \t]*=[ \t]*)?|\[tools\.ruby\][^[]*?^version[ \t]*=[ \t]*)["'](?:prefix:|ruby-)?([^"'\n]+)["']/m;

export const rbenvFiles: PinFiles = () => ({ ".ruby-version": VERSION_FILE });
export const asdfFiles: PinFiles = (folder) => ({ ".tool-versions": TOOL_VERSIONS, ...rbenvFiles(folder) });

/** `environment` is `MISE_ENV`. */
export function miseFiles(environment: string | undefined): PinFiles {
  const stems = ["mise", ".mise", "mise/config", ".mise/config", ".config/mise", ".config/mise/config"];
  const environments = (environment?.split(",") ?? []).filter(Boolean).reverse();
  const suffixes = [...environments.flatMap((name) => [`.${name}.local`, `.${name}`]), ".local", ""];
  const names = suffixes.flatMap((suffix) => stems.map((stem) => `${stem}${suffix}.toml`));
  return (folder) => {
    const fragments = namesIn(join(folder, ".config/mise/conf.d")).filter((name) => name.endsWith(".toml"));
    const all = [...names, ...fragments.reverse().map((name) => `.config/mise/conf.d/${name}`)];
    return { ...Object.fromEntries(all.map((name) => [name, MISE_TOOL])), ...asdfFiles(folder) };
  };
}

/** Those of every manager, then the Gemfile's `ruby "3.3.0"`. */
export function allPinFiles(miseEnvironment: string | undefined): PinFiles {
  const mise = miseFiles(miseEnvironment);
  return (folder) => ({
    ...mise(folder),
    ".versions.conf": /^ruby=(?:ruby-)?([^\s#@]+)/m,
    ".rvmrc": /^[ \t]*(?:rvm (?:--create |use )*|environment_id=["']?)(?:ruby-)?(\d[^\s#@"']*)/m,
    Gemfile: /^ruby[ (]+["'](\d+\.\d+\.\d+)["']\)?[ \t]*(?:#.*)?\r?$/m,
  });
}

export function versionIn(file: string, pattern: RegExp): string | undefined {
  return pattern.exec(readText(file) ?? "")?.[1];
}

/** The pin of the nearest folder, from `root` up, that has one. `skipped` is a folder whose files do not count. */
export function findPin(root: string, files: PinFiles, skipped?: string): Pin | undefined {
  for (let folder = root; ; folder = dirname(folder)) {
    const present = new Set(folder === skipped ? [] : namesIn(folder));
    for (const [name, pattern] of present.size > 0 ? Object.entries(files(folder)) : []) {
      const file = join(folder, name);
      const version = present.has(name.replace(/\/.*/, "")) ? versionIn(file, pattern) : undefined;
      if (version !== undefined) return { version, file };
    }
    if (dirname(folder) === folder) return undefined;
  }
}
