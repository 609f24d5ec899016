import { distance } from "fastest-levenshtein";

/** Beyond this many slips, a name is a different word rather than a misspelling. */
const MAX_SLIPS = 3;

/** The candidate that `name` is most likely a misspelling of. Ties go to the first in alphabetical order. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  const allowed = Math.min(MAX_SLIPS, Math.floor(name.length / 3));
  const wanted = name.toLowerCase();
  let best: { candidate: string; slips: number } | undefined;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) > allowed) continue;
    const slips = slipsBetween(wanted, candidate.toLowerCase());
    if (slips > allowed) continue;
    if (!best || slips < best.slips || (slips === best.slips && candidate < best.candidate)) {
      best = { candidate, slips };
    }
  }
  return best?.candidate;
}

/** Edit distance, in which two swapped neighbours are one slip of the fingers. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2) ? 1 : edits;
}

/** A clause to end a message with, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const suggestion = nearest(name, candidates);
  return suggestion === undefined ? "" : `; did you mean \`${suggestion}\`?`;
}
