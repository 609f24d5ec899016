// npm run bench:format: imports Ruby 3.4's rbs gem, formats it with RuboCop's layout cops, and compares.
import { spawnSync } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { ROOT } from "../scripts/bundle.js";
import { formsOf } from "../src/host/lint/forms.js";
import { loadParser } from "../src/host/load-parser.js";
import { shapeOf } from "../src/import/same-ruby.js";
import { findRuby } from "../test/support/rubies.js";
import { Workbench } from "./speed/workbench.js";

const ruby = findRuby("3.1", ["rubocop"]);
if (!ruby) throw new Error("This needs a Ruby with RuboCop, on PATH or in GLOSS_TEST_RUBIES");
const bench = new Workbench();
try {
  const before = Object.fromEntries(Object.entries(bench.importedGem()).filter(([name]) => name.endsWith(".gl")));
  const root = bench.project(
    { ...before, ".rubocop.yml": "AllCops: { NewCops: enable, TargetRubyVersion: 3.1 }\n" },
    "",
  );
  const env = { ...process.env, PATH: dirname(ruby.executable) + delimiter + process.env.PATH };
  const format = () => {
    const args = [join(ROOT, "bin/gloss"), "lint", "--fix", "--only", "Layout"];
    const { stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: root,
      env,
      encoding: "utf8",
      maxBuffer: 2 ** 28,
    });
    if (!stdout.includes("Linted")) throw new Error(stderr);
    console.log(process.argv.includes("--list") ? stdout : stdout.trimEnd().split("\n").at(-1));
    return bench.read(root, /\.gl$/);
  };
  const [first, second] = [format(), format()];

  const parser = await loadParser();
  const read = (name: string, text: string) => {
    const file = parser.parse(name, text, { language: "gloss" });
    const forms = formsOf(file).map(({ span }) => text.slice(span.start, span.end).replace(/\s+/g, " ").trim());
    return { tree: shapeOf(file.program), forms: forms.filter(Boolean) };
  };
  const names = Object.keys(before);
  const versions = names.map((name) => [read(name, before[name]), read(name, first[name])]);
  const rows: [string, number][] = [
    ["Same Prism tree", versions.filter(([a, b]) => a.tree === b.tree).length],
    ["Same annotations", versions.filter(([a, b]) => a.forms.join("\n") === b.forms.join("\n")).length],
    ["Unchanged by a second run", names.filter((name) => first[name] === second[name]).length],
  ];
  const annotations = versions.reduce((sum, [{ forms }]) => sum + forms.length, 0);
  console.log(
    `Changed: ${names.filter((name) => first[name] !== before[name]).length} of ${names.length} files, which hold ${annotations} annotations`,
  );
  for (const [label, count] of rows) console.log(`${label}: ${count} of ${names.length} files`);
  if (rows.some(([, count]) => count < names.length)) process.exitCode = 1;
} finally {
  bench.remove();
}
