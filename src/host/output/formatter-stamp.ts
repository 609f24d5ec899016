import { delimiter, dirname, join, resolve } from "node:path";
import { isWithin } from "../../config/paths.js";
import { kindOf, namesIn, stampOf } from "../disk.js";

/** Such as `.rubocop.yml`, `.streerc`, `prettier.config.js` and `Gemfile.lock`. */
const SETTINGS = /^\.|\.(?:ya?ml|json|toml|lock|[cm]?js)$/;
/** These change all the time, and no formatter reads them. */
const NOT_SETTINGS = /^\.(?:gloss|DS_Store)|(?:\.log|\.sw[a-p]|history)$/;

/**
 * Changes when the formatter may give another result for an output: when its program changes, or a file of settings in
 * the output's folder or one above it in the project.
 */
export function formatterStamp(root: string, program: string, output: string): string {
  const searched = [root, ...(process.env.PATH?.split(delimiter) ?? [])];
  const executable = searched.map((folder) => resolve(root, folder, program)).find((path) => kindOf(path) === "file");
  const folders = new Set([root]);
  for (let folder = dirname(output); isWithin(root, folder) && folder !== root; folder = dirname(folder)) {
    folders.add(folder);
  }
  const settings = [...folders].flatMap((folder) =>
    namesIn(folder)
      .filter((name) => SETTINGS.test(name) && !NOT_SETTINGS.test(name))
      .map((name) => join(folder, name))
      .filter((path) => kindOf(path) === "file"),
  );
  return [executable ?? program, ...settings].map((path) => `${path} ${stampOf(path)}`).join("\n");
}
