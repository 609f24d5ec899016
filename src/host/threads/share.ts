import type { Config } from "../../config/config.js";
import type { Project } from "../../engine/project.js";

/** One thread's part in checking some files. */
export interface Share {
  /** The same list for every thread. */
  readonly paths: readonly string[];
  /** For each path, the number of the thread that has taken it, or 0. All threads see the same memory. */
  readonly takenBy: Int32Array;
  /** For each thread, from the first, the index in `paths` at which it started or is now. */
  readonly positions: Int32Array;
  /** From 1, which is the main thread. */
  readonly thread: number;
}

/** What a worker is started with. */
export interface WorkerInput extends Share {
  readonly config: Config;
  readonly include: readonly string[];
}

/**
 * Checks every file that no other thread has taken, and gives their paths. Each thread starts in a different part of
 * the list, because files that lie together mostly need the same inferences.
 */
export function checkShare(project: Project, share: Share, onFile?: () => void): string[] {
  const { paths, takenBy, positions, thread } = share;
  const start = Atomics.load(positions, thread - 1);
  const taken: string[] = [];
  for (let step = 0; step < paths.length; step++) {
    const index = (start + step) % paths.length;
    if (Atomics.compareExchange(takenBy, index, 0, thread) !== 0) continue;
    Atomics.store(positions, thread - 1, index);
    const path = paths[index] as string;
    project.precheck(path);
    taken.push(path);
    onFile?.();
  }
  return taken;
}
