import { lstatSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CONFIG_FILE_NAME, defaultConfig } from "../../config/config.js";
import { configTemplate, STARTER_PROGRAM, type Setup } from "../../config/template.js";
import { walk } from "../../engine/inputs/walk.js";
import { DISK } from "../../host/file-system.js";
import { frameworksIn } from "../../host/frameworks.js";
import { detectRubyVersion } from "../../host/installed/ruby-version.js";
import { writeAtomically } from "../../host/output/atomic-write.js";
import { attempt, UserError } from "../../host/user-error.js";
import { EXIT_SUCCESS } from "../exit.js";
import { additionsFor, hasGem } from "../init/additions.js";
import type { Terminal } from "../terminal.js";

const PROGRAM_NAMES = ["app", "main", "hello"];
const LAYOUTS = {
  gem: { check: ["lib"], exclude: ["coverage", "pkg", "tmp", "vendor"] },
  rails: { check: ["app", "lib"], exclude: ["coverage", "log", "public", "storage", "tmp", "vendor"] },
};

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
  const frameworks = frameworksIn(root);
  const kind = kindOf(root);
  const rubyVersion = detectRubyVersion(root);
  const gloss = hasGem(root) ? "bundle exec gloss" : "gloss";

  if (kind === "plain") {
    // A starter must not build to a Ruby file that is already there.
    const name = PROGRAM_NAMES.find((name) => (hasSource ? exists(`src/${name}.gl`) : !exists(`${name}.rb`)));
    const entrypoint = name && `src/${name}.gl`;
    if (entrypoint && !hasSource) write(entrypoint, STARTER_PROGRAM);
    write(CONFIG_FILE_NAME, configTemplate({ kind, srcDir: "src", entrypoint, frameworks, rubyVersion }));
    terminal.info(`Next: \`${gloss} ${entrypoint ? "run" : "build"}\``);
    return EXIT_SUCCESS;
  }

  const { check, exclude } = LAYOUTS[kind];
  const additions = attempt("read the project's files", () => additionsFor(root, kind));
  const srcDir = hasSource ? "src" : ".";
  write(
    CONFIG_FILE_NAME,
    configTemplate({ kind, srcDir, check: check.filter(exists), exclude, frameworks, rubyVersion }),
  );
  for (const { name, bytes } of additions) {
    // In place, which keeps a link and the file's permissions.
    attempt(`write ${name}`, () => writeFileSync(join(root, name), bytes));
    terminal.info(`Added Gloss to ${name}`);
  }
  if (!hasGem(root)) {
    terminal.info(
      'To build before tests and requests, add `gem "gloss-lang"` to the Gemfile and run `gloss init --force`.',
    );
  }
  terminal.info(`Next: \`${gloss} check\`. With \`--update-baseline\`, it accepts the errors that are there today.`);
  return EXIT_SUCCESS;
}

function kindOf(root: string): Setup["kind"] {
  const application = join(root, "config/application.rb");
  if (DISK.status(application)?.kind === "file" && readFileSync(application, "latin1").includes("Rails"))
    return "rails";
  return readdirSync(root).some((name) => name.endsWith(".gemspec")) ? "gem" : "plain";
}
