import { basename, extname, resolve } from "../../source/paths.js";
import { cached } from "../../source/maps.js";
import picomatch from "picomatch";
import type { Config } from "../../config/config.js";
import { isWithin, outputPath, pathMatcher } from "../../config/paths.js";
import { frameworksNamed } from "../../frameworks/index.js";
import { LOCK_FILE_NAME } from "../../frameworks/lock-file.js";
import type { FileSystem } from "./file-system.js";
import type { Source } from "../project.js";
import { isHandwritten, type Texts } from "./texts.js";
import { walk } from "./walk.js";

const RUBY_SHEBANG = /^#!.*\b(ruby|gloss)/;
/** A gem's generators keep ERB templates here, in files that are named like Ruby's. */
const GENERATOR_TEMPLATE = /[\\/]generators[\\/](.*[\\/])?templates[\\/]/;

/** The files that the configuration names. */
export interface ProjectFiles {
  readonly sources: readonly Source[];
  readonly signatureFiles: readonly string[];
  /** Source that a framework loads without a `require`. */
  readonly autoloaded: readonly string[];
  /** The other files that frameworks read. Sorted. */
  readonly frameworkInputs: readonly string[];
  /** The cause, by path. */
  readonly unreadableFolders: ReadonlyMap<string, string>;
}

/** `include` holds more files and folders, as named on a command line. */
export function discover(config: Config, disk: FileSystem, texts: Texts, include: readonly string[]): ProjectFiles {
  const files = listingOnce(disk);
  const frameworks = frameworksNamed(config.frameworks);
  const isExcluded = pathMatcher(config.root, [
    ...config.exclude,
    ...frameworks.flatMap(({ templates = [] }) => templates),
  ]);
  const isChecked = pathMatcher(config.root, config.check);
  const unreadableFolders = new Map<string, string>();
  const unsaved = texts.unsavedPaths().filter((path) => !isExcluded(path));
  const under = (root: string): string[] => walk(files, root, isExcluded, unreadableFolders);
  const isExecutable = (path: string): boolean => files.status(path)?.executable ?? false;
  const isOwn = (path: string): boolean => isHandwritten(texts.get(path));
  const isScript = (path: string): boolean =>
    extname(path) === "" && isExecutable(path) && RUBY_SHEBANG.test(texts.get(path).text) && isOwn(path);

  const isTemplate = (path: string): boolean => GENERATOR_TEMPLATE.test(path) && texts.get(path).text.includes("<%");

  const included = include.flatMap(under);
  const entrypoints = config.entrypoint !== undefined && files.status(config.entrypoint) ? [config.entrypoint] : [];
  const gloss = new Set([
    // A script that would be its own output is plain Ruby.
    ...under(config.srcDir).filter((path) => isGloss(path) || (isScript(path) && outputPath(config, path) !== path)),
    ...entrypoints.filter((path) => isGloss(path) || (extname(path) === "" && outputPath(config, path) !== path)),
    ...[...included, ...unsaved].filter(isGloss),
  ]);

  const named = new Set([...config.check.map((pattern) => resolve(config.root, pattern)), ...include]);
  const nearChecked = config.check.flatMap((pattern) => under(baseOf(config.root, pattern, files)));
  const ruby = [...[...nearChecked, ...unsaved].filter(isChecked), ...included].filter(
    (path) =>
      !gloss.has(path) &&
      (isRuby(path) || (named.has(path) && extname(path) === "") || isScript(path)) &&
      isOwn(path) &&
      !isTemplate(path),
  );

  const signatureFiles = config.signatureDirs
    .flatMap((folder) => [...under(folder), ...unsaved.filter((path) => isWithin(folder, path))])
    .filter((path) => path.endsWith(".rbs") && isOwn(path));

  const matching = (globs: readonly string[], skip: (path: string) => boolean): string[] => {
    const bases = new Set(globs.map((glob) => baseOf(config.root, glob, files)));
    const found = [...[...bases].flatMap((base) => walk(files, base, skip, new Map())), ...unsaved];
    return [...new Set(found)].filter(pathMatcher(config.root, globs)).filter(isOwn).sort();
  };

  return {
    autoloaded: matching(
      frameworks.flatMap(({ autoloads = [] }) => autoloads),
      isExcluded,
    ),
    // Leaving `db` out of the check must not hide the schema.
    frameworkInputs: matching(
      frameworks.flatMap(({ inputs = [] }) => [LOCK_FILE_NAME, ...inputs]),
      () => false,
    ),
    sources: [...new Set([...gloss, ...ruby])]
      .sort()
      .map((path) => ({ path, language: gloss.has(path) ? "gloss" : "ruby", executable: isExecutable(path) })),
    signatureFiles: [...new Set(signatureFiles)].sort(),
    unreadableFolders,
  };
}

/** `src_dir`, `check` and a framework's folders often overlap. */
function listingOnce(files: FileSystem): FileSystem {
  const listings = new Map<string, ReturnType<FileSystem["list"]>>();
  return { ...files, list: (folder) => cached(listings, folder, () => files.list(folder)) };
}

function isGloss(path: string): boolean {
  return path.endsWith(".gl");
}

export function isRuby(path: string): boolean {
  return /\.(rb|rake|ru|gemspec)$|^Rakefile$/.test(basename(path));
}

/** The file or folder that holds all that a pattern can match. */
function baseOf(root: string, pattern: string, files: FileSystem): string {
  const literal = resolve(root, pattern);
  return files.status(literal) ? literal : resolve(root, picomatch.scan(pattern).base);
}
