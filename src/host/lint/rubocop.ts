import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { TextEdit } from "../../diagnostics/diagnostic.js";
import type { Span } from "../../source/span.js";
import { bundleEnvironment } from "../installed/run-environment.js";
import { readText } from "../disk.js";
import { packagePath } from "../package-path.js";
import { causeOf } from "../system-error.js";
import { UserError } from "../user-error.js";

export interface Offence {
  readonly cop: string;
  readonly message: string;
  readonly isInfo: boolean;
  readonly span: Span;
  /** Its safe correction, if it has one. */
  readonly edits: readonly TextEdit[];
}

/** Far more than RuboCop needs for one file; past it, a cop is taken to hang. */
const TIMEOUT_SECONDS = 300;

/** The project's own RuboCop or Standard, in one Ruby process for all files. Ask one thing at a time. */
export class RuboCop {
  readonly name: "RuboCop" | "Standard";
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly replies: AsyncIterator<string>;
  private readonly ended: Promise<string>;
  /** What it has written to standard error, such as advice on its configuration. */
  said = "";

  constructor(root: string) {
    const inBundle = bundleEnvironment(root);
    const lock = (inBundle.BUNDLE_LOCKFILE && readText(inBundle.BUNDLE_LOCKFILE)) ?? "";
    const isLocked = (gem: string): boolean => lock.includes(`\n    ${gem} (`);
    const has = (name: string): boolean => existsSync(join(root, name));
    this.name = has(".standard.yml") || (isLocked("standard") && !has(".rubocop.yml")) ? "Standard" : "RuboCop";
    const gem = this.name.toLowerCase();
    const args = [packagePath("dist/gem/lib/gloss/lint_worker.rb"), gem];
    // A bundle would hide a linter that is installed beside it.
    const env = isLocked(gem) ? inBundle : { ...inBundle, RUBYOPT: process.env.RUBYOPT };
    this.child = spawn("ruby", args, { cwd: root, env });
    this.child.stderr.setEncoding("utf8").on("data", (text: string) => (this.said += text));
    // Its death is reported by `ended`.
    this.child.stdin.on("error", () => {});
    this.replies = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
    this.ended = new Promise((resolve) => {
      this.child.on("error", (error) => resolve(`cannot run \`ruby\`: ${causeOf(error)}`));
      this.child.on("close", () => resolve(this.said.trim() || "it stopped without an answer"));
    });
  }

  /** Lints a text as if it were the file at `path`. `only` lists cops or departments. */
  async inspect(path: string, text: string, only?: readonly string[]): Promise<Offence[]> {
    const offences = (await this.ask({ path, text, only })) as Offence[];
    if (!/[\ud800-\udbff]/.test(text)) return offences;
    // Ruby counts characters, and a JavaScript string counts some of them twice.
    const offsets = [0];
    for (const character of text) offsets.push((offsets.at(-1) ?? 0) + character.length);
    const convert = <T extends { span: Span }>(item: T): T => ({
      ...item,
      span: { start: offsets[item.span.start] ?? text.length, end: offsets[item.span.end] ?? text.length },
    });
    return offences.map((offence) => ({ ...convert(offence), edits: offence.edits.map(convert) }));
  }

  /** For each path, whether the configuration leaves it out. */
  async excluded(paths: readonly string[]): Promise<boolean[]> {
    return (await this.ask({ excluded: paths })) as boolean[];
  }

  close(): void {
    this.child.kill("SIGKILL");
  }

  private async ask(request: object): Promise<unknown> {
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    const timer = setTimeout(() => {
      this.said = `it took over ${TIMEOUT_SECONDS} seconds on one file`;
      this.close();
    }, TIMEOUT_SECONDS * 1000);
    const reply = await this.replies.next();
    clearTimeout(timer);
    if (reply.done) throw new UserError(`${this.name} failed: ${await this.ended}`);
    return JSON.parse(reply.value);
  }
}
