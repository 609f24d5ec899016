import { expect, test } from "vitest";
import { Random } from "../support/random.js";
import { FILE_NAMES, RandomProgram } from "../engine/random-program.js";
import { gloss } from "../support/gloss.js";
import { tempProject, type TempProject } from "../support/temp-project.js";

/** In so small a project the main thread would take every file, so it waits until a worker has taken three. */
const WAIT_FOR_WORKERS = `
  const { isMainThread } = require("node:worker_threads");
  const { compareExchange, store } = Atomics;
  let isFirst = isMainThread;
  Atomics.compareExchange = (takenBy, ...rest) => {
    const hasEnough = () => takenBy.filter(Boolean).length >= Math.min(3, takenBy.length);
    for (let waited = 0; isFirst && waited < 60000 && !hasEnough(); waited += 10)
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    if (isFirst && !hasEnough()) throw new Error("no worker took a file");
    isFirst = false;
    return compareExchange(takenBy, ...rest);
  };
  let taken = 0;
  Atomics.store = (...args) => {
    store(...args);
    if (isMainThread || ++taken < 3) return;
    if (process.env.WORKER_FAILS === "by throwing") throw new Error("out of luck");
    if (process.env.WORKER_FAILS === "by exiting") process.exit(9);
  };
`;

function projectOf(files: Record<string, string>): TempProject {
  return tempProject({ ".gloss.yml": "type_checking_strictness: default\n", "wait.cjs": WAIT_FOR_WORKERS, ...files });
}

function check(project: TempProject, args: string[], env: NodeJS.ProcessEnv = {}) {
  return gloss(project.root, ["check", "--format", "json", ...args], {
    env: { XDG_CACHE_HOME: project.path("cache"), NODE_OPTIONS: "--require ./wait.cjs", ...env },
  });
}

/** Each file has an error that shows only through the type that is inferred in the next one. */
const RING = Object.fromEntries(
  [0, 1, 2, 3, 4, 5].map((n) => [
    `src/f${n}.gl`,
    `class C${n}\n  def size = ${n}\n  def wrong = C${(n + 1) % 6}.new.size.upcase\nend\n`,
  ]),
);

test.each([1, 2, 3])("the verdict on a random program is the same with one thread and with three, seed %i", (seed) => {
  const program = new RandomProgram(new Random(seed));
  const project = projectOf(Object.fromEntries(FILE_NAMES.map((name) => [name, program.file(name)])));
  const alone = check(project, ["--no-cache"]);
  expect(JSON.parse(alone.stdout).diagnostics.length).toBeGreaterThan(0);
  expect(check(project, ["--threads", "3"])).toEqual(alone);
  expect(check(project, ["--threads", "1"])).toEqual(alone);
});

test("what threads found is cached, and is given up after an edit", () => {
  const project = projectOf(RING);
  const places = (args: string[]) =>
    JSON.parse(check(project, args).stdout).diagnostics.map(
      ({ file, line, code }: Record<string, unknown>) => `${file}:${line} ${code}`,
    );
  const all = Object.keys(RING).map((name) => `${name}:3 no-method`);
  expect(places(["--threads", "2"])).toEqual(all);
  project.write({ "src/f4.gl": RING["src/f4.gl"].replace("size = 4", 'size = "4"') });
  expect(places(["--threads", "2"])).toEqual(all.toSpliced(3, 1));
});

test.each([
  ["by throwing", "Error: out of luck"],
  ["by exiting", "it ended with status 9"],
])("a worker that fails %s names its file, and every file is still checked", (how, cause) => {
  const project = projectOf(RING);
  const { stdout, stderr, status } = check(project, ["--threads", "2"], { WORKER_FAILS: how });
  expect(stderr).toContain(`a worker thread failed on src/f5.gl (${cause})`);
  expect({ stdout, status }).toEqual({ stdout: check(project, ["--no-cache"]).stdout, status: 1 });
});

test.each(["0", "two", "1.5", "1000"])("--threads %s is refused", (count) => {
  const { status, stderr } = check(projectOf(RING), ["--threads", count]);
  expect(status).toBe(2);
  expect(stderr).toContain("a whole number from 1 to 64");
});
