import type { Inference } from "../../check/world.js";
import type { Fragment } from "./fragments.js";

/** One call of the `Environment`, and what it gave. */
export interface RecordedAnswer {
  /** The method's name and its arguments, as `QuestionCodec` writes them. */
  readonly question: string;
  readonly digest: string;
  /** The digest of the last environment that was found to give it. Many traces share an answer, and it is checked once. */
  heldIn: string;
}

/** The digest of each answer of a `FileSurvey`, by the method's name and its arguments as JSON. */
export type SurveyAnswers = Record<string, string>;

/** A fragment that a run read without the rest of its file. */
export interface ReadFragment extends Fragment {
  /** The digest of its text. */
  readonly version: string;
  /** What the run learnt of the rest of the file. */
  readonly surveyed: SurveyAnswers;
  /** The last version of the file that was found to hold it. It spares parsing a file that has not changed. */
  seenIn: string;
}

/** Everything that one run of the checker read, as plain data. While all of it is the same, so is the run's result. */
export interface Trace {
  /** The version of each file that it read as a whole, by path. */
  readonly files: Map<string, string>;
  readonly fragments: ReadFragment[];
  /** The digest of the last environment that was found to give these answers. */
  environment: string;
  answers: readonly RecordedAnswer[];
  /** The digest of each inferred type, by its query as `QuestionCodec` writes it, in the order of asking. */
  readonly inferences: Map<string, string>;
}

export interface Traced<T> {
  readonly value: T;
  readonly trace: Trace;
}

/** The inferred types of earlier runs, by query. Those of a cycle are as they were before it closed. */
export type InferenceMemory = Map<string, Traced<Inference>>;

/** In a trace's `inferences`, this before a query stands for whether that inference was clean, in place of its type. */
export const CLEANNESS = "clean ";

/** The query behind a key of a trace's `inferences`. */
export function queryBehind(key: string): string {
  return key.startsWith(CLEANNESS) ? key.slice(CLEANNESS.length) : key;
}

/** The present state of all that a trace can record. */
export interface CurrentState {
  readonly environmentDigest: string;
  versionOf(path: string): string;
  /** Whether the file still has that fragment, and the same around it. */
  hasFragment(fragment: ReadFragment): boolean;
  /** Nothing if the question no longer makes sense. */
  askAgain(question: string): RecordedAnswer | undefined;
  digestOfInferred(query: string): string;
}

function readsSameText({ files, fragments }: Trace, current: CurrentState): boolean {
  for (const [path, version] of files) if (current.versionOf(path) !== version) return false;
  for (const fragment of fragments) {
    const fileVersion = current.versionOf(fragment.file);
    if (fragment.seenIn !== fileVersion && !current.hasFragment(fragment)) return false;
    fragment.seenIn = fileVersion;
  }
  return true;
}

function getsSameAnswers(trace: Trace, current: CurrentState): boolean {
  const { environmentDigest } = current;
  if (trace.environment === environmentDigest) return true;
  for (const answer of trace.answers) {
    if (answer.heldIn === environmentDigest) continue;
    if (current.askAgain(answer.question)?.digest !== answer.digest) return false;
    answer.heldIn = environmentDigest;
  }
  trace.environment = environmentDigest;
  return true;
}

/**
 * Inferences come last, in their order, and stop at the first difference. So only those are asked that a new run would
 * ask too, and no cycle is found that a new run would not find.
 */
export function holds(trace: Trace, current: CurrentState): boolean {
  if (!readsSameText(trace, current) || !getsSameAnswers(trace, current)) return false;
  for (const [query, digest] of trace.inferences) if (current.digestOfInferred(query) !== digest) return false;
  return true;
}
