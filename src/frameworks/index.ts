import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { type IdiomTable, idiomTable } from "../index/calls.js";
import type { FileSummary } from "../index/file-summary.js";
import type { Idioms } from "../index/idioms/idiom.js";
import { summarize } from "../index/index.js";
import { cached } from "../source/maps.js";
import type { CallRule, Framework } from "./framework.js";
import { RAILS } from "./rails/index.js";
import { CONCERN_IDIOMS } from "./rails/idioms/concern.js";
import { DELEGATE_IDIOMS } from "./rails/idioms/delegate.js";

/** A new framework is a folder beside this file, an entry here, and a name in `FRAMEWORK_NAMES`. */
const FRAMEWORKS: readonly Framework[] = [RAILS];

/** Libraries use these without the rest of Rails, and they can mean nothing else, so they are always on. */
const COMMON_IDIOMS: readonly Idioms[] = [CONCERN_IDIOMS, DELEGATE_IDIOMS];

const RULES: ReadonlyMap<string, CallRule> = new Map(FRAMEWORKS.flatMap(({ rules = {} }) => Object.entries(rules)));

const idiomTables = new WeakMap<readonly string[], IdiomTable>();

export function frameworksNamed(names: readonly string[]): Framework[] {
  return FRAMEWORKS.filter(({ name }) => names.includes(name));
}

/** The names of the frameworks that a project uses. `read` gives the text of a file, by its path from the root. */
export function detectFrameworks(read: (path: string) => string | undefined): string[] {
  return FRAMEWORKS.filter(({ detect }) => detect?.(read)).map(({ name }) => name);
}

/** Gives the indexer for a project's list of frameworks. A summary depends on its file and on that list alone. */
export function summarizer(names: readonly string[]): (file: ParsedFile) => FileSummary {
  const table = cached(idiomTables, names, () =>
    idiomTable([...frameworksNamed(names).map(({ idioms = {} }) => idioms), ...COMMON_IDIOMS]),
  );
  return (file) => summarize(file, table);
}

export function callRule(name: string): CallRule | undefined {
  return RULES.get(name);
}
