import type { Environment } from "../../resolve/environment.js";
import { digestData, type FieldFilter, isSpan } from "../data-digest.js";
import { ArgumentTrie } from "./argument-trie.js";
import type { Fragment, Fragments } from "./fragments.js";
import { isAddress, QuestionCodec } from "./question-codec.js";
import type { RecordedAnswer } from "./trace.js";

export interface CachedAnswer {
  readonly value: unknown;
  readonly answer: RecordedAnswer;
  /** Files that the question only makes sense for one version of. */
  readonly files: readonly string[];
  /** The last trace that it was added to. Most questions are asked many times in a row. */
  lastTrace: object | undefined;
}

type Methods = Readonly<Record<string, unknown>>;

/** Parts of an answer that many other answers share, such as a method or an ancestor, are hashed once. */
const SHARED_PARTS: ReadonlySet<string> = new Set(["method", "ancestor", "chain"]);

/** What the environment says between two changes, with a digest of each answer that leaves positions out. */
export class Answers {
  readonly codec: QuestionCodec;
  private readonly replies = new ArgumentTrie<CachedAnswer>();
  private readonly byQuestion = new Map<string, RecordedAnswer | undefined>();
  private readonly digests = new Map<object, string>();

  constructor(
    private readonly environment: () => Environment,
    private readonly fragments: Fragments,
  ) {
    this.codec = new QuestionCodec(fragments);
  }

  ask(method: string, args: readonly unknown[], read: readonly Fragment[]): CachedAnswer {
    let node = this.replies.child(method);
    for (let index = 0; index < args.length; index++) {
      const arg = args[index];
      node = typeof arg === "object" && arg !== null && isAddress(arg) ? node.childAt(arg) : node.child(arg);
    }
    return node.value ?? this.askFirst(node, method, args, read);
  }

  private askFirst(
    node: ArgumentTrie<CachedAnswer>,
    method: string,
    args: readonly unknown[],
    read: readonly Fragment[],
  ): CachedAnswer {
    const value = this.call(method, args);
    const { text: question, files, isRelative } = this.codec.write([method, ...args], read);
    let answer = this.byQuestion.get(question);
    if (!answer) this.byQuestion.set(question, (answer = { question, digest: this.digest(value), heldIn: "" }));
    const reply = { value, answer, files, lastTrace: undefined };
    if (!isRelative) node.value = reply;
    return reply;
  }

  askAgain(question: string): RecordedAnswer | undefined {
    let answer = this.byQuestion.get(question);
    if (answer || this.byQuestion.has(question)) return answer;
    try {
      const [method, ...args] = this.codec.read(question) as [string, ...unknown[]];
      answer = { question, digest: this.digest(this.call(method, args)), heldIn: "" };
    } catch {
      // It names something that is gone. If the fault is Gloss's own, checking again meets it and reports it.
    }
    this.byQuestion.set(question, answer);
    return answer;
  }

  digest(value: unknown): string {
    if (value === undefined) return "";
    if (typeof value !== "object" || value === null) return JSON.stringify(value);
    let digest = this.digests.get(value);
    if (digest === undefined) this.digests.set(value, (digest = digestData(value, this.withoutPositions)));
    return digest;
  }

  private call(method: string, args: readonly unknown[]): unknown {
    const environment = this.environment();
    const member = (environment as unknown as Methods)[method];
    return typeof member === "function" ? (member.apply(environment, args) as unknown) : member;
  }

  private readonly withoutPositions: FieldFilter = (key, value, owner) => {
    if (typeof value === "number") {
      // The numbers beside a file's name are the offsets of nodes. A library's never move.
      const { file } = owner;
      return typeof file === "string" && this.fragments.covers(file)
        ? this.fragments.definitionAt({ file, offset: value })
        : value;
    }
    if (typeof value !== "object") return value;
    // A diagnostic is shown as it is, so its position counts.
    if (key === "doc" || isSpan(value)) return "code" in owner ? value : undefined;
    return SHARED_PARTS.has(key) ? this.digest(value) : value;
  };
}
