import { endOf } from "../../src/frontend/ruby/walk.js";
import { Lines } from "../../src/source/lines.js";
import type { MemoryProject } from "../../test/support/memory-project.js";
import { Random } from "../../test/support/random.js";
import { runProgram } from "../../test/support/rubies.js";
import { findRbsGem } from "../support/rbs-gem.js";
import { FAULT_KINDS, signaturesByName, type Site, sitesIn } from "./fault-sites.js";
import { type Options, verdict } from "./measure.js";
import { openTypedCorpus, rubyFilesOf } from "./typed.js";

// Seeds single faults into the rbs gem, and counts those that get a new error at their place.

const SEED = 1;
const FAULTS_PER_KIND = 60;
const TARGET = 0.9;

const LIST_CORE_METHODS =
  "puts ObjectSpace.each_object(Module).flat_map { _1.instance_methods(false) + _1.private_instance_methods(false) }, " +
  'nil.methods.map { "nil.#{_1}" }';

function isCaught(memory: MemoryProject, name: string, site: Site): boolean {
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
  project.setText(path, file.text.slice(0, replaced.start) + site.text + file.text.slice(replaced.end));
  const after = errorsUpTo(place.end + site.text.length - (replaced.end - replaced.start));
  project.clearText(path);
  if (after.some((error) => error.startsWith("syntax ")))
    throw new Error(`A ${site.kind} broke ${name} at byte ${endOf(site.replaced)}`);
  return after.some((error) => !before.includes(error));
}

export function measureFaults({ list }: Options): boolean {
  const gem = findRbsGem();
  const memory = openTypedCorpus(gem, true);
  const signatures = signaturesByName(
    Object.entries(gem.files).flatMap(([name, text]) => (name.endsWith(".rbs") ? [text] : [])),
  );
  const coreMethods = new Set(
    runProgram(gem.ruby.executable, ["--disable-gems", "-e", LIST_CORE_METHODS]).stdout.split("\n"),
  );
  const sites = rubyFilesOf(gem).flatMap(([name]) => {
    const file = memory.project.parsed(memory.path(name));
    return file ? sitesIn(file.program, signatures, coreMethods).map((site) => ({ name, site, file })) : [];
  });
  const random = new Random(SEED);
  let seeded = 0;
  let caught = 0;
  for (const kind of FAULT_KINDS) {
    const pool = sites.filter(({ site }) => site.kind === kind);
    const available = pool.length;
    const chosen = Array.from({ length: Math.min(FAULTS_PER_KIND, available) }, () =>
      pool.splice(random.below(pool.length), 1),
    ).flat();
    const missed = chosen.filter(({ name, site }) => !isCaught(memory, name, site));
    for (const { name, site, file } of list ? missed : []) {
      const lines = new Lines(file.text);
      const line = lines.lineOf(file.spanOf(site.replaced).start);
      console.log(`  missed ${name}:${line + 1} -> ${site.text.slice(0, 30)}    ${lines.textOf(line).trim()}`);
    }
    console.log(`${kind}: ${chosen.length - missed.length} of ${chosen.length} caught (${available} sites)`);
    seeded += chosen.length;
    caught += chosen.length - missed.length;
  }
  const isMet = caught / seeded >= TARGET;
  console.log(
    `In all: ${caught} of ${seeded}, ${((caught * 100) / seeded).toFixed(1)}% (target ${TARGET * 100}%: ${verdict(isMet)})`,
  );
  return isMet;
}
