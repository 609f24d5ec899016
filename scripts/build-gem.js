import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { replaceFile } from "./replace-file.js";

/** Builds the Ruby of `gem/` into `dist/gem`, with the Gloss that was just bundled. A test checks its types. */
export function buildGemRuby(root) {
  // In a copy, so that no earlier output or record of one can stand in the way.
  const folder = mkdtempSync(join(tmpdir(), "gloss-gem-"));
  try {
    cpSync(join(root, "gem"), join(folder, "gem"), { recursive: true });
    const env = {
      ...process.env,
      XDG_CACHE_HOME: join(folder, "cache"),
      XDG_STATE_HOME: join(folder, "state"),
      NODE_OPTIONS: "",
    };
    const args = [join(root, "bin/gloss"), "build", "--no-check"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: join(folder, "gem"), env });
    if (status !== 0) throw new Error(`gem/ does not build:\n${stdout}${stderr}`);
    for (const name of readdirSync(join(folder, "dist/gem"), { recursive: true })) {
      const [from, to] = [folder, root].map((base) => join(base, "dist/gem", name));
      if (name.startsWith(".") || !statSync(from).isFile()) continue;
      replaceFile(to, readFileSync(from));
      chmodSync(to, statSync(from).mode);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
