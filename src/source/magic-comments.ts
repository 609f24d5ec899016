import { lineEndAt, nextLineAt } from "./lines.js";

/** The lines that Ruby reads only at the very top of a file. */
export interface Preamble {
  /** The offset after the shebang and the encoding comment, whichever the file has. */
  readonly end: number;
  /** In lower case. */
  readonly encoding: string | undefined;
}

const ENCODING_COMMENT = /^[ \t]*#.*?coding[ \t]*[:=][ \t]*([\w.-]+)/i;

export function readPreamble(text: string): Preamble {
  const start = text.startsWith("#!") ? nextLineAt(text, 0) : 0;
  const name = ENCODING_COMMENT.exec(text.slice(start, lineEndAt(text, start)))?.[1];
  if (name === undefined) return { end: start, encoding: undefined };
  // Emacs appends the kind of line ending, and Ruby ignores it.
  return { end: nextLineAt(text, start), encoding: name.toLowerCase().replace(/-(unix|dos|mac)$/, "") };
}
