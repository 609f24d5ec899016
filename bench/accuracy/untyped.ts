import { relative, resolve } from "node:path";
import { isWithin } from "../../src/config/paths.js";
import type { ReportedDiagnostic } from "../../src/diagnostics/diagnostic.js";
import type { Project } from "../../src/engine/project.js";
import { Lines } from "../../src/source/lines.js";
import { cached, pushTo } from "../../src/source/maps.js";
import { Random } from "../../test/support/random.js";
import { type Ruby, runProgram } from "../../test/support/rubies.js";
import { type Corpus, DEVELOPMENT_GEMS, installedGems, projectIn, standardLibraries } from "./corpora.js";
import { type Options, verdict } from "./measure.js";
import { callSitesIn, MISNAMINGS, plant, type Planted, withFaults } from "./misnamed-calls.js";

// Both sides of accuracy, on the same code. Every error and warning on the unchanged code counts as false, although
// a few are real. Then many calls are given wrong names at once, and the code is checked again.

const REPORT_TARGET = 2;
const CATCH_TARGETS = { slip: 0.8, unrelated: 0.6 } as const;

/** Each kind of fault goes into one call in this many. More would hide each other, by making results unknown. */
const CALLS_PER_FAULT = 60;

interface Tally {
  lines: number;
  reports: number;
  warnings: number;
  crashes: number;
  readonly planted: Record<Planted["kind"], number>;
  readonly caught: Record<Planted["kind"], number>;
}

function emptyTally(): Tally {
  const none = (): Tally["planted"] => ({ slip: 0, unrelated: 0 });
  return { lines: 0, reports: 0, warnings: 0, crashes: 0, planted: none(), caught: none() };
}

const LIST_CORE_METHODS =
  "puts ObjectSpace.each_object(Module).flat_map { _1.instance_methods(false) + _1.private_instance_methods(false) }";
const coreMethods = new Map<Ruby, string>();

/** Every word of the code, and every method of core. */
function wordsOf(ruby: Ruby, texts: Iterable<string>): Set<string> {
  const core = cached(coreMethods, ruby, () => runProgram(ruby.executable, ["-e", LIST_CORE_METHODS]).stdout);
  return new Set([core, ...texts].flatMap((text) => text.match(/\w+/g) ?? []));
}

function reportsOf(corpus: Corpus, project: Project, tallies: readonly Tally[]): readonly ReportedDiagnostic[] {
  const { diagnostics, faults } = project.check();
  for (const { file, error } of faults) console.log(`crash ${corpus.name} ${relative(corpus.root, file)}`, error);
  for (const tally of tallies) tally.crashes += faults.length;
  return diagnostics;
}

function measureCorpus(corpus: Corpus, options: Options, tallies: readonly Tally[]): void {
  const project = corpus.open(options.level);
  const texts = new Map(project.sources().map(({ path }) => [path, project.text(path) ?? ""]));
  const folders = options.in.map((folder) => resolve(corpus.root, folder));
  const files = new Set(
    [...texts.keys()].filter((path) => folders.length === 0 || folders.some((each) => isWithin(each, path))),
  );
  const list = (label: string, file: string, offset: number, what: string): void => {
    if (!options.list) return;
    const lines = new Lines(texts.get(file) ?? "");
    const line = lines.lineOf(offset);
    const place = `${corpus.name} ${relative(corpus.root, file)}:${line + 1}`;
    console.log(`${label} ${place} ${what}    | ${lines.textOf(line).trim().slice(0, 120)}`);
  };

  const reports = reportsOf(corpus, project, tallies).filter(({ file }) => files.has(file));
  for (const { file, span, code, message } of reports) list("report", file, span.start, `[${code}] ${message}`);
  for (const tally of tallies) {
    for (const file of files) tally.lines += (texts.get(file) ?? "").split("\n").length - 1;
    tally.reports += reports.length;
    tally.warnings += reports.filter(({ severity }) => severity === "warning").length;
  }
  if (options.rounds === 0) return;

  const sites = [...files].flatMap((path) => {
    const file = project.parsed(path);
    return file ? callSitesIn(file) : [];
  });
  const words = wordsOf(corpus.ruby, texts.values());
  for (let round = 0; round < options.rounds; round++) {
    const count = Math.round(sites.length / CALLS_PER_FAULT);
    const byFile = new Map<string, Planted[]>();
    for (const fault of plant(sites, count, words, new Random(options.seed + round)))
      pushTo(byFile, fault.site.file, fault);
    if (byFile.size === 0) return;
    const changed = corpus.open(options.level);
    const starts = [...byFile].flatMap(([file, faults]) => {
      const faulty = withFaults(texts.get(file) ?? "", faults);
      changed.setText(file, faulty.text);
      return [...faulty.starts];
    });
    const found = reportsOf(corpus, changed, tallies);
    for (const [{ kind, site, name }, start] of starts) {
      const isCaught = found.some(
        ({ file, span, message }) => file === site.file && span.start === start && message.includes(name),
      );
      if (!isCaught) list(`missed ${kind}`, site.file, site.span.start, `${site.name} -> ${name}`);
      for (const tally of tallies) {
        tally.planted[kind]++;
        if (isCaught) tally.caught[kind]++;
      }
    }
  }
}

function figuresOf({ lines, reports, warnings, crashes, planted, caught }: Tally): string {
  const shares = MISNAMINGS.filter((kind) => planted[kind] > 0).map(
    (kind) => `; ${kind} ${caught[kind]} of ${planted[kind]}, ${((caught[kind] * 100) / planted[kind]).toFixed(1)}%`,
  );
  const rate = ((reports * 1000) / lines).toFixed(2);
  return `${lines} lines, ${reports} reports (${warnings} warnings), ${rate} per 1,000 lines${shares.join("")}; ${crashes} crashes`;
}

function measure(title: string, all: readonly Corpus[], options: Options): boolean {
  const corpora = all.filter(({ name }) => options.only.length === 0 || options.only.includes(name));
  if (corpora.length === 0) return true;
  const total = emptyTally();
  for (const corpus of corpora) {
    const own = emptyTally();
    measureCorpus(corpus, options, [own, total]);
    if (corpora.length > 1) console.log(`  ${corpus.name}: ${figuresOf(own)}`);
  }
  const isMet =
    (total.reports * 1000) / total.lines <= REPORT_TARGET &&
    total.crashes === 0 &&
    MISNAMINGS.every((kind) => total.caught[kind] >= CATCH_TARGETS[kind] * total.planted[kind]);
  const targets = `${REPORT_TARGET} per 1,000, ${CATCH_TARGETS.slip * 100}%, ${CATCH_TARGETS.unrelated * 100}%`;
  console.log(
    `${title} (${corpora.length}) at ${options.level}: ${figuresOf(total)} (targets ${targets}: ${verdict(isMet)})`,
  );
  return isMet;
}

export function measureStandardLibrary(options: Options): boolean {
  return measure("Ruby 3.4's standard library", standardLibraries(), options);
}

export function measureGems(options: Options, names: readonly string[] = DEVELOPMENT_GEMS): boolean {
  return measure("Gems", installedGems(names), options);
}

export function measureFolders(options: Options, folders: readonly string[]): boolean {
  return measure("Projects", folders.map(projectIn), options);
}
