import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));

/** A file of the reference material beside the checkout, which only some machines have. */
export function sharedPath(path: string): string | undefined {
  const found = join(REPOSITORY, "../shared", path);
  return existsSync(found) ? found : undefined;
}

export type Files = Readonly<Record<string, string | Uint8Array>>;

export class TempProject {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "gloss test-")));

  constructor(files: Files = {}) {
    this.write(files);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  has(name: string): boolean {
    return existsSync(this.path(name));
  }

  /** Every regular file but Gloss's own records, sorted. */
  list(): string[] {
    return readdirSync(this.root, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.root, join(entry.parentPath, entry.name)))
      .filter((name) => !/(^|\/)\.gloss\//.test(name))
      .sort();
  }

  /** Removes a file or folder; without a name, the whole project. */
  remove(name = "."): void {
    rmSync(this.path(name), { recursive: true, force: true });
  }
}

/** A folder that lasts until the running test ends. */
export function tempProject(files: Files = {}): TempProject {
  const project = new TempProject(files);
  onTestFinished(() => project.remove());
  return project;
}
