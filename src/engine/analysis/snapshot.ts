import { infer } from "../../check/index.js";
import type { InferenceQuery, World } from "../../check/world.js";
import type { Environment } from "../../resolve/environment.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Program } from "../program.js";
import type { Fault } from "../project.js";
import type { Units } from "../units.js";
import type { Answers } from "./answers.js";
import { pendingKeyOf } from "./close-cycle.js";
import type { DefinitionText } from "./definition-texts.js";
import { type EnclosingDefinition, RecordingEnvironment } from "./recording-environment.js";
import { inferRecursively } from "./recursion.js";
import { Solver } from "./solver.js";
import { type Inference, type Present, Trace } from "./trace.js";

export interface Traced<T> {
  readonly value: T;
  /** Absent when the project does not record. */
  readonly trace?: Trace;
}

interface Recording {
  /** May answer an inference in the solver's place. */
  readonly intercept?: (inference: Inference) => Type | undefined;
  /** The run reads only this `def` of its file, so its trace outlives edits to the rest. */
  readonly definition?: { readonly file: string; readonly name: string };
}

/** The world between two changes. Inferences of earlier snapshots are taken over if their traces still hold. */
export class Snapshot implements Present {
  /** Faults in inferences, by file. */
  readonly faults = new Map<string, Fault>();
  private readonly solver = new Solver<Inference>(
    (inference) => this.evaluate(inference),
    (inference, error) => this.recover(inference, error),
  );

  /** Without `memory`, nothing is recorded. */
  constructor(
    readonly program: Program,
    readonly answers: Answers,
    private readonly units: Units,
    private readonly memory: Map<string, Required<Traced<Type>>> | undefined,
  ) {}

  versionOf(path: string): symbol | undefined {
    return (this.program.units.get(path) ?? this.program.ownSignatures.units.get(path))?.version;
  }

  versionOfDefinition(file: string, name: string): string | undefined {
    return this.find(file, name)?.digest;
  }

  definitionTexts(path: string): ReadonlyMap<number, DefinitionText> {
    const unit = this.program.units.get(path);
    if (!unit) return new Map();
    return this.units.definitionTexts(unit);
  }

  inferred(inference: Inference): Type {
    return this.solver.answer(inference);
  }

  tree(path: string): ParsedFile | undefined {
    const unit = this.program.units.get(path);
    return unit && this.units.tree(unit);
  }

  /** For questions whose results are not kept. */
  world(): World {
    return this.worldOf(this.answers.environment, undefined, (inference) => this.inferred(inference));
  }

  /** Runs the checker, and records what it reads. */
  record<T>(run: (world: World) => T, { intercept, definition }: Recording = {}): Traced<T> {
    const trace = this.memory && new Trace();
    const inferred = (inference: Inference): Type => {
      const given = intercept?.(inference);
      if (given) return given;
      const type = this.inferred(inference);
      trace?.inferences.set(inference.key, { inference, digest: this.answers.digest(type) });
      return type;
    };
    if (!trace) return { value: run(this.worldOf(this.answers.environment, trace, inferred)) };
    const found = definition && this.find(definition.file, definition.name);
    if (found) trace.definition = { file: found.file, name: found.name, version: found.digest };
    else if (definition) this.dependOn(definition.file, trace);
    const environment = new RecordingEnvironment(this.answers, (path) => this.dependOn(path, trace), found);
    const value = run(this.worldOf(environment, trace, inferred));
    trace.setAnswers(environment.heard, this.answers);
    return { value, trace };
  }

  dependOn(path: string, trace: Trace | undefined): void {
    trace?.files.set(path, this.versionOf(path));
  }

  private find(file: string, name: string): (EnclosingDefinition & { digest: string }) | undefined {
    const address = this.answers.names.addressOf(file, name);
    const text = address && this.definitionTexts(file).get(address.offset);
    return text && { file, name, offset: address.offset, length: text.length, digest: text.digest };
  }

  private worldOf(environment: Environment, trace: Trace | undefined, inferred: (each: Inference) => Type): World {
    return {
      environment,
      file: (path) => {
        if (path !== trace?.definition?.file) this.dependOn(path, trace);
        return this.tree(path);
      },
      inferred: (query) => {
        const inference = this.inferenceOf(query);
        return inference ? inferred(inference) : UNTYPED;
      },
    };
  }

  private evaluate(inference: Inference): Type {
    const { key, subject } = inference;
    const remembered = this.memory?.get(key);
    if (remembered?.trace.holds(this)) return remembered.value;
    const query = this.queryOf(inference);
    if (!query) return UNTYPED;
    let seen = { askedItself: false, sawOthersPending: false };
    let assumed = UNTYPED;
    const { value, trace } = this.record(
      (world) =>
        inferRecursively(key, (type) => {
          assumed = type;
          seen = { askedItself: false, sawOthersPending: false };
          return { result: infer(query, world), ...seen };
        }),
      {
        definition: subject.kind === "return" ? subject : undefined,
        intercept: (asked) => {
          if (asked.key === key) {
            seen.askedItself = true;
            return assumed;
          }
          if (pendingKeyOf(this.inferred(asked)) !== undefined) seen.sawOthersPending = true;
          return undefined;
        },
      },
    );
    if (trace) this.memory?.set(key, { value, trace });
    return value;
  }

  private recover({ subject }: Inference, error: unknown): Type {
    const { environment } = this.answers;
    const file =
      subject.kind === "return"
        ? subject.file
        : subject.kind === "constant"
          ? environment.findConstantIn(subject.owner, subject.name)?.place?.file
          : environment.findVariable(subject.module, subject.side, subject.name)?.place?.file;
    if (file !== undefined && !this.faults.has(file)) this.faults.set(file, { file, error });
    return UNTYPED;
  }

  private inferenceOf(query: InferenceQuery): Inference | undefined {
    if (query.kind === "constant") return { key: `${query.owner}::${query.name}`, subject: query };
    if (query.kind === "variable") return { key: `${query.module} ${query.side} ${query.name}`, subject: query };
    const { file } = query.definition;
    const name = this.answers.names.nameOf(query.definition);
    return name === undefined ? undefined : { key: `${file}\0${name}`, subject: { kind: "return", file, name } };
  }

  private queryOf({ subject }: Inference): InferenceQuery | undefined {
    if (subject.kind !== "return") return subject;
    const definition = this.answers.names.addressOf(subject.file, subject.name);
    return definition && { kind: "return", definition };
  }
}
