import type { FileRules } from "../config/rules.js";
import type { CallNode } from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { type IdiomTable, idiomTable } from "../index/calls.js";
import type { FileSummary } from "../index/file-summary.js";
import type { Idioms } from "../index/idioms/idiom.js";
import { summarize } from "../index/index.js";
import { cached } from "../source/maps.js";
import type { Assumption, CallRule, Framework } from "./framework.js";
import { MINITEST } from "./minitest/index.js";
import { RAILS } from "./rails/index.js";
import { CONCERN_IDIOMS } from "./rails/idioms/concern.js";
import { delegateIdioms } from "./rails/idioms/delegate.js";
import { RAILS_GEMS } from "./rails/names.js";
import { RSPEC } from "./rspec/index.js";
import { SORBET, sorbetWithout } from "./sorbet/index.js";

/** A new framework is a folder beside this file, an entry here, and a name in `FRAMEWORK_NAMES`. */
const FRAMEWORKS: readonly Framework[] = [RAILS, SORBET];

const SORBET_BESIDE_RAILS = sorbetWithout(RAILS_GEMS);

/** Their forms are recognised by themselves, so they need no entry under `frameworks`. */
const TEST_FRAMEWORKS: readonly Framework[] = [MINITEST, RSPEC];

/** Libraries use these without the rest of Rails, and they can mean nothing else, so they are always on. */
const COMMON_IDIOMS: readonly Idioms[] = [CONCERN_IDIOMS, delegateIdioms(false)];

const RULES: ReadonlyMap<string, CallRule> = new Map(FRAMEWORKS.flatMap(({ rules = {} }) => Object.entries(rules)));

const ASSUMPTIONS = new Map(TEST_FRAMEWORKS.flatMap(({ assumptions = {} }) => Object.entries(assumptions)));

const idiomTables = new WeakMap<readonly string[], IdiomTable>();

export function frameworksNamed(names: readonly string[]): Framework[] {
  const named = FRAMEWORKS.filter(({ name }) => names.includes(name));
  return named.includes(RAILS) ? named.map((each) => (each === SORBET ? SORBET_BESIDE_RAILS : each)) : named;
}

/** The names of the frameworks that a project uses. `read` gives the text of a file, by its path from the root. */
export function detectFrameworks(read: (path: string) => string | undefined): string[] {
  return FRAMEWORKS.filter(({ detect }) => detect?.(read)).map(({ name }) => name);
}

/** Gives the indexer for a project's list of frameworks. A summary depends on its file and on that list alone. */
export function summarizer(names: readonly string[]): (file: ParsedFile) => FileSummary {
  const table = cached(idiomTables, names, () =>
    idiomTable([...activeWith(names).map(({ idioms = {} }) => idioms), ...COMMON_IDIOMS]),
  );
  const frameworks = frameworksNamed(names);
  return (file) => {
    const summary = summarize(file, table);
    for (const { amend } of frameworks) amend?.(file, summary);
    return summary;
  };
}

/** Adds what the frameworks' own forms say to a file that has just been parsed. */
export function annotated(names: readonly string[], file: ParsedFile): ParsedFile {
  const marked = FRAMEWORKS.filter(({ marker }) => marker?.test(file.ruby));
  const annotators = new Set([...activeWith(names), ...marked].map(({ annotate }) => annotate));
  const found = [...annotators].flatMap((annotate) => annotate?.(file) ?? []);
  return found.length === 0 ? file : { ...file, diagnostics: [...file.diagnostics, ...found] };
}

/** The rules that a file asks for in its own text. `read` is called only if a framework may find some. */
export function rulesInFile(names: readonly string[], read: () => string): FileRules | undefined {
  return frameworksNamed(names).flatMap(({ rulesIn }) => rulesIn?.(read()) ?? [])[0];
}

/** The top-level module that a framework's `require` defines, where the path does not tell. */
export function namespaceOf(feature: string): string | undefined {
  return FRAMEWORKS.find(({ features }) => features?.test(feature))?.namespace;
}

export function assumptionOf(call: CallNode): Assumption | undefined {
  return ASSUMPTIONS.get(call.name)?.(call);
}

function activeWith(names: readonly string[]): Framework[] {
  return [...frameworksNamed(names), ...TEST_FRAMEWORKS];
}

export function callRule(name: string): CallRule | undefined {
  return RULES.get(name);
}
