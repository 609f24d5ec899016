import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";

// Guesses at what half-written code leaves open. They go by indentation, as its tree cannot be trusted.

const TERNARY = " : nil";
const END = "; end";
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "#{": "}", '"': '"', "?": TERNARY };
const TOKEN = /\\.|#\{|#:|# @|'[^'"]*'|(?<=\s)[?:](?=\s)|(?<![.:\w])(?:do|end)(?![:\w])|["#()[\]{}|]/g;
const OPENS_BLOCK =
  /(?:^\s*(?:[a-z]+ (?=def|class))*|= )(def|if|unless|while|until|case|for|class|module|interface|enum|begin|elsif|else|when|in|rescue|ensure)\b(?!:)/;
const ENDLESS_DEF = /\bdef [^\s(]+(?:\(.*\))?(?: : [^=]+)? = /;
const OPENS_MODULE = /^\s*(?:abstract )?(?:class|module|interface|enum)\b/;
const CLOSES = /^\s*(?:end\b|[)\]}])/;
const CONTINUES = /^\s*(?:#|$|(?:else|elsif|when|in|rescue|ensure)\b)/;
const HEREDOC = /<<[-~]?(["'`]?)([A-Za-z_]\w*)\1/g;
/** In characters. It bounds the search for the end of what only looks like a heredoc. */
const MAX_HEREDOC = 20_000;

/** What one line leaves open. */
export interface OpenLine {
  /** Where its code ends, and any comment begins. */
  readonly codeEnd: number;
  /** Closes its brackets, quotes and blocks, innermost first. */
  readonly closers: string;
  /** Ends the construct that its keyword begins or continues. */
  readonly ending: string;
}

export function readLine(line: string): OpenLine {
  const open: string[] = [];
  let codeEnd = line.length;
  let keyword = ENDLESS_DEF.test(line) ? undefined : OPENS_BLOCK.exec(line)?.[1];
  for (const { 0: token, index } of line.matchAll(TOKEN)) {
    const innermost = open.at(-1);
    if (token === innermost?.replace(/^; /, "") || (token === ":" && innermost === TERNARY)) open.pop();
    else if (innermost === '"') open.push(...(token === "#{" ? ["}"] : []));
    else if (token === "#" || token === "#{") {
      codeEnd = index;
      break;
    } else if (token === "do" && !/^(?:while|until|for)$/.test(keyword ?? "")) open.push(END);
    else if (token === "|" && /(?:\{|\bdo) *$/.test(line.slice(Math.max(0, index - 8), index))) open.push("|");
    else if (token === "end") keyword = undefined;
    else if (CLOSERS[token]) open.push(CLOSERS[token]);
  }
  const ending = keyword === undefined ? "" : keyword === "case" ? `; when nil${END}` : END;
  return { codeEnd, closers: open.reverse().join(""), ending };
}

/** The method, or else the outermost statement of a module or of the file, that an offset is in. */
export interface Construct extends Span {
  /** Closes the lines above the offset's, innermost first. */
  readonly closers: string;
}

export function constructAround(source: string, offset: number): Construct {
  const text = withoutHeredocs(source, offset);
  let start = lineStartAt(text, offset);
  let inner = text.slice(start, offset) + "x";
  let closers = "";
  for (let at = start; at > 0 && indentOf(inner) > 0 && !/^[\sa-z]*\bdef\b/.test(inner);) {
    at = lineStartAt(text, at - 1);
    const line = text.slice(at, lineEndAt(text, at));
    const isBranchOfIt = /^\s*(?:else|elsif|when|in|rescue|ensure)\b/.test(inner);
    if (/^\s*(?:#|$)/.test(line) || indentOf(line) > indentOf(inner)) continue;
    if (isBranchOfIt ? CONTINUES.test(line) : indentOf(line) === indentOf(inner)) continue;
    if (OPENS_MODULE.test(line)) break;
    // A branch has the `end` that it shares with this line.
    const open = readLine(line);
    if (!isBranchOfIt) closers += open.closers + open.ending;
    [start, inner] = [at, line];
  }
  return { start, end: endOfConstruct(text, offset, indentOf(inner)), closers };
}

/** The lines of a heredoc may have any indentation, so they are made blank, unless the offset is among them. */
function withoutHeredocs(text: string, offset: number): string {
  const pieces: string[] = [];
  let done = 0;
  for (const { index, 2: name } of text.matchAll(HEREDOC)) {
    const start = text.indexOf("\n", index);
    if (start < done) continue;
    const terminator = new RegExp(`^[ \\t]*${name}(?=\\r?$)`, "m").exec(text.slice(start, start + MAX_HEREDOC));
    const end = terminator ? start + terminator.index + terminator[0].length : start;
    if (start < offset && offset <= end) continue;
    pieces.push(text.slice(done, start), text.slice(start, end).replace(/[^\r\n]/g, " "));
    done = end;
  }
  return pieces.join("") + text.slice(done);
}

function endOfConstruct(text: string, offset: number, indent: number): number {
  let end = lineEndAt(text, offset);
  for (let next = text.indexOf("\n", end) + 1; next > 0; next = text.indexOf("\n", next) + 1) {
    const line = text.slice(next, lineEndAt(text, next));
    if (indentOf(line) === indent && CLOSES.test(line)) return next + line.length;
    if (/^\s*(?:#|$)/.test(line)) continue;
    if (indentOf(line) < indent || (indentOf(line) === indent && !CONTINUES.test(line))) break;
    end = next + line.length;
  }
  return end;
}

function indentOf(line: string): number {
  return line.search(/\S|$/);
}
