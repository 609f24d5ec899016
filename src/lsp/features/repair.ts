import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import type { Request } from "../request.js";
import { fatalCount, parses } from "../trial-parse.js";
import { constructAround, readLine } from "./unfinished.js";

/** Stands for the name that is being typed. It is valid as a constant, a method, a type and after a sigil. */
export const PLACEHOLDER = "Gloss__";

/** Gives the offset in the real text for one in the mended text. */
export type Unmend = (offset: number) => number;

/**
 * Asks a question of the file with `span` replaced by `filler`, and with half-written code around it mended so that it
 * parses. What precedes the span stays where it is. `ask` gives nothing if it finds nothing there.
 */
export function withRepair<Result>(
  request: Request,
  span: Span,
  filler: string,
  ask: (unmend: Unmend) => Result | undefined,
): Result | undefined {
  const { served, project, path, text } = request;
  const { construct, versions } = mendedVersions(request, span, filler);
  // A construct alone is quick to parse, and errors elsewhere in the file do not cloud the verdict.
  const parsing = versions.find((version) => parses(request, version));
  const isSignature = path.endsWith(".rbs");
  for (const version of new Set([parsing ?? [], isSignature ? versions : versions.slice(0, 2)].flat())) {
    const growth = version.length - (construct.end - construct.start);
    const unmend: Unmend = (offset) => (offset >= construct.start + version.length ? offset - growth : offset);
    const mended = text.slice(0, construct.start) + version + text.slice(construct.end);
    const { answer, isFinal } = served.suppose(new Map([[path, mended]]), () => ({
      answer: ask(unmend),
      isFinal: !isSignature && project.parsed(path)?.diagnostics.length === 0,
    }));
    if (answer !== undefined || isFinal) return answer;
  }
  return undefined;
}

/** Asks about the word at an offset. If that fails in a broken file, asks again with its line mended. */
export function despiteErrors<Result>(
  request: Request,
  offset: number,
  ask: (unmend: Unmend) => Result | undefined,
): Result | undefined {
  const { project, path, text } = request;
  const answer = ask((each) => each);
  if (answer !== undefined || fatalCount(project.parsed(path)) === 0) return answer;
  const end = offset + (/^@*[\p{L}\p{N}_]*[?!]?/u.exec(text.slice(offset, lineEndAt(text, offset)))?.[0].length ?? 0);
  return withRepair(request, { start: end, end }, "", ask);
}

/** Other texts for the construct around a span, the least changed first. The last ends at the span. */
function mendedVersions({ path, text }: Request, span: Span, filler: string): { construct: Span; versions: string[] } {
  const construct = constructAround(text, span.start);
  const [lineStart, lineEnd] = [lineStartAt(text, span.start), lineEndAt(text, span.end)];
  const [above, below] = [text.slice(construct.start, lineStart), text.slice(lineEnd, construct.end)];
  const typed = text.slice(lineStart, span.start) + filler;
  const line = typed + text.slice(span.end, lineEnd);
  const [whole, part] = [readLine(line), readLine(typed)];
  const closed = line.slice(0, Math.max(whole.codeEnd, typed.length)) + whole.closers;
  const lines = [line, closed, closed + (path.endsWith(".rbs") ? " -> void" : whole.ending), typed + part.closers];
  // A type in a comment is no part of the code, which parses whether the type is closed or not.
  if (/#:|# @/.test(typed))
    lines.unshift(/^\s*#: \(/.test(typed) && !line.includes("->") ? `${closed} -> void` : closed);
  const versions = [
    ...lines.map((each) => above + each + below),
    above + typed + part.closers + part.ending + construct.closers,
  ];
  return { construct, versions: [...new Set(versions)] };
}
