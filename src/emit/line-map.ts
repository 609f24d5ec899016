import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { Lines } from "../source/lines.js";
import { ByteOffsets } from "../source/utf8.js";

/** From `output` on, lines follow the source's from `source` on, until the next run. Both count from 1. */
export interface LineRun {
  readonly output: number;
  readonly source: number;
}

export type LineMap = readonly LineRun[];

/** The source line behind an output line. The header counts as the line after it. */
function sourceLineOf(map: LineMap, outputLine: number): number {
  const run = map.findLast(({ output }) => output <= outputLine);
  return run ? run.source + outputLine - run.output : (map[0]?.source ?? 1);
}

/** Maps the body, which starts at line `firstLine` of the erased Ruby (from 0) and `headerLines` later in the output. */
export function mapLines(file: ParsedFile, firstLine: number, headerLines: number): LineMap {
  const runs = [{ output: firstLine + headerLines + 1, source: firstLine + 1 }];
  // Only macros move lines.
  if (!file.text.includes("{%")) return runs;
  const rubyLines = new Lines(file.ruby);
  const sourceLines = new Lines(file.text);
  const offsets = new ByteOffsets(file.ruby);
  for (let line = firstLine; line < rubyLines.count; line++) {
    const indent = rubyLines.textOf(line).search(/\S/);
    if (indent === -1) continue;
    const { start } = file.spanOf({ startOffset: offsets.toBytes(rubyLines.startOf(line) + indent), length: 1 });
    const run = { output: line + headerLines + 1, source: sourceLines.lineOf(start) + 1 };
    if (sourceLineOf(runs, run.output) !== run.source) runs.push(run);
  }
  return runs;
}
