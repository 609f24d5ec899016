import * as ruby from "../frontend/ruby/nodes.js";
import { unwrapped } from "../frontend/ruby/parts.js";
import type { TypeSyntax } from "../signatures/ast.js";
import type { Span } from "../source/span.js";
import { constantPath } from "./literal-nodes.js";
import { namedSyntax, UNTYPED_SYNTAX } from "./syntax.js";

// What the text on the right of `NAME =` tells.

const LITERALS = [
  ...[
    ruby.IntegerNode,
    ruby.FloatNode,
    ruby.RationalNode,
    ruby.ImaginaryNode,
    ruby.NilNode,
    ruby.TrueNode,
    ruby.FalseNode,
  ],
  ...[
    ruby.StringNode,
    ruby.InterpolatedStringNode,
    ruby.SymbolNode,
    ruby.InterpolatedSymbolNode,
    ruby.ArrayNode,
    ruby.HashNode,
  ],
];
/** Classes whose `new` never gives a class. */
const VALUE_CLASSES = /^(?:::)?(?:Object|String|Array|Hash|Time|Date|Mutex|Monitor|Queue|Pathname|Logger|Random)$/;
/** On a value, these never give a class. */
const KEEPS_A_VALUE =
  /^(?:freeze|dup|to_[afhis]|to_sym|[-+*/%&|^]|\*\*|<<|>>|-@|\+@|~|join|map|split|size|length|keys|values|merge)$/;
const OPERATORS = /^(?:[-+*/%&^]|\*\*|<<|>>|\|)$/;

/** The class of a value whose `===` matches other things than itself. */
function matcherClassOf(node: ruby.Node | undefined): string | undefined {
  if (node instanceof ruby.RangeNode) return "Range";
  if (node instanceof ruby.RegularExpressionNode || node instanceof ruby.InterpolatedRegularExpressionNode)
    return "Regexp";
  if (node instanceof ruby.LambdaNode) return "Proc";
  if (!(node instanceof ruby.CallNode)) return undefined;
  if (node.name === "to_set") return "Set";
  if (node.name === "to_proc" || (!node.receiver && (node.name === "proc" || node.name === "lambda"))) return "Proc";
  if (node.name === "method" && node.arguments_) return "Method";
  const made = `${constantPath(node.receiver)?.replace(/^::/, "") ?? ""}.${node.name}`;
  return /^(?:(?:Range|Regexp|Proc|Set)\.new|Regexp\.(?:union|compile)|Set\.\[\])$/.test(made)
    ? made.split(".")[0]
    : undefined;
}

/** Whether the value is surely no class or module. */
export function isPlainValue(written: ruby.Node | null | undefined): boolean {
  let node = written && unwrapped(written);
  for (; node instanceof ruby.CallNode && !matcherClassOf(node); node = node.receiver && unwrapped(node.receiver)) {
    if (node.name === "new") return VALUE_CLASSES.test(constantPath(node.receiver) ?? "");
    const operand = node.arguments_?.arguments_[0];
    if (OPERATORS.test(node.name) && (operand instanceof ruby.IntegerNode || operand instanceof ruby.FloatNode))
      return true;
    if (!KEEPS_A_VALUE.test(node.name)) return false;
  }
  return LITERALS.some((kind) => node instanceof kind) || matcherClassOf(node ?? undefined) !== undefined;
}

/** The type of an enum member's value, as far as its text tells. */
export function enumValueOf(node: ruby.Node | undefined, span: Span): TypeSyntax {
  if (node instanceof ruby.StringNode || node instanceof ruby.SymbolNode) {
    const base = node instanceof ruby.StringNode ? "String" : "Symbol";
    return { kind: "literal", literal: { base, value: node.unescaped.value }, span };
  }
  if (node instanceof ruby.IntegerNode) {
    const { value } = node;
    if (!Number.isSafeInteger(value)) return namedSyntax("::Integer");
    return { kind: "literal", literal: { base: "Integer", value }, span };
  }
  if (node instanceof ruby.TrueNode || node instanceof ruby.FalseNode) {
    const value = node instanceof ruby.TrueNode;
    return { kind: "literal", literal: { base: value ? "TrueClass" : "FalseClass", value }, span };
  }
  if (node instanceof ruby.NilNode) return { kind: "base", name: "nil", span };
  if (node instanceof ruby.FloatNode) return namedSyntax("::Float");
  if (node instanceof ruby.InterpolatedStringNode) return namedSyntax("::String");
  const matcher = matcherClassOf(node);
  if (matcher) return namedSyntax(`::${matcher}`);
  // It resolves to `untyped` unless the constant is a class or module.
  const path = constantPath(node);
  if (path !== undefined) return { kind: "singleton", name: path, span };
  const isFrozen = node instanceof ruby.CallNode && node.name === "freeze";
  return isFrozen && node.receiver ? enumValueOf(unwrapped(node.receiver), span) : UNTYPED_SYNTAX;
}
