import { appendFileSync, existsSync, readdirSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { gloss, startGloss } from "../support/gloss.js";
import { Random } from "../support/random.js";
import { tempProject, type TempProject } from "../support/temp-project.js";
import { allText, build } from "./support.js";

const SEEDS = (process.env.GLOSS_MIX_SEEDS ?? "1 2").split(" ").map(Number);
const STEPS = 30;

/** Kills a command a little after it starts to write. A kill before that would test nothing. */
async function kill(project: TempProject, args: string[], turns: number): Promise<void> {
  const folders = [".", "lib", "src/lib"].map((name) => project.path(name));
  const running = startGloss(project.root, args);
  const prefix = `.gloss-tmp-${running.child.pid}-`;
  const isWriting = () =>
    folders.some((each) => existsSync(each) && readdirSync(each).some((name) => name.startsWith(prefix)));
  while (running.child.exitCode === null && !isWriting()) await setImmediate();
  for (let turn = 0; turn < turns; turn++) await setImmediate();
  running.child.kill("SIGKILL");
  await running.exited;
}

test.each(SEEDS)("no text that a person wrote is ever gone (seed %i)", async (seed) => {
  const random = new Random(seed);
  const project = tempProject({ "src/keep.gl": "", "lib/.keep": "" });
  /** Each piece of text is a comment of its own. Only deleting a source gives one up. */
  const written = new Set<string>();
  const log: string[] = [];
  const write = (name: string | undefined) => {
    if (name === undefined) return;
    const text = `# text ${log.length} in ${name}.\n`;
    if (project.has(name)) appendFileSync(project.path(name), text);
    else project.write({ [name]: text });
    written.add(text);
  };
  const any = (pattern: RegExp) => {
    const names = project.list().filter((name) => pattern.test(name));
    return names.length > 0 ? random.pick(names) : undefined;
  };
  const [SOURCE, RUBY] = [/^src\/lib\/\w+\.gl$/, /^lib\/\w+\.rb$/];
  const actions = {
    newSource: () => write(`src/lib/f${random.below(8)}.gl`),
    newRuby: () => write(`lib/f${random.below(8)}.rb`),
    editSource: () => write(any(SOURCE)),
    editRuby: () => write(any(RUBY)),
    deleteSource() {
      const name = any(SOURCE);
      if (name === undefined) return;
      for (const text of written) if (project.read(name).includes(text)) written.delete(text);
      project.remove(name);
    },
    forgetLedger: () => project.remove(".gloss/outputs.log"),
    build: () => expect([0, 1]).toContain(build(project).status),
    force: () => expect([0, 1]).toContain(build(project, "--force").status),
    import: () => expect(gloss(project.root, ["import", "lib"]).stderr).not.toContain("report it"),
    killBuild: () => kill(project, ["build", "--no-check", "--force"], random.below(200)),
    killImport: () => kill(project, ["import", "lib"], random.below(200)),
  };
  const names = Object.keys(actions) as (keyof typeof actions)[];
  for (let step = 0; step < STEPS; step++) {
    const name = step < 4 ? random.pick(names.slice(0, 2)) : random.pick(names);
    log.push(name);
    await actions[name]();
    const text = allText(project);
    expect(
      [...written].filter((each) => !text.includes(each)),
      log.join(", "),
    ).toEqual([]);
  }
});
