import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/bundle.js";
import { type Command, ratio, type Result, sideBySide, time, withPeakMemory } from "./measure.js";
import { linesOfCode, renamedCopies, type Workbench } from "./workbench.js";

const LINE_COUNT = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

function removeOutput(root: string): void {
  rmSync(join(root, "out"), { recursive: true, force: true });
}

export function startUp(bench: Workbench): Result[] {
  const root = bench.project({ ...bench.read(join(ROOT, "examples/roman"), /\.gl$/), ".gloss.yml": "out_dir: out\n" });
  const buildWithout = (cache: string): Command => ({
    ...bench.gloss(root, ["build"], () => (bench.clearCache(cache), removeOutput(root))),
    statuses: [0],
  });
  const [first, cached, node] = sideBySide(11, [
    buildWithout(""),
    buildWithout("projects"),
    { argv: [process.execPath, "-e", "0"] },
  ]);
  return [
    ratio("Build examples/roman, signature index cached / `node -e 0`", [cached, node], { most: 4 }),
    ratio("The same, first ever run / `node -e 0`", [first, node], { most: 10 }),
  ];
}

function coldCheck(bench: Workbench, root: string, args: readonly string[] = []): Command {
  return bench.gloss(root, ["check", ...args], () => bench.clearCache("projects"));
}

export function check(bench: Workbench): Result[] {
  const ruby = bench.project(bench.gem.files);
  const gloss = bench.project(bench.importedGem(), "out_dir: out");
  // The floor gives tree-sitter each Gloss file, and Prism the Ruby that it erases to.
  time(bench.gloss(gloss, ["build", "--emit-on-error"]));
  return Object.entries({ "Ruby with signatures": ruby, "imported Gloss": gloss }).map(([form, root]) => {
    const times = sideBySide(5, [coldCheck(bench, root), bench.floor(root, /\.(gl|rbs?)$/)]);
    return ratio(`Check the rbs gem as ${form}, no project cache / floor`, times, { most: 2.5 });
  });
}

export function besideTypeProf(bench: Workbench): Result[] {
  const { ruby, files } = bench.gem;
  const all = Object.keys(files).filter((name) => name.endsWith(".rb"));
  const whole = bench.project(files);
  const typeProf = (names: readonly string[]): Command => ({
    argv: [
      ruby.executable,
      join(dirname(ruby.executable), "typeprof"),
      "-q",
      "--no-collection",
      "--show-errors",
      ...names,
    ],
    cwd: whole,
  });
  const chooser = [join(import.meta.dirname, "typeprof-files.rb"), ...all];
  const finished = execFileSync(ruby.executable, chooser, { cwd: whole, encoding: "utf8" }).split("\n");
  const names = all.filter((name) => finished.includes(name));
  // Both get the same Ruby files and no signatures for them.
  const root = bench.project(Object.fromEntries(names.map((name) => [name, files[name]])));
  time(coldCheck(bench, root));
  const times = sideBySide(3, [typeProf(names), coldCheck(bench, root)]);
  return [
    ratio(`TypeProf / Gloss, on the ${names.length} of those ${all.length} files that TypeProf finishes`, times, {
      least: 3,
    }),
  ];
}

export function withoutChecking(bench: Workbench): Result[] {
  const root = bench.project(bench.importedGem(), "out_dir: out");
  const build = bench.gloss(root, ["build", "--no-check"], () => (bench.clearCache("projects"), removeOutput(root)));
  time(build);
  return [
    ratio("`build --no-check` of the imported gem / floor", sideBySide(7, [build, bench.floor(root, /\.(gl|rb)$/)]), {
      most: 1.3,
    }),
  ];
}

export function secondBuild(bench: Workbench): Result[] {
  const files = renamedCopies(bench.importedGem(), 6);
  const root = bench.project(files, "out_dir: out");
  const args = ["build", "--emit-on-error"];
  const first = bench.gloss(root, args, () => (bench.clearCache("projects"), removeOutput(root)));
  const [before, after] = sideBySide(3, [first, bench.gloss(root, args)]);
  const work = `Second \`build\` of ${LINE_COUNT.format(linesOfCode(files))} lines, nothing changed / the first`;
  return [{ ...ratio(work, [after, before], { most: 10 }), value: (100 * after) / before, unit: "%" }];
}

export function tenTimesTheLines(bench: Workbench): Result[] {
  const [small, large] = [3, 30].map((copies) => renamedCopies(bench.gem.files, copies));
  const [few, many] = [small, large].map((files) => LINE_COUNT.format(linesOfCode(files)));
  const [smallTime] = sideBySide(3, [coldCheck(bench, bench.project(small))]);
  const root = bench.project(large);
  const measure = (...args: string[]): { milliseconds: number; megabytes: number } => {
    const command = withPeakMemory(coldCheck(bench, root, args), bench.folder);
    return { milliseconds: time(command), megabytes: command.megabytes() };
  };
  const [chosen, two] = [measure(), measure("--threads", "2")];
  return [
    ratio(`Check ${many} lines / ${few} lines`, [chosen.milliseconds, smallTime], { most: 11 }),
    { work: `Peak memory at ${many} lines`, measured: "", value: chosen.megabytes, unit: " MB", limit: { most: 1500 } },
    ratio(`Check ${many} lines / the same with \`--threads 2\``, [chosen.milliseconds, two.milliseconds], undefined),
    { work: "Peak memory with `--threads 2`", measured: "", value: two.megabytes, unit: " MB" },
  ];
}
