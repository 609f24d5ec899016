import type { InferenceQuery } from "../../check/world.js";
import { ArgumentTrie } from "./argument-trie.js";
import type { QuestionCodec } from "./question-codec.js";

/** Gives each inference query a key that survives edits, and from which the query can be read back. */
export class QueryKeys {
  private readonly keys = new ArgumentTrie<string | false>();
  private readonly queries = new Map<string, InferenceQuery>();

  constructor(private readonly codec: QuestionCodec) {}

  /** Nothing for a query about a `def` that the project's declarations do not list. */
  keyOf(query: InferenceQuery): string | undefined {
    const node = this.nodeOf(query);
    if (node.value === undefined) {
      const { text, files } = this.codec.write(query);
      node.value = files.length === 0 && text;
      if (node.value) this.queries.set(text, query);
    }
    return node.value || undefined;
  }

  queryOf(key: string): InferenceQuery | undefined {
    return this.queries.get(key) ?? (this.codec.read(key) as InferenceQuery | undefined);
  }

  private nodeOf(query: InferenceQuery): ArgumentTrie<string | false> {
    const node = this.keys.child(query.kind);
    switch (query.kind) {
      case "variable":
        return node.child(query.module).child(query.side).child(query.name);
      case "constant":
        return node.child(query.owner).child(query.name);
      default:
        return node.childAt(query.definition);
    }
  }
}
