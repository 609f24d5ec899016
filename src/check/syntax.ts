import * as ruby from "../frontend/ruby/nodes.js";
import type { ByteRange } from "../frontend/ruby/parsed-file.js";
import { endOf } from "../frontend/ruby/walk.js";

// Small questions about the shape of Ruby's tree.

export type LocalWrite =
  | ruby.LocalVariableWriteNode
  | ruby.LocalVariableOrWriteNode
  | ruby.LocalVariableAndWriteNode
  | ruby.LocalVariableOperatorWriteNode
  | ruby.LocalVariableTargetNode;

export function isLocalWrite(node: ruby.Node): node is LocalWrite {
  return (
    node instanceof ruby.LocalVariableWriteNode ||
    node instanceof ruby.LocalVariableOrWriteNode ||
    node instanceof ruby.LocalVariableAndWriteNode ||
    node instanceof ruby.LocalVariableOperatorWriteNode ||
    node instanceof ruby.LocalVariableTargetNode
  );
}

export function rangeBetween(first: ByteRange, last: ByteRange): ByteRange {
  return { startOffset: first.startOffset, length: endOf(last) - first.startOffset };
}

/** The branches whose value is the node's value. `null` is a branch that was left out, and gives nil. */
export function branchesOf(node: ruby.Node): readonly (ruby.Node | null)[] | undefined {
  if (node instanceof ruby.StatementsNode) return [node.body.at(-1) ?? null];
  if (node instanceof ruby.ParenthesesNode) return [node.body];
  if (node instanceof ruby.ElseNode) return [node.statements];
  if (node instanceof ruby.UnlessNode) return [node.statements, node.elseClause];
  if (node instanceof ruby.RescueModifierNode) return [node.expression, node.rescueExpression];
  if (node instanceof ruby.CaseNode || node instanceof ruby.CaseMatchNode) {
    const clauses = node.conditions.map((clause) => ("statements" in clause ? clause.statements : null));
    return [...clauses, node.elseClause];
  }
  const branches: (ruby.Node | null)[] = [];
  if (node instanceof ruby.IfNode) {
    let rest: ruby.Node | null = node;
    for (; rest instanceof ruby.IfNode; rest = rest.subsequent) branches.push(rest.statements);
    return [...branches, rest];
  }
  if (!(node instanceof ruby.BeginNode)) return undefined;
  for (let clause = node.rescueClause; clause; clause = clause.subsequent) branches.push(clause.statements);
  return [node.elseClause ?? node.statements, ...branches];
}

/** A parameter's or variable's name, without the colon of a keyword. */
export function nameRangeOf(node: ruby.Node): ByteRange {
  const { startOffset, length } = ("nameLoc" in node && node.nameLoc) || node.location;
  const isKeyword =
    node instanceof ruby.RequiredKeywordParameterNode || node instanceof ruby.OptionalKeywordParameterNode;
  return { startOffset, length: isKeyword ? length - 1 : length };
}

/** Ruby ignores what `initialize` and a writer return. */
export function isResultIgnored({ name }: ruby.DefNode): boolean {
  return name === "initialize" || (name.endsWith("=") && !/^[=!<>]+$/.test(name));
}

export function isNegation(node: ruby.CallNode): node is ruby.CallNode & { readonly receiver: ruby.Node } {
  return node.name === "!" && node.receiver !== null && !node.isSafeNavigation();
}

/** `-> {}`, `lambda {}`, `proc {}` or `Proc.new {}`. */
export function makesClosure(node: ruby.Node): boolean {
  if (!(node instanceof ruby.CallNode)) return node instanceof ruby.LambdaNode;
  const isProcNew =
    node.name === "new" && node.receiver instanceof ruby.ConstantReadNode && node.receiver.name === "Proc";
  return node.block instanceof ruby.BlockNode && (isProcNew || node.name === "lambda" || node.name === "proc");
}

export function firstParameterOf({ parameters }: ruby.BlockNode): string | undefined {
  if (parameters instanceof ruby.ItParametersNode) return "it";
  if (parameters instanceof ruby.NumberedParametersNode) return "_1";
  const [first] = (parameters instanceof ruby.BlockParametersNode && parameters.parameters?.requireds) || [];
  return first instanceof ruby.RequiredParameterNode ? first.name : undefined;
}
