import * as ruby from "../../frontend/ruby/nodes.js";
import type { Collector, Context, GivenName, Table } from "../collector.js";
import { givenName, spread } from "../literal-nodes.js";
import { templateOf } from "../mentions.js";

/** A call that declares something, with any `send` taken off. */
export interface IdiomCall {
  readonly collector: Collector;
  readonly context: Context;
  readonly node: ruby.CallNode;
  readonly name: string;
  readonly args: readonly ruby.Node[];
  /** The table that the receiver stands for. */
  readonly table: Table;
}

export interface Idiom {
  /** Whether it adds to the receiver's instances (`module`) or to the receiver itself (`object`). With `any` it takes every receiver, and `table` is that of the code around the call. */
  readonly receiver: "module" | "object" | "any";
  /** Whether this call is the idiom, where its name alone does not tell. If not, the next of that name is tried. */
  readonly applies?: (args: readonly ruby.Node[], node: ruby.CallNode, context: Context) => boolean;
  /** It also works without a receiver at the top level, where other idioms are methods of something else. */
  readonly atTopLevel?: boolean;
  /** Returns the context for the call's block, if that is not an ordinary block. */
  readonly rewrite: (call: IdiomCall) => Context | void;
  /** On a receiver that we do not know, its block still runs with another `self`. */
  readonly changesSelf?: boolean;
}

export type Idioms = Readonly<Record<string, Idiom>>;

/**
 * The literal names among `nodes`. A computed one opens the table: to the names that it can give with one of the
 * `endings`, or without those to any.
 */
export function methodNames(
  { collector, table }: IdiomCall,
  nodes: readonly ruby.Node[],
  endings?: readonly string[],
): GivenName[] {
  return spread(nodes).flatMap((node) => {
    const given = givenName(collector, node);
    const isConverted = node instanceof ruby.CallNode && (node.name === "to_sym" || node.name === "intern");
    const template = templateOf((isConverted && node.receiver) || node) ?? "*";
    if (!given) for (const ending of endings ?? [""]) collector.openTo(table, endings ? template + ending : "*");
    return given ?? [];
  });
}
