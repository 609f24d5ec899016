import { lstatSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE_NAME, defaultConfig } from "../../config/config.js";
import { configTemplate, STARTER_PROGRAM } from "../../config/template.js";
import { DISK } from "../../host/file-system.js";
import { writeAtomically } from "../../host/output/atomic-write.js";
import { attempt, UserError } from "../../host/user-error.js";
import { walk } from "../../engine/inputs/walk.js";
import { EXIT_SUCCESS } from "../exit.js";
import type { Terminal } from "../terminal.js";

const PROGRAM_NAMES = ["app", "main", "hello"];

export function initCommand({ force }: { readonly force?: boolean }, terminal: Terminal): number {
  const root = process.cwd();
  const exists = (name: string): boolean => lstatSync(join(root, name), { throwIfNoEntry: false }) !== undefined;
  const write = (name: string, text: string): void => {
    attempt(`write ${name}`, () => writeAtomically(join(root, name), text));
    terminal.info(`Wrote ${name}`);
  };
  if (exists(CONFIG_FILE_NAME) && !force) {
    throw new UserError(`${CONFIG_FILE_NAME} already exists; \`gloss init --force\` overwrites it`);
  }
  const hasSource = walk(DISK, defaultConfig(root).srcDir, () => false, new Map()).some((path) => path.endsWith(".gl"));
  // A starter must not build to a Ruby file that is already there.
  const name = PROGRAM_NAMES.find((name) => (hasSource ? exists(`src/${name}.gl`) : !exists(`${name}.rb`)));
  const entrypoint = name && `src/${name}.gl`;
  if (entrypoint && !hasSource) write(entrypoint, STARTER_PROGRAM);
  write(CONFIG_FILE_NAME, configTemplate(entrypoint));
  terminal.info(`Next: \`gloss ${entrypoint ? "run" : "build"}\``);
  return EXIT_SUCCESS;
}
