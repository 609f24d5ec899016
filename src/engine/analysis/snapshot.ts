import { infer } from "../../check/index.js";
import type { Inference, InferenceQuery, World } from "../../check/world.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import type { Environment } from "../../resolve/environment.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Program } from "../program.js";
import type { Fault } from "../project.js";
import type { Units } from "../units.js";
import { Answers } from "./answers.js";
import { pendingKeyOf } from "./close-cycle.js";
import { type Fragment, type Fragments, OUTSIDE } from "./fragments.js";
import { type DefinitionText, type FragmentTexts, NO_FRAGMENTS } from "./fragment-texts.js";
import { forwardersOf } from "./stand-ins.js";
import { InferenceSolver } from "./inference-solver.js";
import { QueryKeys } from "./query-keys.js";
import { inferRecursively } from "./recursion.js";
import { SharedSurvey } from "./shared-survey.js";
import {
  CLEANNESS,
  type CurrentState,
  holds,
  type InferenceMemory,
  queryBehind,
  type ReadFragment,
  type RecordedAnswer,
  type Trace,
} from "./trace.js";

export interface Run<T> {
  readonly value: T;
  /** Absent when the project does not record. */
  readonly trace?: Trace;
}

/** Gives the type to use for an inference. Only those that it passes to `solve` are recorded. */
type InferenceFilter = (key: string, solve: (key: string) => Type) => Type;

const forwarders = new WeakMap<Environment, ReturnType<typeof forwardersOf<Environment>>>();

/** The program between two changes. An inference from before is taken over if its trace still holds. */
export class Snapshot implements CurrentState {
  /** Faults in inferences, by file. */
  readonly faults = new Map<string, Fault>();
  private readonly answers: Answers;
  private readonly keys: QueryKeys;
  private readonly cleanInferences = new Set<string>();
  private readonly solver = new InferenceSolver(
    (key) => this.evaluate(key),
    (key, error) => this.recover(key, error),
    (key) => this.labelOf(key),
  );

  /** Without `memory`, nothing is recorded. */
  constructor(
    readonly program: Program,
    readonly fragments: Fragments,
    private readonly units: Units,
    private readonly memory: InferenceMemory | undefined,
  ) {
    this.answers = new Answers(program.environment, fragments);
    this.keys = new QueryKeys(this.answers.codec);
  }

  get environmentDigest(): string {
    return this.program.environmentDigest();
  }

  versionOf(path: string): string {
    const unit = this.program.units.get(path);
    return unit ? this.units.versionOf(unit) : this.units.versionOfText(path);
  }

  hasFragment(fragment: ReadFragment): boolean {
    const tree = this.digestOfText(fragment) === fragment.version ? this.tree(fragment.file) : undefined;
    return tree !== undefined && SharedSurvey.of(tree).stillGives(fragment.surveyed);
  }

  askAgain(question: string): RecordedAnswer | undefined {
    return this.answers.askAgain(question);
  }

  digestOfInferred(key: string): string {
    const query = queryBehind(key);
    return this.answers.digest(query === key ? this.solver.answer(key) : this.isClean(query));
  }

  fragmentTexts(path: string): FragmentTexts {
    const unit = this.program.units.get(path);
    return unit ? this.units.fragmentTexts(unit) : NO_FRAGMENTS;
  }

  /** Nothing unless the fragment is a `def`. */
  definitionText(fragment: Fragment): DefinitionText | undefined {
    const offset = fragment.name === OUTSIDE ? undefined : this.fragments.offsetInFile(fragment, 0);
    return offset === undefined ? undefined : this.fragmentTexts(fragment.file).definitions.get(offset);
  }

  /** Only for a file of the project. */
  tree(path: string): ParsedFile | undefined {
    const unit = this.program.units.get(path);
    return unit && this.units.tree(unit);
  }

  /** For questions whose results are not kept. */
  world(): World {
    return this.worldOf(this.program.environment(), undefined, (key) => this.solver.answer(key));
  }

  /** Runs the checker, and records all that it reads. */
  record<T>(run: (world: World) => T, inferred?: InferenceFilter): Run<T> {
    const trace = this.memory && this.emptyTrace();
    const solve = (key: string): Type => {
      const type = this.solver.answer(key);
      trace?.inferences.set(key, this.answers.digest(type));
      return type;
    };
    const typeOf = inferred ? (key: string): Type => inferred(key, solve) : solve;
    if (!trace) return { value: run(this.worldOf(this.program.environment(), undefined, typeOf)) };
    const answers = new Set<RecordedAnswer>();
    const value = run(this.worldOf(this.recordingEnvironment(trace, answers), trace, typeOf));
    trace.answers = [...answers];
    return { value, trace };
  }

  dependOn(path: string, trace: Trace | undefined): void {
    trace?.files.set(path, this.versionOf(path));
  }

  private emptyTrace(): Trace {
    const environment = this.environmentDigest;
    return { files: new Map(), fragments: [], environment, answers: [], inferences: new Map() };
  }

  /** Each run gets an object of its own, so a memo that is keyed on the environment cannot hide a read from a trace. */
  private recordingEnvironment(trace: Trace, answers: Set<RecordedAnswer>): Environment {
    const environment = this.program.environment();
    let forwarder = forwarders.get(environment);
    if (!forwarder) forwarders.set(environment, (forwarder = forwardersOf(environment)));
    return forwarder((method, args) => {
      const reply = this.answers.ask(method, args, trace.fragments);
      if (reply.lastTrace !== trace) {
        reply.lastTrace = trace;
        answers.add(reply.answer);
        for (const file of reply.files) this.dependOn(file, trace);
      }
      return reply.value;
    });
  }

  private digestOfText(fragment: Fragment): string | undefined {
    return fragment.name === OUTSIDE
      ? this.fragmentTexts(fragment.file).outside
      : this.definitionText(fragment)?.digest;
  }

  private dependOnFragment(file: string, name: string | undefined, trace: Trace | undefined): void {
    if (!trace || trace.fragments.some((each) => each.name === name && each.file === file)) return;
    const version = name === undefined ? undefined : this.digestOfText({ file, name });
    if (name === undefined || version === undefined) this.dependOn(file, trace);
    else trace.fragments.push({ file, name, version, surveyed: {}, seenIn: this.versionOf(file) });
  }

  private worldOf(environment: Environment, trace: Trace | undefined, inferred: (key: string) => Type): World {
    return {
      environment,
      file: (path, part) => {
        const name = typeof part === "number" ? this.fragments.nameAround({ file: path, offset: part }) : OUTSIDE;
        this.dependOnFragment(path, part === "whole" ? undefined : name, trace);
        return this.tree(path) ?? this.units.libraryTree(path);
      },
      survey: (file) => {
        const survey = SharedSurvey.of(file);
        const read = trace?.fragments.find((each) => each.file === file.path);
        return read ? survey.recordingInto(read.surveyed) : survey.unrecorded;
      },
      inferred: (query) => {
        const key = this.keys.keyOf(query);
        return key === undefined ? UNTYPED : inferred(key);
      },
      hasCleanBody: (definition) => {
        const key = this.keys.keyOf({ kind: "return", definition });
        if (key === undefined) return false;
        const isClean = this.isClean(key);
        trace?.inferences.set(CLEANNESS + key, this.answers.digest(isClean));
        return isClean;
      },
    };
  }

  private isClean(key: string): boolean {
    this.solver.answer(key);
    return this.cleanInferences.has(key);
  }

  private evaluate(key: string): Type {
    const { type, isClean } = this.inferenceOf(key);
    if (isClean) this.cleanInferences.add(key);
    return type;
  }

  private inferenceOf(key: string): Inference {
    const remembered = this.memory?.get(key);
    if (remembered && holds(remembered.trace, this)) return remembered.value;
    const query = this.keys.queryOf(key);
    if (!query) return { type: UNTYPED };
    let isClean = false;
    let seen = { askedItself: false, sawOthersPending: false };
    let assumed = UNTYPED;
    const { value: type, trace } = this.record(
      (world) =>
        inferRecursively(key, (type) => {
          assumed = type;
          seen = { askedItself: false, sawOthersPending: false };
          const found = infer(query, world);
          isClean = found.isClean === true && !seen.askedItself && !seen.sawOthersPending;
          return { result: found.type, ...seen };
        }),
      (asked, solve) => {
        if (asked === key) {
          seen.askedItself = true;
          return assumed;
        }
        const type = solve(asked);
        if (pendingKeyOf(type) !== undefined) seen.sawOthersPending = true;
        return type;
      },
    );
    const value = { type, isClean };
    if (trace) this.memory?.set(key, { value, trace });
    return value;
  }

  private labelOf(key: string): string {
    const query = this.keys.queryOf(key);
    if (!query) return key;
    if ("definition" in query)
      return `${query.definition.file}\0${this.fragments.definitionAt(query.definition) ?? ""}\0${query.kind}`;
    return query.kind === "constant" ? `${query.owner}::${query.name}` : `${query.module} ${query.side} ${query.name}`;
  }

  private recover(key: string, error: unknown): Type {
    const query = this.keys.queryOf(key);
    const file = query && this.fileOf(query);
    if (file !== undefined && !this.faults.has(file)) this.faults.set(file, { file, error });
    return UNTYPED;
  }

  private fileOf(query: InferenceQuery): string | undefined {
    const environment = this.program.environment();
    if ("definition" in query) return query.definition.file;
    if (query.kind === "constant") return environment.findConstantIn(query.owner, query.name)?.place?.file;
    return environment.findVariable(query.module, query.side, query.name)?.place?.file;
  }
}
