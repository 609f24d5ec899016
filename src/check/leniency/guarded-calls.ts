// Where a file calls its own methods, and which readers of `self` it has found present by then. Only syntax is read.

import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, isOnSelf, literalName, statementsOfLambda, unwrapped } from "../../frontend/ruby/parts.js";
import { childrenOf, walkOwnCode } from "../../frontend/ruby/walk.js";
import { option } from "../../index/literal-nodes.js";
import { pushTo } from "../../source/maps.js";
import { isNegation } from "../syntax.js";

/** One call of a method on `self`, or one symbol that names the method. */
export interface GuardedCall {
  /** The method that it stands in. */
  readonly caller?: string;
  /** A class body names it, as in `after_save :notify`. */
  readonly isCallback: boolean;
  /** Chains of readers that are true or present there, such as `order.user` or `paid?`. */
  readonly present: readonly string[];
}

/** Longer chains of readers and conditions are not followed. */
const MAX_DEPTH = 8;
/** Only the latest tests are kept, so that a long method costs no more than its length. */
const MAX_PRESENT = 24;
const VISIBILITY = /^(private|protected|public)$/;
const CALLBACK = /^(validate$|(before|around|after)_)/;
const EXITS = /^(raise|fail|throw|abort|exit)$/;

/** The readers from `self` to a value, joined by dots. An instance variable counts as its reader. */
export function readerChain(node: ruby.Node | null, depth = 0): string | undefined {
  if (node instanceof ruby.InstanceVariableReadNode) return node.name.slice(1);
  if (!(node instanceof ruby.CallNode) || node.arguments_ || node.block || depth > MAX_DEPTH) return undefined;
  if (isOnSelf(node)) return node.name;
  const receiver = readerChain(node.receiver, depth + 1);
  return receiver && `${receiver}.${node.name}`;
}

/** The readers of `self` that some code may give another value: by a writer, a variable, or a keyword that is nil. */
export function assignedReaders(code: ruby.Node): Set<string | undefined> {
  const readers = new Set<string | undefined>();
  walkOwnCode(code, (node) => {
    if (node instanceof ruby.InstanceVariableWriteNode) readers.add(node.name.slice(1));
    else if (node instanceof ruby.AssocNode && node.value instanceof ruby.NilNode) readers.add(literalName(node.key));
    else if (node instanceof ruby.CallNode && node.isAttributeWrite() && isOnSelf(node))
      readers.add(node.name.slice(0, -1));
  });
  return readers;
}

function presentIf(result: boolean, condition: ruby.Node, depth = 0): string[] {
  const node = unwrapped(condition);
  const inPart = (part: ruby.Node, partResult: boolean): string[] =>
    depth < MAX_DEPTH ? presentIf(partResult, part, depth + 1) : [];
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode)
    return result === node instanceof ruby.AndNode
      ? [node.left, node.right].flatMap((side) => inPart(side, result))
      : [];
  const chain = result ? readerChain(node) : undefined;
  const own = chain === undefined ? [] : [chain];
  if (!(node instanceof ruby.CallNode) || !node.receiver) return own;
  if (isNegation(node)) return inPart(node.receiver, !result);
  const showsReceiver = result
    ? node.isSafeNavigation() || node.name === "present?"
    : !node.isSafeNavigation() && (node.name === "nil?" || node.name === "blank?");
  return showsReceiver ? [...own, ...inPart(node.receiver, true)] : own;
}

function exits(branch: ruby.Node | null): boolean {
  const last = branch instanceof ruby.StatementsNode ? branch.body.at(-1) : branch;
  if (last instanceof ruby.CallNode) return last.receiver === null && EXITS.test(last.name);
  return last instanceof ruby.ReturnNode || last instanceof ruby.NextNode || last instanceof ruby.BreakNode;
}

/** A condition, with the code that runs when it has the result `runsIf`, and any that runs otherwise. */
function choiceOf(
  node: ruby.Node,
): { test: ruby.Node; runsIf: boolean; branch: ruby.Node | null; otherwise?: ruby.Node | null } | undefined {
  if (node instanceof ruby.IfNode)
    return { test: node.predicate, runsIf: true, branch: node.statements, otherwise: node.subsequent };
  if (node instanceof ruby.UnlessNode)
    return { test: node.predicate, runsIf: false, branch: node.statements, otherwise: node.elseClause };
  if (node instanceof ruby.AndNode || node instanceof ruby.OrNode)
    return { test: node.left, runsIf: node instanceof ruby.AndNode, branch: node.right };
  return undefined;
}

function presentAfter(statement: ruby.Node, earlier: readonly string[]): readonly string[] {
  const assigned = earlier.length > 0 ? assignedReaders(statement) : undefined;
  const before = assigned?.size ? earlier.filter((chain) => !assigned.has(chain.split(/[.?]/, 1)[0])) : earlier;
  const choice = choiceOf(statement);
  if (choice) return exits(choice.branch) ? joined(before, presentIf(!choice.runsIf, choice.test)) : before;
  // `need_user!` may be a guard.
  const chain = readerChain(statement);
  return chain?.endsWith("!") ? joined(before, [chain]) : before;
}

function joined(earlier: readonly string[], later: readonly string[]): readonly string[] {
  return later.length === 0 ? earlier : [...earlier, ...later].slice(-MAX_PRESENT);
}

/** What the `if:` and `unless:` of a call such as `after_save` make sure of. */
function presentByOptions(args: readonly ruby.Node[]): string[] {
  const shownBy = (result: boolean, condition: ruby.Node | undefined): string[] => {
    if (condition instanceof ruby.ArrayNode) return condition.elements.flatMap((each) => shownBy(result, each));
    if (condition instanceof ruby.SymbolNode) return result ? [condition.unescaped.value] : [];
    const last = statementsOfLambda(condition)?.body.at(-1);
    return last ? presentIf(result, last) : [];
  };
  return [...shownBy(true, option(args, "if")), ...shownBy(false, option(args, "unless"))];
}

/** By the name of the method that is called. */
export function findGuardedCalls(program: ruby.Node): Map<string, GuardedCall[]> {
  const calls = new Map<string, GuardedCall[]>();
  const accountedFor = new Set<ruby.Node>();
  const pending: { node: ruby.Node; caller?: string; present: readonly string[] }[] = [{ node: program, present: [] }];
  for (let item = pending.pop(); item; item = pending.pop()) {
    const { node, caller, present } = item;
    const visit = (child: ruby.Node | null | undefined, known = present): void =>
      void (child && pending.push({ node: child, caller, present: known }));
    const choice = choiceOf(node);
    if (node instanceof ruby.DefNode) {
      for (const child of childrenOf(node)) pending.push({ node: child, caller: node.name, present: [] });
    } else if (node instanceof ruby.StatementsNode) {
      let known = present;
      for (const statement of node.body) {
        visit(statement, known);
        known = presentAfter(statement, known);
      }
    } else if (choice) {
      visit(choice.test);
      visit(choice.branch, joined(present, presentIf(choice.runsIf, choice.test)));
      visit(choice.otherwise, joined(present, presentIf(!choice.runsIf, choice.test)));
    } else if (node instanceof ruby.SymbolNode) {
      if (!accountedFor.has(node)) pushTo(calls, node.unescaped.value, { caller, isCallback: false, present: [] });
    } else {
      for (const child of childrenOf(node)) visit(child);
      if (!(node instanceof ruby.CallNode) || !isOnSelf(node)) continue;
      pushTo(calls, node.name, { caller, isCallback: false, present });
      const isCallback = CALLBACK.test(node.name);
      const args = caller === undefined && (isCallback || VISIBILITY.test(node.name)) ? argumentNodes(node) : [];
      const byOptions = isCallback ? presentByOptions(args) : [];
      for (const symbol of args.filter((each) => each instanceof ruby.SymbolNode)) {
        accountedFor.add(symbol);
        if (isCallback) pushTo(calls, symbol.unescaped.value, { isCallback, present: byOptions });
      }
    }
  }
  return calls;
}
