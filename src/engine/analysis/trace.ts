import type { InferenceQuery } from "../../check/world.js";
import type { Type } from "../../types/type.js";
import type { Answer, Answers } from "./answers.js";

/** An inference query that names a `def` in a way that survives edits to its file. */
export interface Inference {
  readonly key: string;
  readonly subject:
    | Exclude<InferenceQuery, { kind: "return" }>
    | { readonly kind: "return"; readonly file: string; readonly name: string };
}

/** The present state of all that a trace can record. */
export interface Present {
  readonly answers: Answers;
  /** The same for as long as the file reads the same. */
  versionOf(path: string): symbol | undefined;
  /** The digest of a `def`'s text. */
  versionOfDefinition(file: string, name: string): string | undefined;
  inferred(inference: Inference): Type;
}

interface ReadDefinition {
  readonly file: string;
  readonly name: string;
  readonly version: string;
  /** The last version of the file that was found to hold it. */
  seenIn?: symbol;
}

/** Everything that one run of the checker read. While all of it is the same, so is the run's result. */
export class Trace {
  readonly files = new Map<string, symbol | undefined>();
  /** For a run that read only this `def` of its file. */
  definition: ReadDefinition | undefined;
  /** In the order of asking. */
  readonly inferences = new Map<string, { readonly inference: Inference; readonly digest: string }>();
  private heard: readonly Answer[] = [];
  private heardFrom: symbol | undefined;

  setAnswers(heard: Iterable<Answer>, from: Answers): void {
    this.heard = [...heard];
    this.heardFrom = from.id;
  }

  hasSameFiles(present: Present): boolean {
    for (const [path, version] of this.files) if (present.versionOf(path) !== version) return false;
    const { definition } = this;
    if (!definition) return true;
    const { file, name, version } = definition;
    if (definition.seenIn !== undefined && definition.seenIn === present.versionOf(file)) return true;
    if (present.versionOfDefinition(file, name) !== version) return false;
    definition.seenIn = present.versionOf(file);
    return true;
  }

  /** If so, `holds` need not question the environment. */
  hasSameEnvironment(present: Present): boolean {
    return this.heardFrom === present.answers.id;
  }

  /**
   * Inferences come last, in their order, and stop at the first difference. So only those are asked that a new run
   * would ask too, and no cycle is found that a new run would not find.
   */
  holds(present: Present): boolean {
    const { answers } = present;
    if (!this.hasSameFiles(present)) return false;
    if (!this.hasSameEnvironment(present)) {
      const again: Answer[] = [];
      for (const { key, question, digest } of this.heard) {
        const answer = answers.get(key, question);
        if (answer.digest !== digest) return false;
        again.push(answer);
      }
      this.setAnswers(again, answers);
    }
    for (const { inference, digest } of this.inferences.values()) {
      if (answers.digest(present.inferred(inference)) !== digest) return false;
    }
    return true;
  }
}
