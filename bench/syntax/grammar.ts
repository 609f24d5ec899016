import { withoutTables } from "../../src/frontend/erase/misreadings.js";
import { loadGrammar, loadParser, loadPrism } from "../../src/host/load-parser.js";
import { corpusPaths, readRuby, survivesGrammar } from "../../test/language/corpus.js";

/** Identity never asks the grammar about plain Ruby. One annotation after the last statement makes it read every line. */
export async function grammar(): Promise<boolean> {
  const [prism, parser, alone] = [loadPrism(), await loadParser(), await loadGrammar()];
  const counts = { files: 0, same: 0, clean: 0 };
  for (const path of corpusPaths()) {
    const ruby = readRuby(prism, path);
    if (ruby === undefined) continue;
    counts.files++;
    if (survivesGrammar(prism, parser, ruby)) counts.same++;
    else console.log(`different: ${path}`);
    if (!alone.withTree(withoutTables(ruby), (root) => root.hasError)) counts.clean++;
    else console.log(`needs a second reading: ${path}`);
  }
  console.log(`${counts.same} of ${counts.files} files are unchanged by an annotation at their end`);
  console.log(`The grammar alone reads ${counts.clean} of them without an error node`);
  return counts.files > 0 && counts.same === counts.files;
}
