import { createHash } from "node:crypto";
import type { Environment } from "../../resolve/environment.js";
import type { DefinitionNames } from "./definition-names.js";

export type Question = (environment: Environment) => unknown;

/** What the environment said once, in a form that can be compared with what it says now. */
export interface Answer {
  /** The same for equal questions. A question without one is about a single version of a file, and is not shared. */
  readonly key: string | undefined;
  readonly question: Question;
  readonly digest: string;
}

/** The answers of one environment. They leave out positions, so they hold while only method bodies change. */
export class Answers {
  /** Stands for these answers in what outlives them. */
  readonly id = Symbol();
  private readonly byKey = new Map<string, Answer>();
  private readonly digests = new WeakMap<object, string>();

  constructor(
    readonly environment: Environment,
    readonly names: DefinitionNames,
  ) {}

  get(key: string | undefined, question: Question): Answer {
    return this.known(key) ?? this.note(key, question, question(this.environment));
  }

  /** For a question that has just been put to the environment. */
  note(key: string | undefined, question: Question, value: unknown): Answer {
    const known = this.known(key);
    if (known) return known;
    const answer = { key, question, digest: this.digest(value) };
    if (key !== undefined) this.byKey.set(key, answer);
    return answer;
  }

  digest(value: unknown): string {
    if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "";
    let digest = this.digests.get(value);
    if (digest === undefined) {
      digest = createHash("sha1").update(serialize(value, this.names)).digest("base64");
      this.digests.set(value, digest);
    }
    return digest;
  }

  private known(key: string | undefined): Answer | undefined {
    return key === undefined ? undefined : this.byKey.get(key);
  }
}

export function serialize(value: unknown, names: DefinitionNames): string {
  return JSON.stringify(value, function (this: { file?: unknown }, key, part: unknown) {
    if (key === "span") return undefined;
    // The numbers beside a file's name are the offsets of nodes.
    if (typeof part !== "number" || typeof this.file !== "string") return part;
    return names.nameOf({ file: this.file, offset: part });
  });
}
