import { EditedText, emptySpan } from "../frontend/erase/edits.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { encodeSource, type SourceEncoding } from "../source/decode.js";
import { newlineOf } from "../source/lines.js";
import { readPreamble } from "../source/magic-comments.js";
import { ByteOffsets } from "../source/utf8.js";
import { FROZEN_PRAGMA, generatedNotice } from "./header.js";
import { type LineMap, mapLines } from "./line-map.js";

export { generatedNotice, isGenerated } from "./header.js";

/** Text for one line of the erased Ruby, before a byte offset. */
export interface Insertion {
  readonly at: number;
  readonly text: string;
}

export interface EmitOptions {
  /** How the header names the source: its path from the project's root. */
  readonly sourceName: string;
  readonly frozenStringLiterals: boolean;
  /** From `decodeSource`. Without it the output is plain UTF-8. */
  readonly encoding?: SourceEncoding;
  /** The tests of checked assertions. */
  readonly insertions?: readonly Insertion[];
}

export interface EmittedRuby {
  readonly bytes: Uint8Array;
  readonly lineMap: LineMap;
}

/** The erased Ruby, with a header after the lines that Ruby needs first. */
export function emitRuby(file: ParsedFile, options: EmitOptions): EmittedRuby {
  const newline = newlineOf(file.ruby);
  const { end } = readPreamble(file.ruby);
  const preamble = file.ruby.slice(0, end).replace(/[^\n]$/, `$&${newline}`);
  const addsPragma = options.frozenStringLiterals && file.frozenStringLiteral === undefined;
  const header = [...(addsPragma ? [FROZEN_PRAGMA] : []), generatedNotice(options.sourceName), ""];
  const text = preamble + header.join(newline) + newline + withInsertions(file.ruby, options.insertions).slice(end);
  return {
    bytes: encodeSource(text, options.encoding ?? { bom: false }),
    lineMap: mapLines(file, preamble.split("\n").length - 1, header.length),
  };
}

function withInsertions(ruby: string, insertions: readonly Insertion[] = []): string {
  if (insertions.length === 0) return ruby;
  const offsets = new ByteOffsets(ruby);
  const edits = insertions.map(({ at, text }) => ({ span: emptySpan(offsets.toUnits(at)), text }));
  return new EditedText(ruby, edits).text;
}
