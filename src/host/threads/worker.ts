import { parentPort, workerData } from "node:worker_threads";
import { openProject } from "../open-project.js";
import { UserError } from "../user-error.js";
import { checkShare, type WorkerInput } from "./share.js";

export type WorkerReply = { readonly results: string } | { readonly failure: string };

/** Runs in a worker thread. It finds the summaries of all files in the cache, where the main thread has put them. */
export async function runWorker(): Promise<void> {
  if (!parentPort) throw new UserError("only Gloss itself runs this command");
  parentPort.postMessage(await replyTo(workerData as WorkerInput));
}

async function replyTo(assignment: WorkerInput): Promise<WorkerReply> {
  try {
    const project = await openProject(assignment.config, { cache: true, include: assignment.include });
    return { results: project.resultsOf(checkShare(project, assignment)) };
  } catch (error) {
    return { failure: String(error) };
  }
}
