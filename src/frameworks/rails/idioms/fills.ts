// A callback that gives every new record a value, as `before_create { self.token = ... }` does.

import * as ruby from "../../../frontend/ruby/nodes.js";
import { argumentNodes, isOnSelf, literalName } from "../../../frontend/ruby/parts.js";
import type { ParsedFile } from "../../../frontend/ruby/parsed-file.js";
import { walk } from "../../../frontend/ruby/walk.js";
import type { IdiomCall } from "../../../index/idioms/idiom.js";
import { option, withoutOptions } from "../../../index/literal-nodes.js";

/** The note that lists the attributes and associations that a body's callbacks fill. */
export const FILLED_NOTE = "rails/filled";

export const FILLING_CALLBACKS =
  "after_initialize before_validation after_validation before_save before_create after_create after_create_commit";

const BUILDER = /^(?:build|create)_(\w+)!?$/;

function sourceOf(file: ParsedFile, node: ruby.Node): string {
  const { start, end } = file.spanOf(node.location);
  return file.text.slice(start, end);
}

/** A condition must only ask whether the record is new, or whether the value is there yet. */
function isRoutine(file: ParsedFile, condition: ruby.Node, name: string): boolean {
  const pattern = `^[-> {(:!]*(self\\.)?(new_record\\?|persisted\\?|${name}(\\?|\\.(nil|blank|present)\\?)?)[ })]*$`;
  return new RegExp(pattern).test(sourceOf(file, condition));
}

function namesSetBy(file: ParsedFile, node: ruby.Node | null): string[] {
  if (node instanceof ruby.StatementsNode) {
    const exits = node.body.findIndex((each) => /^(return|next)\b/.test(sourceOf(file, each)));
    const exit = node.body[exits];
    const condition = exit instanceof ruby.IfNode || exit instanceof ruby.UnlessNode ? exit.predicate : undefined;
    return node.body.flatMap((each, at) =>
      namesSetBy(file, each).filter((name) => !exit || at < exits || (condition && isRoutine(file, condition, name))),
    );
  }
  if (node instanceof ruby.IfNode || node instanceof ruby.UnlessNode)
    return namesSetBy(file, node.statements).filter((name) => isRoutine(file, node.predicate, name));
  if (node instanceof ruby.CallOrWriteNode) return node.receiver instanceof ruby.SelfNode ? [node.readName] : [];
  if (node instanceof ruby.OrNode)
    return namesSetBy(file, node.right).filter((name) => isRoutine(file, node.left, name));
  if (!(node instanceof ruby.CallNode) || !isOnSelf(node)) return [];
  const [value] = argumentNodes(node);
  const mayBeNil =
    value instanceof ruby.NilNode || (value !== undefined && /&\.|\.presence$/.test(sourceOf(file, value)));
  return [(mayBeNil ? undefined : /^(\w+)=$/.exec(node.name)?.[1]) ?? BUILDER.exec(node.name)?.[1] ?? []].flat();
}

function bodyOf({ program }: ParsedFile, callback: ruby.Node): ruby.Node | null {
  if (callback instanceof ruby.BlockNode || callback instanceof ruby.LambdaNode) return callback.body;
  const name = literalName(callback);
  let body: ruby.Node | null = null;
  walk(program, (node) => {
    if (node instanceof ruby.DefNode && node.name === name && !node.receiver) body ??= node.body;
    return !(node instanceof ruby.DefNode);
  });
  return body;
}

export function recordFills({ collector, context, node, args, table }: IdiomCall): void {
  const { file } = collector;
  const on = option(args, "on");
  if (context.sharedOptions) return;
  if (on && !sourceOf(file, on).includes("create")) return;
  const conditions = [option(args, "if"), option(args, "unless")].filter((each) => each !== undefined);
  const names = [...withoutOptions(args), ...(node.block ? [node.block] : [])]
    .flatMap((callback) => {
      const builds = BUILDER.exec(literalName(callback) ?? "")?.[1];
      return [...namesSetBy(file, bodyOf(file, callback)), ...(builds === undefined ? [] : [builds])];
    })
    .filter((name) => conditions.every((each) => isRoutine(file, each, name)));
  if (names.length > 0) collector.addNote(table.body, FILLED_NOTE, names);
}
