import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createMessageConnection, type PublishDiagnosticsParams } from "vscode-languageserver/node";
import type { CompletionList, Hover } from "vscode-languageserver";
import { loadConfig } from "../../src/host/load-config.js";
import { openProject } from "../../src/host/open-project.js";
import { Random } from "../../test/support/random.js";
import { duration, percentile, ratio, type Result, time } from "./measure.js";
import { type Files, linesOfCode, renamedCopies, type Workbench } from "./workbench.js";

const METHODS_EDITED = 100;
const METHODS_ADDED = 40;
const EDITS_FOR_MEMORY = 2000;
/** By then the caches that fill with use are full. */
const EDITS_TO_WARM_UP = 200;
const ANSWER_TIMEOUT_MS = 120_000;
/** A `def` whose body starts on the next line. */
const METHOD_HEAD = /^ *def [\w.?!]+(\([^()]*\))?( : [^=;]+)?$/;
/** The text of a file that the server checks last. Its error tells that the first check of the project is over. */
const LAST_TEXT = "1.succ(2)\n";
/** What is typed before completion is asked for. */
const STEMS = ['"text".', "self.", "puts([1].map { |n| n.", "to"];
const UNFINISHED = ["puts(1, ", "if true", "x = [1, 2", "1 + * 2"];

const OPENING = "From opening a file to its diagnostics";
const ADDING = "From an edit that adds a method to its diagnostics";
const BREAKING = "From an edit that breaks the syntax to its diagnostics";

/** The first line of a method's body. */
interface Site {
  readonly name: string;
  readonly line: number;
  readonly indent: string;
}

/** Every method is as likely as another, so long files come up most. */
function sitesIn(files: Files): Site[] {
  return Object.entries(files)
    .filter(([name]) => /\.(gl|rb)$/.test(name))
    .flatMap(([name, text]) =>
      text
        .split("\n")
        .flatMap((each, at) =>
          METHOD_HEAD.test(each) ? { name, line: at + 1, indent: " ".repeat(each.search(/\S/) + 2) } : [],
        ),
    );
}

function withLine(files: Files, { name, line, indent }: Site, code: string): string {
  return files[name]
    .split("\n")
    .toSpliced(line, 0, indent + code)
    .join("\n");
}

/** Plays an editor against the real server, over standard input and output. */
class Client {
  private readonly server;
  private readonly connection;
  private readonly opened = new Set<string>();
  private version = 0;
  private onDiagnostics = (_: PublishDiagnosticsParams): void => {};

  constructor(
    bench: Workbench,
    private readonly root: string,
  ) {
    const [program, ...args] = bench.gloss(root, ["lsp"]).argv;
    this.server = spawn(program, args, { cwd: root, stdio: ["pipe", "pipe", "inherit"] });
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) =>
      this.onDiagnostics(params),
    );
    this.connection.listen();
  }

  async start(lastFile: string): Promise<void> {
    await this.connection.sendRequest("initialize", { processId: null, rootUri: this.uri("."), capabilities: {} });
    await this.connection.sendNotification("initialized", {});
    await this.published(({ uri }) => uri === this.uri(lastFile));
  }

  async stop(): Promise<void> {
    this.connection.dispose();
    this.server.kill();
    await once(this.server, "close");
  }

  isOpen(name: string): boolean {
    return this.opened.has(name);
  }

  type(name: string, text: string): void {
    const textDocument = { uri: this.uri(name), version: ++this.version };
    const [method, params] = this.opened.has(name)
      ? ["didChange", { textDocument, contentChanges: [{ text }] }]
      : ["didOpen", { textDocument: { ...textDocument, languageId: name.endsWith(".gl") ? "gloss" : "ruby", text } }];
    this.opened.add(name);
    void this.connection.sendNotification(`textDocument/${method}`, params);
  }

  /** Types, and tells whether the diagnostics of that very text mention `expected`. */
  async diagnose(name: string, text: string, expected = ""): Promise<boolean> {
    this.type(name, text);
    const { diagnostics } = await this.published(({ version }) => version === this.version);
    return JSON.stringify(diagnostics).includes(expected);
  }

  ask<Answer>(method: string, { name, line, indent }: Site, column: number): Promise<Answer | null> {
    const position = { line, character: indent.length + column };
    return this.connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: this.uri(name) }, position });
  }

  private published(isWanted: (params: PublishDiagnosticsParams) => boolean): Promise<PublishDiagnosticsParams> {
    return new Promise((resolve, reject) => {
      setTimeout(reject, ANSWER_TIMEOUT_MS, new Error("The server published nothing")).unref();
      this.onDiagnostics = (params) => void (isWanted(params) && resolve(params));
    });
  }

  private uri(name: string): string {
    return pathToFileURL(join(this.root, name)).href;
  }
}

/** Milliseconds, by what was timed. No step waits for the server to fall idle, and a wrong answer ends the run. */
async function latencies(client: Client, files: Files): Promise<Map<string, number[]>> {
  const samples = new Map<string, number[]>();
  const [sites, random] = [sitesIn(files), new Random(5)];
  let site = sites[0];
  const timed = async (what: string, isAnswered: () => Promise<boolean>): Promise<void> => {
    const start = performance.now();
    if (!(await isAnswered())) throw new Error(`${what}: a wrong answer at ${site.name}:${site.line + 1}`);
    samples.set(what, [...(samples.get(what) ?? []), performance.now() - start]);
  };
  for (let count = 0; count < METHODS_EDITED; count++) {
    site = random.pick(sites);
    const edit = (code: string, expected: string) => () =>
      client.diagnose(site.name, withLine(files, site, code), expected);
    const stem = STEMS[count % STEMS.length];
    const open = (): Promise<boolean> => client.diagnose(site.name, files[site.name]);
    await (client.isOpen(site.name) ? open() : timed(OPENING, open));
    await timed("From a body edit to its diagnostics", edit(`"text".size(${count})`, "String#size"));
    await timed("From a body edit to its diagnostics", edit(`"text".upcase.ord(${count})`, "String#ord"));
    await timed("Hover, just after an edit", async () =>
      JSON.stringify(await client.ask<Hover>("hover", site, '"text".u'.length)).includes("String#upcase"),
    );
    await timed("From an edit to its completions", async () => {
      client.type(site.name, withLine(files, site, stem));
      const list = await client.ask<CompletionList>("completion", site, stem.length);
      // A controller has so many methods that Object's are cut from the list.
      const isExpected = (label: string): boolean => /^(instance_eval|redirect_to|to_.*)$/.test(label);
      return list?.items.some(({ label }) => isExpected(label)) ?? false;
    });
    await timed(BREAKING, edit(UNFINISHED[count % UNFINISHED.length], '"syntax"'));
    await client.diagnose(site.name, files[site.name]);
  }
  for (let count = 0; count < METHODS_ADDED; count++) {
    site = random.pick(sites);
    const aboveMethod = { ...site, line: site.line - 1, indent: site.indent.slice(2) };
    const text = withLine(files, aboveMethod, `def added_${count} = "text".size(1)`);
    await client.diagnose(site.name, files[site.name]);
    await timed(ADDING, () => client.diagnose(site.name, text, "String#size"));
  }
  return samples;
}

export async function editing(bench: Workbench): Promise<Result[]> {
  const files = renamedCopies(bench.importedGem(), 6);
  const lastFile = "src/zz_last.gl";
  return editingIn(bench, bench.project({ ...files, [lastFile]: LAST_TEXT }, ""), files, lastFile);
}

/** Redmine's `app` and `lib`, with the rest of the application around them. */
export async function editingRails(bench: Workbench): Promise<Result[]> {
  if (bench.redmine === undefined) return [];
  const lastFile = "lib/zz_last.rb";
  const root = bench.project({
    ...bench.read(bench.redmine, /\.rb$|^Gemfile/),
    [lastFile]: LAST_TEXT,
    ".gloss.yml": "type_checking_strictness: default\ncheck: [app, lib]\nframeworks: [rails]\n",
  });
  return editingIn(bench, root, bench.read(root, /^(app|lib\/redmine)\/.*\.rb$/), lastFile);
}

/** `files` are those that get edited. */
async function editingIn(bench: Workbench, root: string, files: Files, lastFile: string): Promise<Result[]> {
  const cold = time(bench.gloss(root, ["check"]));
  const client = new Client(bench, root);
  try {
    await client.start(lastFile);
    return [...(await latencies(client, files))].flatMap(([what, samples]): Result | Result[] => {
      const slow = percentile(samples, 95);
      const work = `${what}, 95th percentile, in ${linesOfCode(files).toLocaleString("en")} lines`;
      const measured = `median ${duration(percentile(samples, 50))}`;
      if (what === OPENING || what === ADDING) return { work, measured, value: slow, unit: " ms" };
      return [
        { work, measured, value: slow, unit: " ms", limit: { most: what === BREAKING ? 100 : 50 } },
        { ...ratio("The same / a cold check", [slow, cold], { most: 2 }), value: (100 * slow) / cold, unit: "%" },
      ];
    });
  } finally {
    await client.stop();
  }
}

/**
 * The engine alone, in this process, where garbage can be collected before each reading. WebAssembly's memory is
 * counted too. One edit in twenty changes what its file declares, and one in twenty breaks its syntax.
 */
export async function memoryWhileEditing(bench: Workbench): Promise<Result[]> {
  const files = renamedCopies(bench.importedGem(), 6);
  const root = bench.project(files, "");
  const project = await openProject(loadConfig(root).config, { incremental: true, cache: true });
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const [sites, random] = [sitesIn(files), new Random(5)];
  let serial = 0;
  const megabytesAfter = (count: number): number => {
    for (let done = 0; done < count; done += 20) {
      const site = random.pick(sites);
      const path = join(root, site.name);
      const lines = Array.from({ length: 18 }, () => `"text".size(${serial++})`);
      for (const code of [`@slip${serial} = 1`, random.pick(UNFINISHED), ...lines]) {
        project.setText(path, withLine(files, site, code));
        project.check([path]);
      }
      project.facts(path);
    }
    project.check();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 2 ** 20;
  };
  project.check();
  const before = megabytesAfter(EDITS_TO_WARM_UP);
  const after = megabytesAfter(EDITS_FOR_MEMORY);
  const work = "Memory in use after 2,000 more edits / before";
  const measured = `${after.toFixed(0)} MB / ${before.toFixed(0)} MB`;
  return [{ work, measured, value: after / before, unit: "×", limit: { most: 1.05 } }];
}
