import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isConstantNode, literalName } from "../../frontend/ruby/parts.js";
import { endOf, walk, walkOwnCode } from "../../frontend/ruby/walk.js";

// Code that supports several Rubies asks which one it is on, and then uses what only some of them have.

/** `RUBY_VERSION`, `Gem.ruby_version`, and the constants and methods that programs name after their answer. */
const NAMES_A_RUBY = /ruby_?(version|\d)|^RUBY_(ENGINE|PATCHLEVEL)/i;

function nameOf(node: ruby.Node): string | null {
  const isNamed = isConstantNode(node) || node instanceof ruby.CallNode || node instanceof ruby.LocalVariableReadNode;
  return isNamed ? node.name : null;
}

/** Whether a condition asks for Ruby's version, or whether something has this very method. */
function isGuard(condition: ruby.Node | null, name: string): boolean {
  let found = false;
  if (!condition) return false;
  walkOwnCode(condition, (node) => {
    const asksForName =
      node instanceof ruby.CallNode && node.name === "respond_to?" && literalName(argumentNodes(node)[0]) === name;
    found ||= asksForName || NAMES_A_RUBY.test(nameOf(node) ?? "");
    return !found;
  });
  return found;
}

function conditionOf(node: ruby.Node): ruby.Node | null {
  if (node instanceof ruby.IfNode || node instanceof ruby.UnlessNode || node instanceof ruby.CaseNode)
    return node.predicate;
  return node instanceof ruby.AndNode || node instanceof ruby.OrNode ? node.left : null;
}

function leavesEarly(statement: ruby.Node): boolean {
  let found = false;
  walkOwnCode(statement, (node) => {
    const isJump = node instanceof ruby.ReturnNode || node instanceof ruby.NextNode || node instanceof ruby.BreakNode;
    found ||= isJump || (node instanceof ruby.CallNode && /^(raise|abort|exit|skip|omit)$/.test(node.name));
    return !found;
  });
  return found;
}

/** The parts of `root` that run only after such a test: its branches, and what follows one that leaves early. */
function guardedSpans(root: ruby.Node, name: string): { start: number; end: number }[] {
  const spans: { start: number; end: number }[] = [];
  walk(root, (node) => {
    const end = endOf(node.location);
    if (isGuard(conditionOf(node), name)) spans.push({ start: node.location.startOffset, end });
    if (!(node instanceof ruby.StatementsNode)) return;
    const exit = node.body.find((statement) => isGuard(conditionOf(statement), name) && leavesEarly(statement));
    if (exit) spans.push({ start: endOf(exit.location), end });
  });
  return spans;
}

/** Whether a use of `name` stands behind a test within `root`. */
export function isGuardedWithin(root: ruby.Node, name: string, { startOffset }: ByteRange): boolean {
  return guardedSpans(root, name).some(({ start, end }) => start <= startOffset && startOffset < end);
}

/** Whether a file uses `name` in a method or class whose whole definition stands behind a test. */
export function hasGuardedDefinitionUsing(program: ruby.Node, name: string): boolean {
  const spans = guardedSpans(program, name);
  let found = false;
  if (spans.length === 0) return false;
  walk(program, (node) => {
    const isDefinition =
      node instanceof ruby.DefNode ||
      node instanceof ruby.ClassNode ||
      node instanceof ruby.ModuleNode ||
      node instanceof ruby.SingletonClassNode;
    const { startOffset } = node.location;
    if (!isDefinition || !spans.some(({ start, end }) => start <= startOffset && startOffset < end)) return !found;
    walk(node, (inner) => void (found ||= nameOf(inner) === name));
    return false;
  });
  return found;
}
