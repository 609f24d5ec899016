import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { basename, relative } from "node:path";
import { outputPath } from "../../src/config/paths.js";
import type { Project } from "../../src/engine/project.js";
import { isSig } from "../../src/frameworks/sorbet/vocabulary.js";
import { findDirectives } from "../../src/frontend/ruby/inline/directives.js";
import { isAttributeCall, Targets } from "../../src/frontend/ruby/inline/targets.js";
import { DefNode } from "../../src/frontend/ruby/nodes.js";
import type { ParsedFile } from "../../src/frontend/ruby/parsed-file.js";
import { walk } from "../../src/frontend/ruby/walk.js";
import { GLOSS } from "../../test/support/gloss.js";
import { type Outcome, runProgram } from "../../test/support/rubies.js";
import { TempProject } from "../../test/support/temp-project.js";
import { projectIn } from "./corpora.js";
import { type Options, verdict } from "./measure.js";

// Imports a copy of a Sorbet project, builds it, and compares. Its `.gloss.yml` says what is imported, under `check`.

const INLINE_TARGET = 95;

/** The `sig` blocks, and the `#:` comments above a method or an attribute. */
function countSignatures(file: ParsedFile): number {
  const directives = findDirectives(file).filter(({ marker, text }) => marker === "#:" && !/^\s*type\s/.test(text));
  const targets = new Targets(file.program, directives);
  let count = directives
    .map((each) => targets.below(each))
    .filter((target) => target instanceof DefNode || isAttributeCall(target)).length;
  walk(file.program, (node) => void (count += Number(isSig(node))));
  return count;
}

function survey(project: Project): { signatures: Map<string, number>; errors: string[] } {
  const name = (path: string): string => relative(project.config.root, path).replace(/^src\/|\.(rb|gl)$/g, "");
  const { diagnostics, faults } = project.check();
  if (faults[0]) throw faults[0].error;
  const files = project.sources().flatMap(({ path }) => project.parsed(path) ?? []);
  return {
    signatures: new Map(files.map((file) => [name(file.path), countSignatures(file)])),
    errors: diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ file, code, message }) => `${name(file)} [${code}] ${message}`),
  };
}

function total(counts: ReadonlyMap<string, number>): number {
  return [...counts.values()].reduce((sum, count) => sum + count, 0);
}

export function measureSorbetImport({ list, level }: Options, folder: string): boolean {
  const copy = new TempProject({});
  try {
    cpSync(folder, copy.root, { recursive: true, filter: (path) => basename(path) !== ".git" });
    const corpus = projectIn(copy.root);
    const original = corpus.open(level);
    const before = survey(original);
    // A large import may take longer than a test is allowed to.
    const gloss = (...args: string[]): Outcome =>
      spawnSync(process.execPath, [GLOSS, ...args], { cwd: copy.root, encoding: "utf8", maxBuffer: Infinity });
    const imported = gloss("import", ...original.config.check);
    if (imported.status !== 0) throw new Error(imported.stderr);
    const built = gloss("build");
    const project = corpus.open(level);
    const after = survey(project);
    const outputs = project
      .sources()
      .flatMap(({ path }) => (path.endsWith(".gl") ? outputPath(project.config, path) : []));
    const broken = outputs.filter(
      (path) => runProgram(corpus.ruby.executable, ["--disable-gems", "-c", path]).status !== 0,
    );
    const signed = total(before.signatures);
    const inline = signed - total(after.signatures);
    const percent = (100 * inline) / signed;
    const rows: [string, boolean, readonly string[]][] = [
      [
        `Signatures written inline: ${inline} of ${signed}, ${percent.toFixed(1)}% (target ${INLINE_TARGET}%`,
        percent >= INLINE_TARGET,
        [...after.signatures].flatMap(([name, count]) => (count > 0 ? `${name}: ${count} left` : [])),
      ],
      [
        `Errors at ${level}: ${before.errors.length} before, ${after.errors.length} after (target no more`,
        after.errors.length <= before.errors.length,
        after.errors.filter((error) => !before.errors.includes(error)),
      ],
      [
        `Built files that pass ruby -c: ${outputs.length - broken.length} of ${before.signatures.size} (target all`,
        built.status === 0 && outputs.length - broken.length === before.signatures.size,
        built.status === 0 ? broken : [built.stdout, built.stderr],
      ],
    ];
    console.log(`\n# Import of ${basename(folder)}`);
    for (const [line, isMet, findings] of rows) {
      console.log(`${line}: ${verdict(isMet)})`);
      if (list) for (const finding of findings) console.log(`  ${finding}`);
    }
    return rows.every(([, isMet]) => isMet);
  } finally {
    copy.remove();
  }
}
