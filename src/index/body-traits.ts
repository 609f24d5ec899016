import * as ruby from "../frontend/ruby/nodes.js";
import { unwrapped } from "../frontend/ruby/parts.js";
import type { Trait } from "../signatures/traits.js";
import { yieldsOnce } from "./block-use.js";

/** A method with more bytes than this is doing work, and is not read as a guard. */
const MAX_GUARD_LENGTH = 1200;

function lastOf(node: ruby.Node | null): ruby.Node | null {
  if (node instanceof ruby.ElseNode) return lastOf(node.statements);
  return node instanceof ruby.StatementsNode ? (node.body.at(-1) ?? null) : node;
}

function branchesOf(node: ruby.Node): (ruby.Node | null)[] {
  if (node instanceof ruby.IfNode) return [node.statements, node.subsequent];
  if (node instanceof ruby.UnlessNode) return [node.statements, node.elseClause];
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode) return [node.right];
  if (!(node instanceof ruby.CaseNode)) return [];
  return [...node.conditions.map((clause) => ("statements" in clause ? clause.statements : null)), node.elseClause];
}

function endsIn(body: ruby.Node | null, test: (node: ruby.Node) => boolean): boolean {
  const last = lastOf(body);
  return last !== null && (test(unwrapped(last)) || branchesOf(unwrapped(last)).some((branch) => endsIn(branch, test)));
}

function isTest(node: ruby.Node): boolean {
  if (node instanceof ruby.CallNode) return /\?$|^(!|[!=]==?)$/.test(node.name);
  return [ruby.TrueNode, ruby.FalseNode, ruby.AndNode, ruby.MatchPredicateNode].some((kind) => node instanceof kind);
}

/** By convention a `!` method on `self` may raise too. The checker finds out whether it does. */
function mayRaise(node: ruby.Node): boolean {
  if (node instanceof ruby.MatchRequiredNode) return true;
  return node instanceof ruby.CallNode && !node.receiver && /^(raise|fail|abort|exit|throw)$|\w!$/.test(node.name);
}

/** What the shape of a method's body shows that it does. */
export function bodyTraits(node: ruby.DefNode, mayUseBlock: boolean): Trait[] | undefined {
  const { body, name } = node;
  const traits: Trait[] = [];
  if (body instanceof ruby.StatementsNode && body.location.length <= MAX_GUARD_LENGTH && name !== "initialize") {
    if (endsIn(body, isTest) || name.endsWith("?")) traits.push("tests");
    if (body.body.some((statement) => endsIn(statement, mayRaise))) traits.push("asserts");
  }
  if (mayUseBlock && yieldsOnce(node)) traits.push("yields-once", "keeps-self");
  return traits.length > 0 ? traits : undefined;
}
