import * as ruby from "../frontend/ruby/nodes.js";
import { unwrapped } from "../frontend/ruby/parts.js";
import { walk } from "../frontend/ruby/walk.js";
import type { Trait } from "../signatures/traits.js";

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

/** The one `yield` is a statement of the method itself, or the value of one, and nothing can return before it. */
function yieldsOnce(body: ruby.Node | null): boolean {
  const main = body instanceof ruby.BeginNode && !body.rescueClause ? body.statements : body;
  if (!body || !(main instanceof ruby.StatementsNode)) return false;
  const isYield = (node: ruby.Node): boolean =>
    node instanceof ruby.YieldNode ||
    (node instanceof ruby.LocalVariableWriteNode && node.value instanceof ruby.YieldNode) ||
    (node instanceof ruby.BeginNode && yieldsOnce(node));
  const statement = main.body.find(isYield);
  if (!statement) return false;
  let exceptions = 0;
  walk(body, (node) => {
    const returnsFirst = node instanceof ruby.ReturnNode && node.location.startOffset < statement.location.startOffset;
    if (returnsFirst || node instanceof ruby.YieldNode) exceptions++;
  });
  return exceptions === 1;
}

/** What the shape of a method's body shows that it does. */
export function bodyTraits({ body, parameters, name }: ruby.DefNode): Trait[] | undefined {
  const traits: Trait[] = [];
  if (body instanceof ruby.StatementsNode && body.location.length <= MAX_GUARD_LENGTH && name !== "initialize") {
    if (endsIn(body, isTest) || name.endsWith("?")) traits.push("tests");
    if (body.body.some((statement) => endsIn(statement, mayRaise))) traits.push("asserts");
  }
  if (!parameters?.block && yieldsOnce(body)) traits.push("yields-once", "keeps-self");
  return traits.length > 0 ? traits : undefined;
}
