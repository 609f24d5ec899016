import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../test/support/random.js";
import { outputOf, percentile, ratio, type Result, time } from "./measure.js";
import { type Files, linesOfCode, renamedCopies, type Workbench } from "./workbench.js";

const EDITS = 5;
const PLAIN_METHOD = /^( +)def (\w+\??)\n/gm;

interface Method {
  readonly file: string;
  readonly name: string;
  readonly header: string;
}

/** Methods without parameters, outside the tests, whose names stand in a few other files. */
function pickMethods(files: Files, count: number, mostUsers: number): Method[] {
  const texts = Object.values(files);
  const methods = Object.entries(files)
    .filter(([file]) => /^(app|lib)\/.*\.rb$/.test(file))
    .flatMap(([file, text]) => [...text.matchAll(PLAIN_METHOD)].map(([header, , name]) => ({ file, name, header })));
  const random = new Random(1);
  const picked = new Set<Method>();
  while (picked.size < count) {
    const method = random.pick(methods);
    const users = texts.filter((text) => text.includes(`.${method.name}`)).length;
    if (users > 0 && users <= mostUsers) picked.add(method);
  }
  return [...picked];
}

/** `gloss check` in a new process after one edit, over a check without the project's cache. */
export function afterEdit(bench: Workbench): Result[] {
  const { redmine } = bench;
  const copies = 6;
  const files = redmine ? bench.read(redmine, /\.rb$|^Gemfile/) : renamedCopies(bench.gem.files, copies);
  const config = "type_checking_strictness: default\ncheck: [app, config, db, extra, lib, test]\nframeworks: [rails]\n";
  const root = bench.project(redmine ? { ...files, ".gloss.yml": config } : files);
  const args = ["check", "--format", "json"];
  const check = bench.gloss(root, args);
  // The first run also indexes Ruby's signatures and the gems, which one file's check is enough for.
  time(bench.gloss(root, ["check", Object.keys(files).find((name) => /^lib\/.*\.rb$/.test(name))!]));
  const cold = time(bench.gloss(root, args, () => bench.clearCache("projects")));
  const methods = pickMethods(files, 2 * EDITS, redmine ? 5 : 5 * copies);
  const medianAfter = (edited: readonly Method[], edit: (header: string) => string): number => {
    const times = edited.map(({ file, header }) => {
      writeFileSync(join(root, file), readFileSync(join(root, file), "utf8").replace(header, edit(header)));
      return time(check);
    });
    return percentile(times, 50);
  };
  const unchanged = time(check);
  const body = medianAfter(methods.slice(0, EDITS), (header) => `${header}    edited = [1, 2].sum\n`);
  const signature = medianAfter(methods.slice(EDITS), (header) => header.replace("\n", "(added)\n"));
  if (outputOf(check) !== outputOf(bench.gloss(root, [...args, "--no-cache"]))) {
    throw new Error("After the edits, the verdict differs from that of --no-cache");
  }
  const share = (work: string, warm: number, most: number): Result => ({
    ...ratio(`${work} / a cold check`, [warm, cold], { most }),
    value: (100 * warm) / cold,
    unit: "%",
  });
  const project = `${redmine ? "Redmine" : "copies of the rbs gem"}, ${linesOfCode(files).toLocaleString("en")} lines`;
  return [
    share(`Check ${project}, nothing changed`, unchanged, 10),
    share("The same, after an edit to a method's body", body, 15),
    share("The same, after a change to a signature that few files use", signature, 25),
  ];
}
