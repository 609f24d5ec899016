import { dirname } from "node:path";
import { CONFIG_FILE_NAME } from "../../config/config.js";
import { isWithin, projectPath } from "../../config/paths.js";
import { kindOf, namesIn } from "../disk.js";
import type { Skipped } from "./plan.js";

/** Under these, `vendor` is the application's own namespace, as in `app/models/vendor/invoice.rb`. */
const OWN_CODE = /^(?:app|test|spec)\//;
const VENDOR_FOLDER = /(?:^|\/)(?:vendor|vendored|third_party)$/;
const GEM_HOME = ["gems", "specifications"];
/** Rails writes these anew on each migration. */
const SCHEMA = /(?:^|\/)db\/(?:\w+_)?schema\.rb$/;

/**
 * The files and folders, among or above these files, that someone else writes. `named` are the paths on the command
 * line: naming a gem or application within the project imports it after all.
 */
export function findForeign(root: string, files: readonly string[], named: readonly string[]): Skipped[] {
  const reasons = new Map<string, string | undefined>();
  const chosen = named.filter((path) => named.length === 1 || kindOf(path) === "directory");
  const reasonFor = (folder: string): string | undefined => {
    const name = projectPath(root, folder);
    const entries = namesIn(folder);
    if ((VENDOR_FOLDER.test(name) && !OWN_CODE.test(name)) || GEM_HOME.every((each) => entries.includes(each)))
      return "it holds vendored code";
    if (entries.includes(CONFIG_FILE_NAME)) return `it is another project, with its own ${CONFIG_FILE_NAME}`;
    const marker = entries.find((entry) => /^(?:Gemfile|gems\.rb|\.git|.+\.gemspec)$/.test(entry));
    if (marker === undefined || chosen.some((path) => isWithin(folder, path))) return undefined;
    return `it is another project, with its own ${marker}; name the folder to import it`;
  };
  /** Judges the folder and those above it, outermost first, and tells whether any is foreign. */
  const isForeign = (folder: string): boolean => {
    if (folder === root || !isWithin(root, folder)) return false;
    if (isForeign(dirname(folder))) return true;
    if (!reasons.has(folder)) reasons.set(folder, reasonFor(folder));
    return reasons.get(folder) !== undefined;
  };
  for (const file of files) {
    if (!isForeign(dirname(file)) && SCHEMA.test(projectPath(root, file))) reasons.set(file, "Rails generates it");
  }
  return [...reasons].flatMap(([path, reason]) => (reason === undefined ? [] : [{ path, reason }]));
}
