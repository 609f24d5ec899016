import type { Side } from "../../signatures/ast.js";
import { own } from "./models/facts.js";
import { RECORD } from "./models/model.js";

/** A line of `names.txt`: a module and side, the first and last version that it is about, and the names. */
export const NAMES_LINE = /^(\S+ \S+) (\S+) (\S+)(.*)$/gm;

/** Methods that are older than `names.txt` and still common in examples, each with its successor. */
const REPLACED: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  [`${RECORD} instance`]: { update_attributes: "update", "update_attributes!": "update!" },
  "ActionController::Base singleton": {
    before_filter: "before_action",
    after_filter: "after_action",
    around_filter: "around_action",
    skip_before_filter: "skip_before_action",
  },
};

/** Tells which other version of Rails has a method. `names` is the text of `names.txt`. */
export function whyAbsent(
  names: string,
  version: number | undefined,
  module: string,
  side: Side,
  name: string,
): string | undefined {
  const key = `${module} ${side}`;
  const successor = own(REPLACED[key], name);
  if (successor !== undefined) return `Rails has replaced it with \`${successor}\``;
  // Most names that are asked about are plain misspellings.
  if (version === undefined || !names.includes(` ${name}`) || !names.includes(`\n${key} `)) return undefined;
  for (const [, listed, first, last, methods = ""] of names.matchAll(NAMES_LINE)) {
    if (listed !== key || !methods.split(" ").includes(name)) continue;
    const locked = `and the application has ${version.toFixed(1)}`;
    return version < Number(first)
      ? `it came with Rails ${first}, ${locked}`
      : `it was last in Rails ${last}, ${locked}`;
  }
  return undefined;
}
