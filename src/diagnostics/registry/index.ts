import { CODE_LEVELS, LEVELS, type Level } from "../codes.js";
import type { Problem } from "../problem.js";
import { CONTRADICTION_CODES } from "./contradictions.js";
import type { Explanation } from "./explanation.js";
import { FILE_CODES } from "./files.js";
import { HAZARD_CODES } from "./hazards.js";
import { LANGUAGE_CODES } from "./language.js";

export interface Entry extends Explanation {
  readonly code: string;
  /** `command` for a code that no level governs. */
  readonly level: Level | "warning" | "command";
}

/** A code without an explanation fails to compile here. */
const EXPLANATIONS: Record<Problem["code"], Explanation> = {
  ...FILE_CODES,
  ...CONTRADICTION_CODES,
  ...HAZARD_CODES,
  ...LANGUAGE_CODES,
};
const LEVELS_BY_CODE: Readonly<Partial<Record<string, Level | "warning">>> = CODE_LEVELS;
const ORDER = [...LEVELS, "warning", "command"];

/** What `gloss explain` and docs/diagnostics.md say, by level. */
export const REGISTRY: readonly Entry[] = Object.entries(EXPLANATIONS)
  .map(([code, explanation]): Entry => ({ ...explanation, code, level: LEVELS_BY_CODE[code] ?? "command" }))
  .sort((a, b) => ORDER.indexOf(a.level) - ORDER.indexOf(b.level));

/** An entry's level and details, as one paragraph. */
export function describe({ level, details }: Entry): string {
  const opening = {
    lenient: "An error at every level. ",
    default: "An error at `default` and `strict`. ",
    strict: "An error at `strict`. ",
    warning: "A warning. ",
    command: "",
  };
  return opening[level] + details;
}
