// Ruby's ways of defining a method under a computed name. One of them in a concern of `ApplicationRecord` would open
// every model, so as much of the name as is written is kept.

import * as ruby from "../../../frontend/ruby/nodes.js";
import { literalName } from "../../../frontend/ruby/parts.js";
import type { Context } from "../../../index/collector.js";
import type { BodyCall } from "../../../index/file-summary.js";
import { ALIAS_IDIOMS } from "../../../index/idioms/aliases.js";
import { ATTRIBUTE_IDIOMS } from "../../../index/idioms/attributes.js";
import { DEFINE_METHOD, DEFINE_SINGLETON_METHOD, DYNAMIC_IDIOMS } from "../../../index/idioms/dynamic.js";
import type { Idiom, IdiomCall, Idioms } from "../../../index/idioms/idiom.js";
import type { Literal } from "../../../index/literal.js";
import { option, withoutOptions } from "../../../index/literal-nodes.js";
import type { Side } from "../../../signatures/ast.js";
import { callerOf } from "./callers.js";
import { delegateIdioms } from "./delegate.js";
import { nameParts } from "./templates.js";

/** The body call that stands for such a definition. Its arguments are the parts of the name, and it `isDynamic` inside a macro. */
export const COMPUTED_DEFINITION = "define_method";

/** A part is a string, an array that holds the list which it is taken from, or else computed. */
export interface Form {
  readonly side: Side;
  readonly parts: readonly Literal[];
}

/** Nothing if the call may define any method. */
type FormReader = (call: IdiomCall) => Form[] | undefined;

/** Stands for an interpolation in a string of code. */
const HOLE = "\0";
const DEFINITION = /^\s*(?:(?:private|protected|public) )?def +(self\.)?([\w\0]+[?!=]?)(?=[ (]|$)[^;]*$/;
const DEFINES_NOTHING = /^\s*(#|(rescue|ensure)\b|(end|private|protected|public)\s*(#.*)?$)/;

function partsOf({ collector, node }: IdiomCall, written: ruby.Node | null | undefined): Literal[] {
  return nameParts(collector.file, node, written);
}

/** What stands for a `scope` whose name is computed. */
export function computedScope(call: IdiomCall): BodyCall {
  const span = call.collector.file.spanOf(call.node.messageLoc ?? call.node.location);
  return { name: COMPUTED_DEFINITION, span, side: "singleton", args: partsOf(call, call.args[0]), conditional: true };
}

const namedFirst: FormReader = (call) => [{ side: call.table.side, parts: partsOf(call, call.args[0]) }];

function attributes(...endings: string[]): FormReader {
  return (call) =>
    withoutOptions(call.args).flatMap((node) => {
      const span = call.collector.file.spanOf(node.location);
      return endings.map((value): Form => ({
        side: call.table.side,
        parts: [...partsOf(call, node), { kind: "string", value, span }],
      }));
    });
}

const delegated: FormReader = (call) => {
  const prefix = option(call.args, "prefix");
  const span = call.collector.file.spanOf(call.node.location);
  const start = prefix && partsOf(call, prefix instanceof ruby.TrueNode ? option(call.args, "to") : prefix);
  // A computed prefix may be `true`, or none at all.
  const isWritten = prefix instanceof ruby.TrueNode || literalName(prefix) !== undefined;
  const before: Literal[] = !start
    ? []
    : isWritten
      ? [...start, { kind: "string", value: "_", span }]
      : partsOf(call, null);
  return attributes("")(call)?.map(({ side, parts }) => ({ side, parts: [...before, ...parts] }));
};

/** A string of code whose outermost lines are all `def`s. */
const definedInCode: FormReader = (call) => {
  const parts = partsOf(call, call.args[0]);
  const holes = parts.filter(({ kind }) => kind !== "string");
  const lines = parts
    .map((part) => (part.kind === "string" ? part.value : HOLE))
    .join("")
    .split("\n");
  const indentOf = (line: string): number => (line.trim() === "" ? Infinity : line.search(/\S/));
  const margin = lines.reduce((least, line) => Math.min(least, indentOf(line)), Infinity);
  const span = call.collector.file.spanOf(call.node.location);
  const forms: Form[] = [];
  for (const line of lines) {
    const own = holes.splice(0, line.split(HOLE).length - 1);
    if (DEFINES_NOTHING.test(line) || (indentOf(line) > margin && !/^\s*def /.test(line))) continue;
    const [, onSelf, name] = DEFINITION.exec(line) ?? [];
    if (name === undefined) return undefined;
    const texts = name.split(HOLE);
    forms.push({
      side: onSelf ? "singleton" : call.table.side,
      parts: texts.flatMap((value, at): Literal[] => [
        ...(at > 0 ? own.slice(at - 1, at) : []),
        { kind: "string", value, span },
      ]),
    });
  }
  return forms;
};

export function recordForms(call: IdiomCall, forms: readonly Form[]): void {
  const { collector, node, table } = call;
  const span = collector.file.spanOf(node.messageLoc ?? node.location);
  const caller = callerOf(call);
  for (const { side, parts } of forms) {
    const definition: BodyCall = {
      name: COMPUTED_DEFINITION,
      span,
      side: caller?.side ?? side,
      args: parts,
      conditional: true,
      isDynamic: caller !== undefined,
    };
    collector.body(caller?.body ?? table.body).calls.push(definition);
    if (caller) (caller.macro.calls ??= []).push(definition);
  }
}

/** Lets Ruby's own idiom do its work, and then puts the forms of the names in the place of what that has opened. */
function confined(idiom: Idiom | undefined, read: FormReader, applies: Idiom["applies"]): Idiom {
  if (!idiom) throw new RangeError("Ruby has no such idiom");
  const rewrite = (call: IdiomCall): Context | void => {
    const { collector, table } = call;
    const { target, openings } = collector.body(table.body);
    const before = [...openings];
    const inside = idiom.rewrite(call);
    const opened = (["instance", "singleton"] as const).filter(
      (side) => openings.includes(side) && !before.includes(side),
    );
    if (opened.length === 0 || !/^(class|module|hook)$/.test(target.kind)) return inside;
    const forms = read(call) ?? opened.map((side): Form => ({ side, parts: partsOf(call, undefined) }));
    for (const side of opened) openings.splice(openings.indexOf(side), 1);
    recordForms(call, forms);
    return inside;
  };
  return { ...idiom, applies, rewrite };
}

const isComputed = (node: ruby.Node): boolean => literalName(node) === undefined;
const byFirst: Idiom["applies"] = (args) => args.slice(0, 1).some(isComputed);
const byAny: Idiom["applies"] = (args) => args.some(isComputed);
const byCode: Idiom["applies"] = (args, node) =>
  (args.length > 0 && !node.block) || node.block instanceof ruby.BlockArgumentNode;

const DELEGATE = delegateIdioms(true).delegate;

export const COMPUTED_IDIOMS: Idioms = {
  define_method: confined(DEFINE_METHOD, namedFirst, byFirst),
  define_singleton_method: confined(DEFINE_SINGLETON_METHOD, namedFirst, byFirst),
  alias_method: confined(ALIAS_IDIOMS.alias_method, namedFirst, byFirst),
  attr_reader: confined(ATTRIBUTE_IDIOMS.attr_reader, attributes(""), byAny),
  attr_writer: confined(ATTRIBUTE_IDIOMS.attr_writer, attributes("="), byAny),
  attr_accessor: confined(ATTRIBUTE_IDIOMS.attr_accessor, attributes("", "="), byAny),
  delegate: confined(DELEGATE, delegated, DELEGATE?.applies),
  class_eval: confined(DYNAMIC_IDIOMS.class_eval, definedInCode, byCode),
  module_eval: confined(DYNAMIC_IDIOMS.module_eval, definedInCode, byCode),
};
