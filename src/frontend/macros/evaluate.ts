import * as Ruby from "../ruby/nodes.js";
import { argumentNodes, isConstantNode } from "../ruby/parts.js";
import { type Expression, nestingError } from "./expression.js";
import { type Budget, checkSize, MacroError, MAX_NESTING } from "./limits.js";
import type { Block } from "./methods/arguments.js";
import { callMethod } from "./methods/index.js";
import { elementsOf } from "./methods/sequence.js";
import type { Pair, Value } from "./value.js";
import { HashValue, isArray, isTruthy, RangeValue, SymbolValue, toText, weigh } from "./value.js";

export type Variables = ReadonlyMap<string, Value>;

/** A node costs about as much time as this many characters or elements. */
const STEPS_PER_NODE = 10;

/** Gives `element` to the loop variables or block parameters `targets`, taking it apart if there are several. */
export function bindTargets(targets: readonly Ruby.Node[], element: Value, outer: Variables): Variables {
  const variables = new Map(outer);
  const bindEach = (nodes: readonly Ruby.Node[], value: Value): void => {
    const values = isArray(value) ? value : [value];
    nodes.forEach((node, index) => {
      bindOne(node, values[index] ?? null);
    });
  };
  const bindOne = (node: Ruby.Node, value: Value): void => {
    if (node instanceof Ruby.MultiTargetNode) bindEach(node.lefts, value);
    else for (const name of targetNames(node)) variables.set(name, value);
  };
  bindEach(targets, targets.length === 1 ? [element] : element);
  return variables;
}

export function targetNames(node: Ruby.Node): string[] {
  if (node instanceof Ruby.LocalVariableTargetNode || node instanceof Ruby.RequiredParameterNode) return [node.name];
  if (node instanceof Ruby.MultiTargetNode && !node.rest) return node.lefts.flatMap(targetNames);
  throw new MacroError("A macro's variables must be plain lower-case names");
}

export function evaluate(expression: Expression, variables: Variables, budget: Budget, node = expression.node): Value {
  return new Evaluator(expression, budget).value(node, variables);
}

class Evaluator {
  private depth = 0;

  constructor(
    private readonly expression: Expression,
    private readonly budget: Budget,
  ) {}

  value(node: Ruby.Node | null, variables: Variables): Value {
    if (!node) return null;
    try {
      if (++this.depth > MAX_NESTING) throw nestingError();
      this.budget.work(STEPS_PER_NODE);
      const literal = this.literal(node, variables);
      if (literal === undefined) return this.operation(node, variables);
      this.budget.work(weigh(literal));
      return literal;
    } catch (error) {
      if (error instanceof MacroError) error.span ??= this.expression.spanOf(node.location);
      throw error;
    } finally {
      this.depth--;
    }
  }

  private literal(node: Ruby.Node, variables: Variables): Value | undefined {
    if (node instanceof Ruby.NilNode) return null;
    if (node instanceof Ruby.TrueNode || node instanceof Ruby.FalseNode) return node instanceof Ruby.TrueNode;
    if (node instanceof Ruby.IntegerNode) return integerOf(node);
    if (node instanceof Ruby.FloatNode) return node.value;
    if (node instanceof Ruby.StringNode) return textOf(node);
    if (node instanceof Ruby.SymbolNode) return new SymbolValue(textOf(node));
    if (node instanceof Ruby.InterpolatedStringNode) return this.interpolate(node.parts, variables);
    if (node instanceof Ruby.InterpolatedSymbolNode) return new SymbolValue(this.interpolate(node.parts, variables));
    if (node instanceof Ruby.ArrayNode) return this.list(node.elements, variables);
    if (node instanceof Ruby.HashNode || node instanceof Ruby.KeywordHashNode) {
      return new HashValue(node.elements.map((element) => this.pair(element, variables)));
    }
    if (node instanceof Ruby.RangeNode) {
      return new RangeValue(this.value(node.left, variables), this.value(node.right, variables), node.isExcludeEnd());
    }
    return undefined;
  }

  private operation(node: Ruby.Node, variables: Variables): Value {
    const value = (child: Ruby.Node | null): Value => this.value(child, variables);
    if (node instanceof Ruby.CallNode) return this.call(node, variables);
    if (node instanceof Ruby.LocalVariableReadNode) return variables.get(node.name) ?? null;
    // Only the values of an enum's members are given constants to read.
    if (node instanceof Ruby.ConstantReadNode && variables.has(node.name)) return variables.get(node.name) ?? null;
    if (node instanceof Ruby.ItLocalVariableReadNode) return variables.get("it") ?? null;
    if (node instanceof Ruby.ImplicitNode) return value(node.value);
    if (node instanceof Ruby.ParenthesesNode) return value(node.body);
    if (node instanceof Ruby.EmbeddedStatementsNode || node instanceof Ruby.ElseNode) return value(node.statements);
    if (node instanceof Ruby.StatementsNode) return node.body.map(value).at(-1) ?? null;
    if (node instanceof Ruby.AndNode || node instanceof Ruby.OrNode) {
      const left = value(node.left);
      return isTruthy(left) === node instanceof Ruby.AndNode ? value(node.right) : left;
    }
    if (node instanceof Ruby.IfNode) return value(isTruthy(value(node.predicate)) ? node.statements : node.subsequent);
    if (node instanceof Ruby.UnlessNode) {
      return value(isTruthy(value(node.predicate)) ? node.elseClause : node.statements);
    }
    throw unsupported(node);
  }

  private interpolate(parts: readonly Ruby.Node[], variables: Variables): string {
    let text = "";
    for (const part of parts) checkSize((text += toText(this.value(part, variables))).length);
    return text;
  }

  private list(nodes: readonly Ruby.Node[], variables: Variables): Value[] {
    return nodes.flatMap((node) => {
      if (!(node instanceof Ruby.SplatNode)) return [this.value(node, variables)];
      const elements = elementsOf(this.value(node.expression, variables));
      this.budget.work(elements.length);
      return elements;
    });
  }

  private pair(node: Ruby.Node, variables: Variables): Pair {
    if (!(node instanceof Ruby.AssocNode)) throw unsupported(node);
    const key = this.value(node.key, variables);
    this.budget.work(weigh(key));
    return [key, this.value(node.value, variables)];
  }

  private call(node: Ruby.CallNode, variables: Variables): Value {
    if (!node.receiver) {
      const known = [...variables.keys()].map((name) => `\`${name}\``).join(", ");
      if (!node.isVariableCall()) throw new MacroError(`Macros cannot call \`${node.name}\`: a build runs no code`);
      throw new MacroError(`\`${node.name}\` is not a macro variable${known && `; those in reach are ${known}`}`);
    }
    const receiver = this.value(node.receiver, variables);
    if (receiver === null && node.isSafeNavigation()) return null;
    const args = this.list(argumentNodes(node), variables);
    const block = node.block ? this.block(node.block, variables) : undefined;
    return callMethod(this.budget, receiver, node.name, args, block);
  }

  private block(node: Ruby.Node, variables: Variables): Block {
    if (node instanceof Ruby.BlockArgumentNode && node.expression instanceof Ruby.SymbolNode) {
      const name = node.expression.unescaped.value;
      return (element) => {
        this.budget.work(STEPS_PER_NODE);
        return callMethod(this.budget, element, name);
      };
    }
    if (!(node instanceof Ruby.BlockNode)) throw new MacroError("A macro's block must be `{ ... }` or `&:name`");
    const run = (element: Value): Value => {
      const result = this.value(node.body, bindParameters(node.parameters, element, variables));
      this.budget.work(STEPS_PER_NODE + variables.size + weigh(result));
      return result;
    };
    return Object.assign(run, { takesOne: takesOne(node.parameters) });
  }
}

function takesOne(node: Ruby.Node | null): boolean {
  if (node instanceof Ruby.NumberedParametersNode) return node.maximum === 1;
  if (node instanceof Ruby.BlockParametersNode) return node.parameters?.compactChildNodes().length === 1;
  return node instanceof Ruby.ItParametersNode;
}

function textOf({ unescaped, location }: Ruby.StringNode | Ruby.SymbolNode): string {
  if (unescaped.validEncoding) return unescaped.value;
  throw new MacroError(`A macro's strings must be valid UTF-8, and ${location.slice()} is not`);
}

function bindParameters(node: Ruby.Node | null, element: Value, outer: Variables): Variables {
  if (node instanceof Ruby.ItParametersNode) return new Map([...outer, ["it", element]]);
  if (node instanceof Ruby.NumberedParametersNode) {
    const values = node.maximum > 1 && isArray(element) ? element : [element];
    const numbered = Array.from({ length: node.maximum }, (_, at) => [`_${at + 1}`, values[at] ?? null] as const);
    return new Map([...outer, ...numbered]);
  }
  const parameters = node instanceof Ruby.BlockParametersNode ? node.parameters : null;
  return bindTargets(parameters?.compactChildNodes() ?? [], element, outer);
}

/** Read from the text, since Prism's JavaScript value loses the high bits of a large one. */
function integerOf(node: Ruby.IntegerNode): bigint {
  const text = node.location.slice().replaceAll("_", "");
  const digits = text.replace(/^[-+]?(?:0d)?/i, "").replace(/^0(?=\d)/, node.isOctal() ? "0o" : "");
  return text.startsWith("-") ? -BigInt(digits) : BigInt(digits);
}

function unsupported(node: Ruby.Node): MacroError {
  if (isConstantNode(node)) {
    const name = node.location.slice();
    return new MacroError(
      `Macros cannot read the constant \`${name}\`: a build runs no code. Write its value here, or "${name}" for its name`,
    );
  }
  return new MacroError("A macro expression may hold only literals, loop variables, operators and method calls");
}
