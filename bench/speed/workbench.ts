import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT } from "../../scripts/bundle.js";
import { findRbsGem } from "../support/rbs-gem.js";
import { type Command, time } from "./measure.js";

export type Files = Readonly<Record<string, string>>;

export function linesOfCode(files: Files): number {
  const code = Object.entries(files).filter(([name]) => /\.(gl|rb)$/.test(name));
  return code.reduce((sum, [, text]) => sum + text.split("\n").length - 1, 0);
}

/** Copies of the rbs gem, each with its own names for the top module and for its files. */
export function renamedCopies(files: Files, copies: number): Files {
  const entries = Array.from({ length: copies }, (_, copy) =>
    Object.entries(files).map(([name, text]) => [
      name.replace(/^(src\/lib|lib|sig)\//, `$1/copy${copy}/`),
      text
        .replace(/\bRBS\b/g, `RBS${copy}`)
        .replace(/\b(require|autoload :\w+,) (["'])(?=rbs|rdoc_plugin)/g, `$1 $2copy${copy}/`),
    ]),
  );
  return Object.fromEntries(entries.flat());
}

/** A temporary folder with its own cache, in which projects are laid out and Gloss is run with Ruby 3.4. */
export class Workbench {
  readonly folder = realpathSync(mkdtempSync(join(tmpdir(), "gloss-bench-")));
  readonly gem = findRbsGem();
  private imported: Files | undefined;

  /** `redmine` is a checkout of github.com/redmine/redmine. It is only read. */
  constructor(readonly redmine?: string) {
    // It adds a fixed time to every start of Node, which would flatter each ratio.
    delete process.env.NODE_EXTRA_CA_CERTS;
    process.env.XDG_CACHE_HOME = join(this.folder, "cache");
    process.env.PATH = `${dirname(this.gem.ruby.executable)}${delimiter}${process.env.PATH}`;
  }

  /** Lays out a project with the rbs gem's libraries, and gives its root. */
  project(files: Files, settings = "check: [lib]"): string {
    const root = mkdtempSync(join(this.folder, "project-"));
    const config = `type_checking_strictness: default\nlibraries: ${JSON.stringify(this.gem.libraries)}\n${settings}\n`;
    for (const [name, text] of Object.entries({ ".gloss.yml": config, ...files })) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), text);
    }
    return root;
  }

  read(root: string, pattern: RegExp): Files {
    const names = readdirSync(root, { recursive: true, encoding: "utf8" }).filter((name) => pattern.test(name));
    return Object.fromEntries(names.sort().map((name) => [name, readFileSync(join(root, name), "utf8")]));
  }

  /** The rbs gem as `gloss import` leaves it: Gloss sources, and the signatures that have no place in them. */
  importedGem(): Files {
    if (!this.imported) {
      const root = this.project(this.gem.files, "");
      time(this.gloss(root, ["import", "lib"]));
      this.imported = this.read(root, /^src\/.*\.gl$|^sig\/.*\.rbs$/);
    }
    return this.imported;
  }

  /** Errors in the program do not spoil a measurement, but a fault does. */
  gloss(cwd: string, args: readonly string[], prepare?: () => void): Command {
    return { argv: [process.execPath, join(ROOT, "bin/gloss"), ...args], cwd, prepare, statuses: [0, 1] };
  }

  floor(root: string, pattern: RegExp): Command {
    // Beside Gloss's own bundle, so that it finds the parsers in the same way.
    const outfile = join(ROOT, "dist/bench/floor.cjs");
    buildSync({
      entryPoints: [join(import.meta.dirname, "floor.ts")],
      outfile,
      bundle: true,
      platform: "node",
      define: { "import.meta.url": JSON.stringify(`file://${outfile}`) },
    });
    const list = join(root, "floor.txt");
    writeFileSync(list, Object.keys(this.read(root, pattern)).join("\n"));
    return { argv: [process.execPath, outfile, list], cwd: root };
  }

  /** Without a name, every cache. */
  clearCache(name = ""): void {
    rmSync(join(this.folder, "cache/gloss", name), { recursive: true, force: true });
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
    rmSync(join(ROOT, "dist/bench"), { recursive: true, force: true });
  }
}
