import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { findRuby, runProgram } from "../../test/support/rubies.js";
import { verdict } from "./measure.js";

// What the index of gems costs an application that has Debian's Rails in its bundle. It runs the built executable.

const GLOSS = fileURLToPath(new URL("../../bin/gloss", import.meta.url));
/** With their dependencies, these are what Debian installs of Rails without the `rails` gem itself. */
const GEMS = ["railties", "activerecord", "actionmailer"];
const MODELS = 200;
const RUNS = 3;
const FIRST_SECONDS = 10;
const LATER_RATIO = 1.1;

function modelOf(index: number): string {
  const methods = Array.from(
    { length: 12 },
    (_, at) => `  def total${at}(limit) = comments.where(rank: limit).count + ${at}\n`,
  );
  return `class Model${index} < ActiveRecord::Base\n  has_many :comments\n${methods.join("")}end\n`;
}

/** The seconds of a first check, and the least of a few with no change and after an edit to one body. */
function timesOf(config: string, loadsBundle: boolean): number[] {
  const root = mkdtempSync(join(tmpdir(), "gloss-index-"));
  const files = {
    ".gloss.yml": `check: [app]\ntype_checking_strictness: default\n${config}`,
    ...(loadsBundle && {
      Gemfile: GEMS.map((name) => `gem "${name}"\n`).join(""),
      "config/application.rb": "Bundler.require\n",
    }),
    ...Object.fromEntries(
      Array.from({ length: MODELS }, (_, index) => [`app/models/model${index}.rb`, modelOf(index)]),
    ),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  const check = (): number => {
    const start = performance.now();
    const { status, stdout, stderr } = runProgram(process.execPath, [GLOSS, "check", "--verbose"], {
      cwd: root,
      env: { XDG_CACHE_HOME: join(root, ".cache") },
    });
    if (status !== 0 && status !== 1) throw new Error(stderr);
    // A bundle that is not installed costs nothing, and would pass.
    if (loadsBundle && !stdout.includes("Source of i18n")) throw new Error(`No gem was indexed:\n${stdout}`);
    return (performance.now() - start) / 1000;
  };
  const afterEdit = (): number => {
    appendFileSync(join(root, "app/models/model0.rb"), "puts 1\n");
    return check();
  };
  const times = [check(), ...[check, afterEdit].map((run) => Math.min(...Array.from({ length: RUNS }, run)))];
  rmSync(root, { recursive: true });
  return times;
}

export function measureGemIndex(): boolean {
  if (!findRuby("3.1", ["rails"])) throw new Error("This needs Rails, installed for the Ruby on PATH");
  const settings = [
    ["Rails from its source", "", "libraries: [not_installed]\n"],
    ["With `frameworks: [rails]`", "frameworks: [rails]\n", "frameworks: [rails]\n"],
  ];
  const results = settings.map(([title, config, withoutIndex]) => {
    const [[first, unchanged, edited], plain] = [timesOf(config, true), timesOf(withoutIndex, false)];
    const ratios = [unchanged / plain[1], edited / plain[2]];
    const isMet = first - plain[0] <= FIRST_SECONDS && ratios.every((ratio) => ratio <= LATER_RATIO);
    console.log(
      `${title}: indexing adds ${(first - plain[0]).toFixed(1)} s to a first check; a later one takes ${ratios[0].toFixed(2)} ` +
        `times as long as without the index, or ${ratios[1].toFixed(2)} after an edit (targets ${FIRST_SECONDS} s, ${LATER_RATIO}: ${verdict(isMet)})`,
    );
    return isMet;
  });
  return results.every(Boolean);
}
