// Inserts annotations into every installed Ruby file, compiles it, and expects the file back. Takes a seed.
import { loadParser, loadPrism } from "../../src/project/load-parser.js";
import { corpusPaths, readRuby } from "../../test/language/corpus.js";
import { roundTrip } from "../../test/language/insert-annotations.js";

const TARGET = 0.999;
const seed = Number(process.argv[2] ?? 1);
const [prism, parser] = [loadPrism(), await loadParser()];
const counts = { same: 0, refused: 0, wrong: 0 };
let annotations = 0;

for (const [index, path] of corpusPaths().entries()) {
  const ruby = readRuby(prism, path);
  if (ruby === undefined) continue;
  const result = roundTrip(prism, parser, ruby, seed * 100_000 + index);
  counts[result.verdict]++;
  annotations += result.annotations;
  if (result.verdict !== "same") console.log(`${result.verdict} ${path}:${result.detail}`);
}

const files = counts.same + counts.refused + counts.wrong;
console.log(`Seed ${seed}: ${annotations} annotations in ${files} files`);
console.log(`${counts.same} came back the same (${((100 * counts.same) / files).toFixed(2)}%)`);
console.log(`${counts.refused} got an error, and ${counts.wrong} a wrong output`);
process.exitCode = counts.wrong === 0 && counts.same >= files * TARGET ? 0 : 1;
