import type { InferenceQuery } from "../../check/world.js";
import { type Fields, isPlainObject } from "../data-digest.js";
import { ArgumentTrie } from "./argument-trie.js";
import type { QuestionCodec } from "./question-codec.js";

/** Gives each inference query a key that survives edits, and from which the query can be read back. */
export class QueryKeys {
  private readonly keys = new ArgumentTrie<string | false>();
  private readonly queries = new Map<string, InferenceQuery>();

  constructor(private readonly codec: QuestionCodec) {}

  /** Nothing for a query about a `def` that the project's declarations do not list. */
  keyOf(query: InferenceQuery): string | undefined {
    const node = nodeOf(this.keys, query);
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
}

function nodeOf<Value>(root: ArgumentTrie<Value>, fields: Fields): ArgumentTrie<Value> {
  let node = root;
  for (const key in fields) {
    const value = fields[key];
    node = isPlainObject(value) ? nodeOf(node.child(key), value).child(nodeOf) : node.child(key).child(value);
  }
  return node;
}
