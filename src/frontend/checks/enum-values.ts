import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { evaluate } from "../macros/evaluate.js";
import { Budget, MacroError } from "../macros/limits.js";
import { inspect, type Value } from "../macros/value.js";
import * as ruby from "../ruby/nodes.js";
import type { ParsedFile } from "../ruby/parsed-file.js";
import { unwrapped } from "../ruby/parts.js";
import { walk } from "../ruby/walk.js";

/** A member is only its value when the program runs, so two with one value cannot be told apart. */
export function enumValueFaults(file: ParsedFile): Diagnostic[] {
  const { modules } = file.annotations;
  const diagnostics: Diagnostic[] = [];
  if (![...modules.values()].some((module) => module.enum)) return diagnostics;
  walk(file.program, (node) => {
    if (
      node instanceof ruby.ModuleNode &&
      modules.get(node.location.startOffset)?.enum &&
      node.body instanceof ruby.StatementsNode
    )
      diagnostics.push(
        ...sharedValues(
          file,
          node.body.body.filter((each) => each instanceof ruby.ConstantWriteNode),
        ),
      );
    return !(node instanceof ruby.DefNode);
  });
  return diagnostics;
}

function sharedValues(file: ParsedFile, members: readonly ruby.ConstantWriteNode[]): Diagnostic[] {
  const values = new Map<string, Value>();
  const names = new Set<string>();
  const firstWith = new Map<string, ruby.ConstantWriteNode>();
  const budget = new Budget();
  return members.flatMap((member): Diagnostic[] => {
    const written = unwrapped(member.value);
    const isSecondName = written instanceof ruby.ConstantReadNode && names.has(written.name);
    names.add(member.name);
    const value = valueOf(file, written, values, budget);
    if (value !== undefined) values.set(member.name, value);
    const key = value === undefined ? textAsKey(written) : keyOf(value);
    if (key === undefined || isSecondName) return [];
    const first = firstWith.get(key);
    if (!first) firstWith.set(key, member);
    if (!first) return [];
    const span = file.spanOf(member.nameLoc);
    const isPosition = file.spanOf(written.location).start === span.start;
    const message =
      `\`${member.name}\` has the same value as \`${first.name}\`, ${key}${isPosition ? ", which is its position" : ""}, so nothing can tell them apart. ` +
      `Give it a value of its own, or write \`${member.name} = ${first.name}\` for a second name`;
    return [{ file: file.path, span, code: "enum", message }];
  });
}

/** `1 == 1.0`. */
function keyOf(value: Value): string {
  return inspect(typeof value === "number" && Number.isInteger(value) ? BigInt(value) : value);
}

/** For what is equal whenever its text is. */
function textAsKey(node: ruby.Node): string | undefined {
  const kinds = [ruby.ConstantReadNode, ruby.ConstantPathNode, ruby.RegularExpressionNode, ruby.RationalNode];
  return kinds.some((kind) => node instanceof kind) ? node.location.slice() : undefined;
}

/** Nothing if only running the program would tell. */
function valueOf(
  file: ParsedFile,
  node: ruby.Node,
  earlier: ReadonlyMap<string, Value>,
  budget: Budget,
): Value | undefined {
  try {
    return evaluate({ node, spanOf: (location) => file.spanOf(location) }, earlier, budget);
  } catch (error) {
    if (error instanceof MacroError) return undefined;
    throw error;
  }
}
