import { endOf } from "../../src/frontend/ruby/walk.js";
import { Lines } from "../../src/source/lines.js";
import type { MemoryProject } from "../../test/support/memory-project.js";
import { Random } from "../../test/support/random.js";
import { runProgram } from "../../test/support/rubies.js";
import { findRbsGem } from "../support/rbs-gem.js";
import { FAULT_KINDS, signaturesByName, type Site, sitesIn } from "./fault-sites.js";
import { INDIRECT_KINDS, indirectSitesIn, modulesIn } from "./indirect-fault-sites.js";
import { type Options, verdict } from "./measure.js";
import { openTypedCorpus, rubyFilesOf } from "./typed.js";

// Seeds single faults into the rbs gem, and counts those that get a new error at their place.

const SEED = 1;
const FAULTS_PER_KIND = 60;
const TARGETS = { lenient: 0, default: 0.9, strict: 0.95 } as const;

const LIST_CORE_METHODS =
  "puts ObjectSpace.each_object(Module).flat_map { _1.instance_methods(false) + _1.private_instance_methods(false) }, " +
  'nil.methods.map { "nil.#{_1}" }';

/** The errors at a site that a text brings. Asking for a type on added code does not count. */
function newErrors(memory: MemoryProject, name: string, site: Site, text: string): string[] {
  const { project } = memory;
  const path = memory.path(name);
  const file = project.parsed(path);
  if (!file) throw new Error(`${name} is not in the project`);
  const replaced = file.spanOf(site.replaced);
  const place = file.spanOf(site.place);
  const errorsUpTo = (end: number): string[] =>
    project
      .check([path])
      .diagnostics.filter(
        ({ severity, span }) => severity === "error" && span.start >= place.start && span.start <= end,
      )
      .map(({ code, message }) => `${code} ${message}`);
  const before = errorsUpTo(place.end);
  project.setText(path, file.text.slice(0, replaced.start) + text + file.text.slice(replaced.end));
  const growth = replaced.start > place.end ? 0 : text.length - (replaced.end - replaced.start);
  const after = errorsUpTo(place.end + growth);
  project.clearText(path);
  if (after.some((error) => error.startsWith("syntax ")))
    throw new Error(`A ${site.kind} broke ${name} at byte ${endOf(site.replaced)}`);
  return after.filter((error) => !before.includes(error) && !/^(missing-annotation|implicit-untyped) /.test(error));
}

export function measureFaults({ list, level, only }: Options): boolean {
  const gem = findRbsGem();
  const memory = openTypedCorpus(gem, true, level);
  const texts = Object.entries(gem.files).flatMap(([name, text]) => (name.endsWith(".rbs") ? [text] : []));
  const signatures = signaturesByName(texts);
  const coreMethods = new Set(
    runProgram(gem.ruby.executable, ["--disable-gems", "-e", LIST_CORE_METHODS]).stdout.split("\n"),
  );
  const corpus = { signatures, coreMethods, modules: modulesIn(texts) };
  const sites = rubyFilesOf(gem).flatMap(([name]) => {
    const file = memory.project.parsed(memory.path(name));
    if (!file) return [];
    const found = [...sitesIn(file.program, signatures, coreMethods), ...indirectSitesIn(file.program, corpus)];
    return found.map((site) => ({ name, site, file }));
  });
  const random = new Random(SEED);
  let seeded = 0;
  let caught = 0;
  for (const kind of [...FAULT_KINDS, ...INDIRECT_KINDS]) {
    const pool = sites.filter(({ site }) => site.kind === kind);
    const available = pool.length;
    const chosen = Array.from({ length: Math.min(FAULTS_PER_KIND, available) }, () =>
      pool.splice(random.below(pool.length), 1),
    ).flat();
    if (only.length > 0 && !only.includes(kind)) continue;
    let falseErrors = 0;
    const missed = chosen.filter(({ name, site }) => {
      const unwanted = site.sound === undefined ? [] : newErrors(memory, name, site, site.sound);
      falseErrors += Number(unwanted.length > 0);
      if (list && unwanted.length > 0) console.log(`  without the fault, ${name}: ${unwanted[0]}`);
      return newErrors(memory, name, site, site.text).every((error) => unwanted.includes(error));
    });
    for (const { name, site, file } of list ? missed : []) {
      const lines = new Lines(file.text);
      const line = lines.lineOf(file.spanOf(site.replaced).start);
      console.log(`  missed ${name}:${line + 1} -> ${site.text.slice(0, 30)}    ${lines.textOf(line).trim()}`);
    }
    console.log(
      `${kind}: ${chosen.length - missed.length} of ${chosen.length} caught (${available} sites), ${falseErrors} with an error without the fault`,
    );
    seeded += chosen.length;
    caught += chosen.length - missed.length;
  }
  const isMet = caught / seeded >= TARGETS[level];
  console.log(
    `In all: ${caught} of ${seeded}, ${((caught * 100) / seeded).toFixed(1)}% (target ${TARGETS[level] * 100}%: ${verdict(isMet)})`,
  );
  return isMet;
}
