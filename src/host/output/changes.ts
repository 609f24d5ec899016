import { counted } from "../../diagnostics/render/terminal-text.js";
import { KEPT_FOLDER } from "./copies.js";

/** A copy of a file that a build replaced or removed. */
export interface KeptCopy {
  readonly path: string;
  readonly copy: string;
  /** It was known to be edited, and `--force` discarded the edit. */
  readonly wasEdited: boolean;
}

/** What a build did to the disk. */
export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
  /** Where the source of a removed file builds to now, if it still exists. */
  readonly moved: ReadonlyMap<string, string>;
  readonly kept: readonly KeptCopy[];
}

/** A change of configuration can touch every output, and a line for each would bury the rest. */
const COPIES_NAMED = 10;

export function describeRemovals({ removed, moved }: Changes, nameOf: (path: string) => string): string[] {
  return removed.map((path) => {
    const to = moved.get(path);
    return `Removed ${nameOf(path)}, as its source ${to === undefined ? "is gone" : `now builds to ${nameOf(to)}`}.`;
  });
}

export function describeCopies({ kept }: Changes, nameOf: (path: string) => string): string[] {
  const lines = kept.slice(0, COPIES_NAMED).map(({ path, copy, wasEdited }) => {
    const cause = wasEdited
      ? `discarded the edit to ${nameOf(path)}`
      : `cannot tell whether ${nameOf(path)} was edited or only out of date`;
    return `${cause}; kept a copy as ${nameOf(copy)}`;
  });
  const more = kept.length - lines.length;
  return more > 0 ? [...lines, `kept copies of ${counted(more, "more file")} in ${KEPT_FOLDER}/`] : lines;
}
