import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadPrism } from "../../src/host/load-parser.js";
import { packagePath } from "../../src/host/package-path.js";
import { corpusPaths, readRuby, withoutHeader } from "../../test/language/corpus.js";

/** Builds every file as `.gl` with the real executable, and expects the same bytes under the header. */
export function identity(): boolean {
  const prism = loadPrism();
  const all = corpusPaths();
  const paths = all.filter((path) => readRuby(prism, path) !== undefined);
  const root = mkdtempSync(join(tmpdir(), "gloss-identity-"));
  try {
    mkdirSync(join(root, "src"));
    for (const [index, path] of paths.entries()) writeFileSync(join(root, `src/${index}.gl`), readFileSync(path));
    const build = [packagePath("bin/gloss"), "build", "--no-check", "--no-cache", "--emit-on-error"];
    // No time limit: on a slow machine, thousands of files take minutes.
    const { status } = spawnSync(process.execPath, build, { cwd: root, stdio: "inherit" });

    const different = paths.filter((path, index) => {
      const output = join(root, `${index}.rb`);
      return !existsSync(output) || !withoutHeader(readFileSync(output)).equals(readFileSync(path));
    });
    for (const path of different) console.log(`different: ${path}`);
    for (const path of all.filter((each) => !paths.includes(each))) console.log(`not Ruby: ${path}`);
    console.log(`Prism accepts ${paths.length} of ${all.length} files`);
    console.log(`${paths.length - different.length} of them built to the same bytes`);
    return status === 0 && paths.length > 0 && different.length === 0;
  } finally {
    rmSync(root, { recursive: true });
  }
}
