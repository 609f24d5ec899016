import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { decodeSource, encodeSource } from "../../source/decode.js";
import { nextLineAt } from "../../source/lines.js";
import { FROZEN_PRAGMA } from "../header.js";
import type { EmittedRuby } from "../index.js";
import { alignLines } from "./align-lines.js";
import { mayAskForOwnPath, withOutputPaths, type Paths } from "./own-paths.js";

/** An output, rewritten to be compiled under its source's name: its line N is the source's line N. */
export interface LoadableRuby {
  readonly bytes: Uint8Array;
  /** Whether the header had the pragma, for which there is no line to spare. */
  readonly frozenLiterals: boolean;
}

export function loadableRuby(
  { bytes, lineMap }: EmittedRuby,
  paths: Paths,
  parseRuby: (text: string) => ParsedFile,
): LoadableRuby {
  const decoded = decodeSource(bytes);
  const [first] = lineMap;
  if (!decoded.ok || !first) return { bytes, frozenLiterals: false };
  const headerLines = first.output - first.source;
  const headerStart = afterLines(decoded.text, 0, first.source - 1);
  const headerEnd = afterLines(decoded.text, headerStart, headerLines);
  const frozenLiterals = decoded.text.startsWith(FROZEN_PRAGMA, headerStart);
  let text = decoded.text.slice(0, headerStart) + decoded.text.slice(headerEnd);
  if (mayAskForOwnPath(text, paths)) text = withOutputPaths(parseRuby(text), paths);
  if (lineMap.length > 1) {
    const runs = lineMap.map(({ output, source }) => ({ output: output - headerLines, source }));
    const aligned = alignLines(parseRuby(text), runs, frozenLiterals);
    // If aligning broke the syntax, keep the unaligned text: its line numbers are off, but it loads.
    if (!parseRuby(aligned).diagnostics.some(({ code }) => code === "syntax")) text = aligned;
  }
  return { bytes: encodeSource(text, decoded.encoding), frozenLiterals };
}

function afterLines(text: string, start: number, count: number): number {
  let offset = start;
  for (let line = 0; line < count; line++) offset = nextLineAt(text, offset);
  return offset;
}
