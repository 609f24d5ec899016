// npm run bench [-- GROUP... --redmine FOLDER --cpu]: prints the table of docs/performance.md, and fails if a target is missed.
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "../../scripts/bundle.js";
import { assertions } from "./assertions.js";
import { afterEdit } from "./after-edit.js";
import { besideTypeProf, check, secondBuild, startUp, tenTimesTheLines, withoutChecking } from "./commands.js";
import { railsEdit, setupWhenFresh } from "./daily-loop.js";
import { editing, editingRails, memoryWhileEditing } from "./editing.js";
import { growth } from "./growth.js";
import type { Result } from "./measure.js";
import { besideRelease } from "./release.js";
import { Workbench } from "./workbench.js";

const GROUPS: Record<string, (bench: Workbench) => Result[] | Promise<Result[]>> = {
  "start-up": startUp,
  check,
  release: besideRelease,
  "after-edit": afterEdit,
  typeprof: besideTypeProf,
  "no-check": withoutChecking,
  "second-build": secondBuild,
  scale: tenTimesTheLines,
  editing,
  "editing-rails": editingRails,
  memory: memoryWhileEditing,
  growth,
  setup: setupWhenFresh,
  rails: railsEdit,
  assertions,
};

function print({ work, measured, value, unit, limit }: Result): void {
  const isMet = !limit || ("most" in limit ? value <= limit.most : value >= limit.least);
  const target = !limit ? "" : "most" in limit ? `at most ${limit.most}${unit}` : `at least ${limit.least}${unit}`;
  const figure = value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
  console.log(
    `| ${work.replaceAll("|", "\\|")} | ${measured} | ${figure}${unit} | ${target}${isMet ? "" : ", missed"} |`,
  );
  if (!isMet) process.exitCode = 1;
}

const { values, positionals } = parseArgs({
  options: { redmine: { type: "string" }, cpu: { type: "boolean" } },
  allowPositionals: true,
});
const chosen = positionals.length > 0 ? positionals : Object.keys(GROUPS);
const unknown = chosen.find((name) => !Object.hasOwn(GROUPS, name));
if (unknown !== undefined) {
  console.error(`There is no group "${unknown}". The groups are: ${Object.keys(GROUPS).join(", ")}`);
  process.exit(2);
}

await bundle();
const bench = new Workbench(values.redmine && resolve(process.env.INIT_CWD ?? "", values.redmine));
try {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(
    `${cpus().length} cores of ${cpus()[0].model}, ${memory}, Node ${process.version}, Ruby ${bench.gem.ruby.version}\n`,
  );
  console.log("| Work | Measured | Result | Target |\n| --- | --- | --- | --- |");
  for (const name of chosen) (await GROUPS[name](bench)).forEach(print);
} finally {
  bench.remove();
}
