import { availableParallelism } from "node:os";
import type { Project } from "../../engine/project.js";
import { packagePath } from "../package-path.js";
import type { Workspace } from "../workspace.js";
import { checkShare, type Share, type WorkerInput } from "./share.js";
import type { WorkerReply } from "./worker.js";

// Workers only fill the engine's memory, as the cache does. The main thread then checks as it always does, and takes
// over each result whose trace holds. So threads cannot change a verdict, and a worker that fails costs only time.

/** A worker has to warm up and resolve the program again, which it earns back only on about 7,000 lines. */
const MIN_TEXT_PER_THREAD = 200_000;

/** Beyond this, the work that each thread repeats outweighs its share. */
const MAX_CHOSEN_THREADS = 4;

/** Each thread holds all the declarations. This much text, counted once for each, keeps them all within about 1.5 GB. */
const MAX_TEXT_IN_ALL_THREADS = 12_000_000;

export interface ThreadOptions {
  /** Without it, the number follows from the machine and from how much there is to check. */
  readonly threads?: number;
  readonly onProgress: (done: number, total: number) => void;
}

export interface WorkerFailure {
  /** The file that it was checking, if it had begun. */
  readonly file: string | undefined;
  readonly cause: string;
}

/** Checks, on several threads, the files of which no result is known. The project must use the cache. */
export async function checkOnThreads(workspace: Workspace, options: ThreadOptions): Promise<WorkerFailure[]> {
  const { project } = workspace;
  if (options.threads === 1) return [];
  const paths = project.uncheckedFiles(workspace.selection());
  const sizes = sizesOf(project, paths);
  const total = sum(sizes);
  const count = Math.min(options.threads ?? chosenCount(project, total), paths.length);
  if (count < 2) return [];

  project.saveCache();
  const takenBy = sharedIntegers(paths.length);
  const positions = sharedIntegers(count);
  positions.set(startsOfEqualParts(sizes, total / count, count));
  const shareOf = (thread: number): Share => ({ paths, takenBy, positions, thread });
  const { Worker } = await import("node:worker_threads");
  const replies = Array.from({ length: count - 1 }, (_, index) => {
    const workerData: WorkerInput = { ...shareOf(index + 2), config: project.config, include: workspace.included };
    return new Promise<WorkerReply>((resolve) => {
      new Worker(packagePath("bin/gloss"), { argv: ["worker"], workerData })
        .on("message", resolve)
        .on("error", (error) => resolve({ failure: String(error) }))
        .on("exit", (status) => resolve({ failure: `it ended with status ${status}` }));
    }).catch((error: unknown): WorkerReply => ({ failure: String(error) }));
  });
  const countTaken = (): number => takenBy.filter((thread) => thread !== 0).length;
  checkShare(project, shareOf(1), () => options.onProgress(countTaken(), paths.length));
  return (await Promise.all(replies)).flatMap((reply, index) => takeReply(project, reply, shareOf(index + 2)));
}

function chosenCount(project: Project, textToCheck: number): number {
  const worthwhile = Math.floor(textToCheck / MIN_TEXT_PER_THREAD);
  if (worthwhile < 2) return 1;
  const affordable = Math.floor(MAX_TEXT_IN_ALL_THREADS / sum(sizesOf(project, project.loadedFiles())));
  return Math.min(worthwhile, affordable, availableParallelism(), MAX_CHOSEN_THREADS);
}

function sizesOf(project: Project, paths: readonly string[]): number[] {
  return paths.map((path) => project.text(path)?.length ?? 0);
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

function takeReply(project: Project, reply: WorkerReply, share: Share): WorkerFailure[] {
  if ("results" in reply) {
    project.addResults(reply.results);
    return [];
  }
  const at = Atomics.load(share.positions, share.thread - 1);
  return [{ file: share.takenBy[at] === share.thread ? share.paths[at] : undefined, cause: reply.failure }];
}

function sharedIntegers(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}

function startsOfEqualParts(sizes: readonly number[], partSize: number, count: number): number[] {
  const starts: number[] = [];
  let before = 0;
  for (const [index, size] of sizes.entries()) {
    if (starts.length < count && before >= starts.length * partSize) starts.push(index);
    before += size;
  }
  return starts;
}
