import type { Inference } from "../../check/world.js";
import type { Level } from "../../diagnostics/codes.js";
import type { Memory } from "../analysis/analysis.js";
import type { Findings } from "../analysis/file-check.js";
import type { ReadFragment, RecordedAnswer, SurveyAnswers, Trace } from "../analysis/trace.js";

/** Numbers are indexes: of `texts` unless it says otherwise. */
type StoredTrace = readonly [
  environment: number,
  /** Pairs of path and version. */
  files: readonly number[],
  fragments: readonly StoredFragment[],
  /** Indexes of pairs in `StoredMemory.answers`. */
  answers: readonly number[],
  /** Pairs of query and digest. */
  inferences: readonly number[],
];

type StoredFragment = readonly [file: number, name: number, version: number, seenIn: number, surveyed: SurveyAnswers];

/** `trace` is an index of the file's traces. The rest is left out if the fragment has no findings. */
type StoredFragmentCheck = readonly [name: number, trace: number, first?: number, end?: number, start?: number];

type StoredCheck = readonly [
  path: string,
  findings: Findings,
  level: Level,
  traces: readonly StoredTrace[],
  reusable: readonly StoredFragmentCheck[],
  leftOut: readonly number[],
];

/** `Memory` as JSON. Most traces share most of their answers, so each text and each answer stands only once. */
interface StoredMemory {
  readonly texts: readonly string[];
  /** Pairs of question and digest. */
  readonly answers: readonly string[];
  readonly checks: readonly StoredCheck[];
  readonly inferences: readonly (readonly [query: number, value: Inference, trace: StoredTrace])[];
}

export function memoryToJson(memory: Memory): string {
  return JSON.stringify(storeMemory(memory));
}

export function memoryFromJson(json: string): Memory {
  return restoreMemory(JSON.parse(json) as StoredMemory);
}

function storeMemory(memory: Memory): StoredMemory {
  const texts = new Map<string, number>();
  const answers: string[] = [];
  const byQuestion = new Map<string, number>();
  // Equal answers from different processes are different objects.
  const answerIndex = (answer: RecordedAnswer): number => {
    let index = byQuestion.get(answer.question);
    if (index === undefined || answers[2 * index + 1] !== answer.digest) {
      index = answers.push(answer.question, answer.digest) / 2 - 1;
      byQuestion.set(answer.question, index);
    }
    return index;
  };
  const textIndex = (text: string): number => indexIn(texts, text);
  const pairs = (map: ReadonlyMap<string, string>): number[] => {
    const indexes: number[] = [];
    map.forEach((value, key) => indexes.push(textIndex(key), textIndex(value)));
    return indexes;
  };
  const storeFragment = ({ file, name, version, seenIn, surveyed }: ReadFragment): StoredFragment => [
    textIndex(file),
    textIndex(name),
    textIndex(version),
    textIndex(seenIn),
    surveyed,
  ];
  const store = ({ environment, files, fragments, answers: given, inferences }: Trace): StoredTrace => [
    textIndex(environment),
    pairs(files),
    fragments.map(storeFragment),
    given.map(answerIndex),
    pairs(inferences),
  ];
  const checks = [...memory.checks].map(([path, { findings, level, traces, reusable, leftOut }]): StoredCheck => {
    const places = new Map(traces.map((trace, index) => [trace, index]));
    return [
      path,
      findings,
      level,
      traces.map(store),
      [...reusable].map(([name, { trace, first, end, start }]) => {
        const stored = [textIndex(name), places.get(trace) as number] as const;
        return first === end ? stored : [...stored, first, end, start];
      }),
      leftOut.map(textIndex),
    ];
  });
  const inferences = [...memory.inferences].map(
    ([key, { value, trace }]) => [textIndex(key), value, store(trace)] as const,
  );
  return { texts: [...texts.keys()], answers, checks, inferences };
}

function restoreMemory(stored: StoredMemory): Memory {
  const text = (index: number | undefined): string => stored.texts[index as number] as string;
  const answers: RecordedAnswer[] = [];
  for (let at = 0; at < stored.answers.length; at += 2) {
    answers.push({ question: stored.answers[at] as string, digest: stored.answers[at + 1] as string, heldIn: "" });
  }
  const mapOf = (pairs: readonly number[]): Map<string, string> => {
    const map = new Map<string, string>();
    for (let at = 0; at < pairs.length; at += 2) map.set(text(pairs[at]), text(pairs[at + 1]));
    return map;
  };
  const restoreFragment = ([file, name, version, seenIn, surveyed]: StoredFragment): ReadFragment => ({
    file: text(file),
    name: text(name),
    version: text(version),
    surveyed,
    seenIn: text(seenIn),
  });
  const restore = ([environment, files, fragments, given, inferences]: StoredTrace): Trace => ({
    files: mapOf(files),
    fragments: fragments.map(restoreFragment),
    environment: text(environment),
    answers: given.map((index) => answers[index] as RecordedAnswer),
    inferences: mapOf(inferences),
  });
  return {
    checks: new Map(
      stored.checks.map(([path, findings, level, storedTraces, storedReusable, leftOut]) => {
        const traces = storedTraces.map(restore);
        const reusable = new Map(
          storedReusable.map(([name, index, first = 0, end = 0, start = 0]) => [
            text(name),
            { trace: traces[index] as Trace, first, end, start },
          ]),
        );
        return [path, { findings, level, traces, reusable, leftOut: leftOut.map(text) }];
      }),
    ),
    inferences: new Map(stored.inferences.map(([key, value, trace]) => [text(key), { value, trace: restore(trace) }])),
  };
}

function indexIn<Key>(indexes: Map<Key, number>, key: Key): number {
  let index = indexes.get(key);
  if (index === undefined) indexes.set(key, (index = indexes.size));
  return index;
}
