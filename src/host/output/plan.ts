import { lstatSync, readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { isWithin, projectPath } from "../../config/paths.js";
import type { Problem } from "../../diagnostics/problem.js";
import { attempt } from "../user-error.js";
import { isExecutableMode } from "./atomic-write.js";
import type { Output } from "./output.js";
import { nearestExisting, RealFolders } from "./real-folders.js";

/** An output, and the bytes that are in its place now. */
export interface Change {
  readonly output: Output;
  readonly found: Buffer | undefined;
}

export interface Plan {
  /** Outputs that are missing or differ from the file on disk. */
  readonly changed: readonly Change[];
  /** Outputs whose place is not safe to write to. */
  readonly conflicts: readonly Problem[];
}

type Standing = "current" | Change | { readonly conflict: string };

/** Compares outputs with the disk, and changes nothing. */
export function planOutputs(root: string, outputs: readonly Output[]): Plan {
  const changed: Change[] = [];
  const conflicts: Problem[] = [];
  const planner = new Planner(root);
  for (const output of outputs) {
    const standing = attempt(`read ${projectPath(root, output.path)}`, () => planner.standingOf(output));
    if (standing === "current") continue;
    if ("conflict" in standing) conflicts.push(conflictOver(root, output, standing.conflict));
    else changed.push(standing);
  }
  return { changed, conflicts };
}

export function conflictOver(root: string, { path, source }: Output, obstacle: string): Problem {
  const message = `${projectPath(root, source)} builds to this file, but ${obstacle}`;
  return { file: path, severity: "error", code: "output-conflict", message };
}

class Planner {
  private readonly realFolders = new RealFolders();
  /** The source that builds to each real path so far. */
  private readonly claimed = new Map<string, string>();

  constructor(private readonly root: string) {}

  standingOf(output: Output): Standing {
    const conflict = this.placeConflict(output);
    if (conflict) return { conflict };
    const stats = lstatSync(output.path, { throwIfNoEntry: false });
    if (!stats) return { output, found: undefined };
    if (!stats.isFile()) return { conflict: `it is ${stats.isSymbolicLink() ? "a symbolic link" : "not a file"}` };
    const found = readFileSync(output.path);
    const isCurrent = found.equals(output.bytes) && isExecutableMode(stats.mode) === output.executable;
    return isCurrent ? "current" : { output, found };
  }

  private placeConflict({ path, source, boundary, kind }: Output): string | undefined {
    const folder = nearestExisting(dirname(path));
    if (!statSync(folder).isDirectory()) return `${projectPath(this.root, folder)} is not a folder`;
    const real = this.realFolders.placeOf(path);
    if (!isWithin(this.realFolders.of(boundary), real)) {
      const through = isWithin(boundary, path) ? ", through a symbolic link" : "";
      return `it lies outside \`${kind === "ruby" ? "out_dir" : "rbs_out_dir"}\`${through}`;
    }
    if (real === this.realFolders.placeOf(source)) {
      return "it is the source itself; name the source with `.gl` or set `out_dir`";
    }
    const rival = this.claimed.get(real);
    this.claimed.set(real, source);
    return rival && `so does ${projectPath(this.root, rival)}`;
  }
}
