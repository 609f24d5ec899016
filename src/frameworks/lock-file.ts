import type { LockedGems } from "./framework.js";

export const LOCK_FILE_NAME = "Gemfile.lock";

/** A gem's own line is indented by four spaces, and the lines of its dependencies by six. */
const LOCKED_GEM = /^ {4}([^\s(]+) \(([^)\s]+)\)/gm;

export function lockedGems(text = ""): LockedGems {
  return new Map([...text.matchAll(LOCKED_GEM)].map(([, name = "", version = ""]) => [name, version]));
}

/** The locked gems that depend directly on any of these. */
export function dependentsOf(text: string, gems: readonly string[]): string[] {
  const entries = [...text.matchAll(/^ {4}([^\s(]+) .*((?:\r?\n {6}.*)*)/gm)];
  return entries.flatMap(([, name = "", needs = ""]) =>
    needs.split(/\s+/).some((word) => gems.includes(word)) ? name : [],
  );
}
