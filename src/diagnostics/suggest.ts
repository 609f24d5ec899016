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

/** Shorter names are one slip away from too many others. */
const MIN_TELLING_LENGTH = 4;

/**
 * Like `nearest`, for a name that may well exist: only a single slip counts, and not one that makes another word of
 * it, by its first letter, its ending, its digits or its case.
 */
export function plainlyMeant(name: string, candidates: Iterable<string>): string | undefined {
  const isSlip = (candidate: string): boolean =>
    Math.abs(candidate.length - name.length) <= 1 &&
    candidate.charCodeAt(0) === name.charCodeAt(0) &&
    !candidate.startsWith(name) &&
    (!name.startsWith(candidate) || name.at(-1) === candidate.at(-1)) &&
    candidate.toLowerCase().replace(/\d/g, "") !== name.toLowerCase().replace(/\d/g, "") &&
    slipsBetween(name, candidate) === 1 &&
    // Among short words, only swapped letters are seldom a word of their own.
    (Math.max(name.length, candidate.length) > MIN_TELLING_LENGTH + 1 || distance(name, candidate) === 2);
  return name.length < MIN_TELLING_LENGTH ? undefined : [...candidates].filter(isSlip).sort()[0];
}

/** A clause to end a message with, or nothing. */
export function needsRequire(feature: string | undefined): string {
  return feature === undefined ? "" : `; it needs \`require "${feature}"\``;
}
