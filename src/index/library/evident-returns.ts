import * as ruby from "../../frontend/ruby/nodes.js";
import { isSelf, unwrapped } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { EvidentType } from "../file-summary.js";
import { constantPath } from "../literal-nodes.js";

// What a library's method returns, where its text alone shows that. Checking the library would cost every run.

const LITERALS: ReadonlyMap<unknown, EvidentType> = new Map<unknown, EvidentType>([
  [ruby.StringNode, "::String"],
  [ruby.InterpolatedStringNode, "::String"],
  [ruby.SymbolNode, "::Symbol"],
  [ruby.InterpolatedSymbolNode, "::Symbol"],
  [ruby.IntegerNode, "::Integer"],
  [ruby.FloatNode, "::Float"],
  [ruby.RegularExpressionNode, "::Regexp"],
  [ruby.InterpolatedRegularExpressionNode, "::Regexp"],
  [ruby.ArrayNode, "::Array"],
  [ruby.HashNode, "::Hash"],
  [ruby.TrueNode, "bool"],
  [ruby.FalseNode, "bool"],
  [ruby.SelfNode, "self"],
]);

/** Every object that has one of these methods gives this from it. */
const CONVERSIONS: ReadonlyMap<string, EvidentType> = new Map([
  ["to_s", "::String"],
  ["inspect", "::String"],
  ["to_sym", "::Symbol"],
  ["to_i", "::Integer"],
  ["to_f", "::Float"],
  ...["!", "nil?", "is_a?", "kind_of?", "respond_to?", "equal?"].map((name) => [name, "bool"] as const),
]);

const KEEPS_RECEIVER: ReadonlySet<string> = new Set(["freeze", "dup", "tap"]);

/** Real code nests its branches less deeply. */
const MAX_DEPTH = 12;

interface Surroundings {
  readonly isSingleton: boolean;
  /** What each variable is assigned, for those that are assigned in one place only. */
  readonly onlyValues: ReadonlyMap<string, ruby.Node | undefined>;
}

/** The alternatives of an expression's value. Nothing if any is not evident, or may be nil. */
function typesOf(given: ruby.Node | null | undefined, around: Surroundings, depth: number): EvidentType[] | undefined {
  if (!given || depth > MAX_DEPTH) return undefined;
  const node = unwrapped(given);
  const of = (...parts: readonly (ruby.Node | null | undefined)[]): EvidentType[] | undefined => {
    const types = parts.map((part) => typesOf(part, around, depth + 1));
    return types.every((each) => each !== undefined) ? types.flat() : undefined;
  };
  const literal = LITERALS.get(node.constructor);
  if (literal !== undefined) return [literal];
  if (node instanceof ruby.StatementsNode) return of(node.body.at(-1));
  if (node instanceof ruby.ElseNode) return of(node.statements);
  if (node instanceof ruby.IfNode) return of(node.statements, node.subsequent);
  if (node instanceof ruby.UnlessNode) return of(node.statements, node.elseClause);
  if (node instanceof ruby.WhenNode) return of(node.statements);
  if (node instanceof ruby.CaseNode) return of(...node.conditions, node.elseClause);
  if (node instanceof ruby.BeginNode) return node.rescueClause ? undefined : of(node.statements);
  // Each `return` is counted where the method's are gathered.
  if (node instanceof ruby.ReturnNode) return [];
  if (node instanceof ruby.LocalVariableReadNode) return of(around.onlyValues.get(node.name));
  if (node instanceof ruby.InstanceVariableOrWriteNode) return of(around.onlyValues.get(node.name));
  if (!(node instanceof ruby.CallNode) || node.isSafeNavigation()) return undefined;
  const { name, receiver } = node;
  if (name === "raise" && !receiver) return [];
  if (KEEPS_RECEIVER.has(name)) return of(receiver);
  const made =
    name === "new" ? (isSelf(receiver) && around.isSingleton ? "instance" : constantPath(receiver)) : undefined;
  const type = made ?? CONVERSIONS.get(name);
  return type === undefined ? undefined : [type];
}

function noteWrite(values: Map<string, ruby.Node | undefined>, name: string, value?: ruby.Node): void {
  values.set(name, values.has(name) ? undefined : value);
}

/** The instance variables of a file that are only ever memoised, in one place. `mayBeSet` names any that are set by name. */
export function memoisedValues(
  writes: readonly ruby.Node[],
  mayBeSet: (name: string) => boolean,
): Map<string, ruby.Node | undefined> {
  const values = new Map<string, ruby.Node | undefined>();
  for (const write of writes) {
    if (write instanceof ruby.InstanceVariableOrWriteNode)
      noteWrite(values, write.name, mayBeSet(write.name) ? undefined : write.value);
    else if (write instanceof ruby.InstanceVariableWriteNode && write.value instanceof ruby.NilNode) continue;
    else if ("name" in write && typeof write.name === "string") noteWrite(values, write.name);
  }
  return values;
}

export function evidentReturns(
  definition: ruby.DefNode,
  isSingleton: boolean,
  memoised: ReadonlyMap<string, ruby.Node | undefined>,
): EvidentType[] | undefined {
  const { body, parameters } = definition;
  if (!body) return undefined;
  const onlyValues = new Map<string, ruby.Node | undefined>();
  const results: (ruby.Node | undefined)[] = [body];
  if (parameters) walk(parameters, (node) => void ("name" in node && noteWrite(onlyValues, String(node.name))));
  const statements = new Set(body instanceof ruby.StatementsNode ? body.body : []);
  walk(body, (node) => {
    if (node instanceof ruby.ReturnNode)
      results.push(node.arguments_?.arguments_.length === 1 ? node.arguments_.arguments_[0] : undefined);
    else if (node instanceof ruby.InstanceVariableOrWriteNode) onlyValues.set(node.name, memoised.get(node.name));
    else if (node instanceof ruby.LocalVariableWriteNode)
      noteWrite(onlyValues, node.name, statements.has(node) ? node.value : undefined);
    else if ("depth" in node && "name" in node && !(node instanceof ruby.LocalVariableReadNode))
      noteWrite(onlyValues, String(node.name));
    // An object that is extended has more methods than its class.
    else if (node instanceof ruby.CallNode && /^(extend|singleton_class|define_singleton_method)$/.test(node.name))
      results.push(undefined);
    else if (node instanceof ruby.SingletonClassNode || node instanceof ruby.DefNode) results.push(undefined);
  });
  const types = results.map((result) => typesOf(result, { isSingleton, onlyValues }, 0));
  const all = types.every((each) => each !== undefined) ? [...new Set(types.flat())] : [];
  return all.length > 0 ? all : undefined;
}

export function evidentValue(value: ruby.Node): EvidentType[] | undefined {
  return typesOf(value, { isSingleton: false, onlyValues: new Map() }, 0)?.filter((type) => type !== "self");
}
