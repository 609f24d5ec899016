import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import { loadConfig } from "../../src/project/load-config.js";
import { openProject } from "../../src/project/open-project.js";
import { Random } from "../../test/support/random.js";
import { duration, percentile, type Result, time } from "./measure.js";
import { type Files, linesOfCode, renamedCopies, type Workbench } from "./workbench.js";

const FILES_EDITED = 40;
const EDITS_PER_FILE = 5;
const EDITS_FOR_MEMORY = 2000;
/** By then the caches that fill with use are full. */
const EDITS_TO_WARM_UP = 200;
const ANSWER_TIMEOUT_MS = 60_000;
/** A `def` whose body starts on the next line. */
const METHOD_HEAD = /^ *def [\w.?!]+(\([^()]*\))?( : [^=;]+)?$/;

interface Edit {
  readonly name: string;
  readonly line: number;
  /** A misspelt call, by which this edit's diagnostics are told from earlier ones. */
  readonly mistake: string;
  readonly text: string;
}

/** Each edit starts a method, picked at random from all of the project's, with a new mistake. So long files come up most. */
function* edits(files: Files, random: Random): Generator<Edit, never> {
  const methods = Object.entries(files).flatMap(([name, text]) =>
    name.endsWith(".gl") ? text.split("\n").flatMap((each, at) => (METHOD_HEAD.test(each) ? { name, line: at + 1 } : [])) : [],
  );
  for (let count = 0; ; ) {
    const { name, line } = random.pick(methods);
    for (let again = 0; again < EDITS_PER_FILE; again++) {
      const mistake = `slip${count++}`;
      yield { name, line, mistake, text: files[name].split("\n").toSpliced(line, 0, `"text".${mistake}`).join("\n") };
    }
  }
}

async function timed(samples: number[], action: () => Promise<unknown>): Promise<void> {
  const start = performance.now();
  if (!(await action())) throw new Error("The server had no answer");
  samples.push(performance.now() - start);
}

/** Drives the real server over standard input and output. */
async function latencies(bench: Workbench, root: string, files: Files): Promise<Record<string, number[]>> {
  const [program, ...args] = bench.gloss(root, ["lsp"]).argv;
  const server = spawn(program, args, { cwd: root, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  let onDiagnostics = (_: PublishDiagnosticsParams): void => {};
  connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => onDiagnostics(params));
  connection.listen();
  const reported = (mistake: string): Promise<boolean> =>
    new Promise((resolve) => {
      setTimeout(resolve, ANSWER_TIMEOUT_MS, false).unref();
      onDiagnostics = ({ diagnostics }) => JSON.stringify(diagnostics).includes(mistake) && resolve(true);
    });
  const [diagnostics, hover, completion]: number[][] = [[], [], []];
  try {
    await connection.sendRequest("initialize", { processId: null, rootUri: pathToFileURL(root).href, capabilities: {} });
    await connection.sendNotification("initialized", {});
    const source = edits(files, new Random(5));
    const opened = new Set<string>();
    for (let version = 1; version <= FILES_EDITED * EDITS_PER_FILE; version++) {
      const { name, line, mistake, text } = source.next().value;
      const textDocument = { uri: pathToFileURL(join(root, name)).href, version };
      if (!opened.has(name)) {
        opened.add(name);
        const document = { ...textDocument, version: 0, languageId: "gloss", text: text.replace(mistake, `${mistake}_first`) };
        await Promise.all([reported(`${mistake}_first`), connection.sendNotification("textDocument/didOpen", { textDocument: document })]);
      }
      await timed(diagnostics, () => {
        void connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
        return reported(mistake);
      });
      const ask = (method: string, character: number) => () =>
        connection.sendRequest(`textDocument/${method}`, { textDocument, position: { line, character } });
      await timed(hover, ask("hover", 2));
      await timed(completion, ask("completion", '"text".'.length));
    }
  } finally {
    connection.dispose();
    server.kill();
  }
  return { "From a body edit to its diagnostics": diagnostics, Hover: hover, Completion: completion };
}

export async function editing(bench: Workbench): Promise<Result[]> {
  const files = renamedCopies(bench.importedGem(), 6);
  const root = bench.project(files, "");
  const cold = time(bench.gloss(root, ["check"]));
  return Object.entries(await latencies(bench, root, files)).flatMap(([what, samples]) => {
    const slow = percentile(samples, 95);
    const work = `${what}, 95th percentile, in ${linesOfCode(files).toLocaleString("en")} lines`;
    return [
      { work, measured: `median ${duration(percentile(samples, 50))}`, value: slow, unit: " ms", limit: { most: 50 } },
      { work: "The same / a cold check", measured: `${duration(slow)} / ${duration(cold)}`, value: (100 * slow) / cold, unit: "%", limit: { most: 2 } },
    ];
  });
}

/** In this process, where garbage can be collected before each reading. WebAssembly's memory is counted too. */
export async function memoryWhileEditing(bench: Workbench): Promise<Result[]> {
  const files = renamedCopies(bench.importedGem(), 6);
  const root = bench.project(files, "");
  const project = await openProject(loadConfig(root).config, { incremental: true, cache: true });
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const source = edits(files, new Random(5));
  const megabytesAfter = (count: number): number => {
    for (let done = 0; done < count; done++) {
      const { name, text } = source.next().value;
      project.setText(join(root, name), text);
      project.check([join(root, name)]);
    }
    project.check();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  };
  project.check();
  const before = megabytesAfter(EDITS_TO_WARM_UP);
  const after = megabytesAfter(EDITS_FOR_MEMORY);
  const measured = `${after.toFixed(0)} MB / ${before.toFixed(0)} MB`;
  return [{ work: "Memory in use after 2,000 more edits / before", measured, value: after / before, unit: "×", limit: { most: 1.05 } }];
}
