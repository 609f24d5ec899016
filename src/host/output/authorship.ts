import { isGenerated } from "../../emit/header.js";
import { isEarlierExport } from "../../export/earlier-export.js";
import { decodeUtf8 } from "../../source/utf8.js";
import { type GitVersions, hasOtherVersionControl, Repository } from "../git.js";
import type { Ledger } from "./ledger.js";
import { bytesOf, isSameText, withUnixLines } from "./read.js";

/** A file that a build would replace or remove. */
export interface Occupant {
  readonly path: string;
  readonly source: string;
  readonly found: Buffer;
  /** What the source builds to now. A leftover has nothing. */
  readonly wanted?: Uint8Array;
}

/** Who wrote a file's bytes. `unknown` has Gloss's header, and may be either a stale output or an edited one. */
export type Authorship = "gloss" | "edited" | "hand-written" | "unknown";

/** What these texts of sources build to, by the path of the output. */
export type Rebuild = (sources: ReadonlyMap<string, Buffer>) => ReadonlyMap<string, Uint8Array>;

/** Asks the ledger first. Git is run only for a file that the ledger cannot account for, as after a pull. */
export function findAuthorship(
  root: string,
  occupants: readonly Occupant[],
  ledger: Ledger,
  rebuild: Rebuild,
): Map<string, Authorship> {
  const verdicts = new Map<string, Authorship>();
  const doubtful: Occupant[] = [];
  for (const occupant of occupants) {
    const { path, found, wanted } = occupant;
    if (saysTheSame(path, found, wanted) || ledger.hasWritten(path, found)) verdicts.set(path, "gloss");
    else if (!isGenerated(found)) verdicts.set(path, ledger.hasWritten(path) ? "edited" : "hand-written");
    else if (ledger.isNew) verdicts.set(path, "unknown");
    else doubtful.push(occupant);
  }
  if (doubtful.length === 0) return verdicts;

  const repository = Repository.around(root);
  const inGit =
    repository?.versionsOf(doubtful.flatMap(({ path, source }) => [path, source])) ?? new Map<string, GitVersions>();
  const sources = new Map<string, Buffer>();
  for (const { path, source, found } of doubtful) {
    const place = (["committed", "staged"] as const).find((each) => isSameText(found, inGit.get(path)?.[each]));
    const text = place && inGit.get(source)?.[place];
    if (text) sources.set(source, text);
  }
  const rebuilt = sources.size > 0 ? rebuild(sources) : undefined;
  const mayBePulled = hasOtherVersionControl(root, repository);
  for (const occupant of doubtful) {
    const { path, found } = occupant;
    if (saysTheSame(path, found, rebuilt?.get(path))) verdicts.set(path, "gloss");
    else verdicts.set(path, isEdited(occupant, ledger, inGit.get(path), mayBePulled) ? "edited" : "unknown");
  }
  return verdicts;
}

/** An earlier release exported the same signatures without today's annotations. */
function saysTheSame(path: string, found: Buffer, built: Uint8Array | undefined): boolean {
  if (isSameText(found, built)) return true;
  return built !== undefined && path.endsWith(".rbs") && isEarlierExport(decodeUtf8(found), decodeUtf8(built));
}

/** True only where no pull, merge or switch of branch can explain the bytes. */
function isEdited(occupant: Occupant, ledger: Ledger, inGit: GitVersions | undefined, mayBePulled: boolean): boolean {
  const { path, found, wanted } = occupant;
  if (!ledger.hasWritten(path) || inGit?.unmerged || isSameText(found, inGit?.committed)) return false;
  if (wanted && ledger.isLatest(path, wanted)) return true;
  // From here on the source has changed as well, so the two may have changed together.
  if (mayBePulled || isSameText(found, inGit?.staged)) return false;
  const latest = bytesOf(ledger.latestCopyOf(path) ?? "");
  if (!latest) return false;
  const [foundLines, latestLines, wantedLines] = [linesOf(found), linesOf(latest), linesOf(wanted ?? latest)];
  const added = [...foundLines].filter((line) => !latestLines.has(line));
  // Without git, a new line that the source builds to as well shows that both files were replaced together.
  if (!inGit && added.some((line) => wantedLines.has(line))) return false;
  const committedLines = linesOf(inGit?.committed ?? latest);
  return (
    added.some((line) => !wantedLines.has(line) && !committedLines.has(line)) ||
    [...latestLines].some((line) => !foundLines.has(line) && wantedLines.has(line) && committedLines.has(line))
  );
}

function linesOf(bytes: Uint8Array): Set<string> {
  return new Set(withUnixLines(bytes).toString("latin1").split("\n"));
}
