import { loadParser, loadPrism } from "../../src/host/load-parser.js";
import { corpusPaths, readRuby } from "../../test/language/corpus.js";
import { roundTrip } from "../../test/language/insert-annotations.js";

const TARGET = 0.999;

/** Inserts annotations into every file, compiles it, and expects the file back. */
export async function annotations(seed: number): Promise<boolean> {
  const [prism, parser] = [loadPrism(), await loadParser()];
  const counts = { same: 0, refused: 0, wrong: 0 };
  let inserted = 0;
  for (const [index, path] of corpusPaths().entries()) {
    const ruby = readRuby(prism, path);
    const result = ruby === undefined ? undefined : roundTrip(prism, parser, ruby, seed * 100_000 + index);
    // A file that got no annotation would pass without the grammar.
    if (!result?.annotations) continue;
    counts[result.verdict]++;
    inserted += result.annotations;
    if (result.verdict !== "same") console.log(`${result.verdict} ${path}:${result.detail}`);
  }
  const files = counts.same + counts.refused + counts.wrong;
  console.log(`Seed ${seed}: ${inserted} annotations in ${files} files`);
  console.log(`${counts.same} came back the same (${((100 * counts.same) / files).toFixed(2)}%)`);
  console.log(`${counts.refused} got an error, and ${counts.wrong} a wrong output`);
  return files > 0 && counts.wrong === 0 && counts.same >= files * TARGET;
}
