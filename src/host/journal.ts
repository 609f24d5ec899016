import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { projectPath } from "../config/paths.js";
import { commitOutputs } from "./output/commit.js";
import { makeIgnoredFolder, OWNER_ONLY } from "./output/copies.js";
import { bytesOf } from "./output/read.js";
import { attempt, UserError } from "./user-error.js";

const FORMAT = 1;

/** The plan of a command that changes many files. It is saved first, so that a killed run can be finished later. */
export class Journal<Plan> {
  constructor(
    private readonly root: string,
    private readonly path: string,
  ) {}

  /** The plan is JSON data, and may hold `Uint8Array`s. */
  save(plan: Plan): void {
    const text = JSON.stringify(
      { format: FORMAT, root: this.root, plan },
      function (this: Record<string, unknown>, key, value: unknown) {
        const raw = this[key];
        return raw instanceof Uint8Array ? { base64: Buffer.from(raw).toString("base64") } : value;
      },
    );
    attempt(`write ${this.name()}`, () => makeIgnoredFolder(dirname(this.path)));
    commitOutputs(this.root, [{ path: this.path, bytes: Buffer.from(text), executable: false, mode: OWNER_ONLY }]);
  }

  /** Nothing unless a run was cut short. */
  load(): Plan | undefined {
    const bytes = bytesOf(this.path);
    if (!bytes) return undefined;
    const saved = parse(bytes.toString()) as { format?: unknown; root?: unknown; plan: Plan } | undefined;
    if (saved?.format === FORMAT && saved.root === this.root) return saved.plan;
    throw new UserError(
      `${this.name()} records unfinished work, but is damaged or was written in another place. ` +
        "Delete it to go on; the originals beside it are whole.",
    );
  }

  close(): void {
    attempt(`remove ${this.name()}`, () => rmSync(this.path, { force: true }));
  }

  private name(): string {
    return projectPath(this.root, this.path);
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text, (_key, value: unknown) =>
      value instanceof Object && "base64" in value ? Buffer.from(String(value.base64), "base64") : value,
    );
  } catch {
    return undefined;
  }
}
