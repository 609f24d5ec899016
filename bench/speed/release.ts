import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/bundle.js";
import { type Command, ratio, type Result, sideBySide, time } from "./measure.js";
import { workOf } from "./work.js";
import type { Workbench } from "./workbench.js";

/** The release that speed is compared with. */
const RELEASE = "77e04d7";

const COUNT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

/** Builds it from the checkout's history, with today's dependencies, and gives its executable. */
function buildRelease(bench: Workbench): string {
  const folder = join(bench.folder, RELEASE);
  mkdirSync(folder);
  const input = execFileSync("git", ["archive", RELEASE], { cwd: ROOT, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x"], { cwd: folder, input });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  execFileSync(process.execPath, ["-e", 'import("./scripts/bundle.js").then((m) => m.bundle())'], { cwd: folder });
  return join(folder, "bin/gloss");
}

export function besideRelease(bench: Workbench): Result[] {
  const released = buildRelease(bench);
  const compare = (work: string, rounds: number, now: Command, least: number): Result[] => {
    const before = { ...now, argv: now.argv.with(1, released) };
    // Each indexes Ruby's signatures once.
    [before, now].forEach(time);
    const times = ratio(`${work}: ${RELEASE} / now`, sideBySide(rounds, [before, now]), { least });
    // Only the main thread is counted.
    const alone = { ...now, argv: [...now.argv, "--threads", "1"] };
    const works = [before, alone].map((command) => workOf(command, bench.folder));
    const counted = (what: string, [first, second]: number[]): Result => ({
      work: `The same, in ${what}`,
      measured: `${COUNT.format(first)} / ${COUNT.format(second)}`,
      value: first / second,
      unit: "×",
    });
    return [
      times,
      counted(
        "calls of JavaScript functions",
        works.map((each) => each.functionCalls),
      ),
      counted(
        "Ruby calls checked",
        works.map((each) => each.rubyCalls),
      ),
    ];
  };
  const cold = (root: string, command: string): Command =>
    bench.gloss(root, [command], () => {
      bench.clearCache("projects");
      for (const name of ["out", ".gloss"]) rmSync(join(root, name), { recursive: true, force: true });
    });
  const roman = bench.project({ ...bench.read(join(ROOT, "examples/roman"), /\.gl$/), ".gloss.yml": "out_dir: out\n" });
  const results = [
    ...compare("Build examples/roman", 11, cold(roman, "build"), 1),
    ...compare("Cold check of the rbs gem", 5, cold(bench.project(bench.gem.files), "check"), 2),
  ];
  if (bench.redmine === undefined) return results;
  // Without the rest of the application, no framework is detected.
  const untyped = bench.project({
    ...bench.read(bench.redmine, /^(app|lib)\/.*\.rb$/),
    ".gloss.yml": "type_checking_strictness: default\ncheck: [app, lib]\n",
  });
  return [...results, ...compare("Cold check of Redmine's `app` and `lib`", 3, cold(untyped, "check"), 2)];
}
