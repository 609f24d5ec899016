import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isConstantNode, literalName, unwrapped } from "../../frontend/ruby/parts.js";
import { childrenOf, endOf, walk } from "../../frontend/ruby/walk.js";
import { constantPath } from "../../index/literal-nodes.js";

/** A stretch of code that runs only after asking whether a constant or method exists, or that rescues its absence. */
export interface Probe {
  readonly name: string;
  /** The constant, instance variable or `self` that `respond_to?` was asked of. Without one, any receiver is meant. */
  readonly receiver?: string;
  readonly start: number;
  readonly end: number;
}

const PROBING_METHODS = new Set(["const_defined?", "method_defined?", "private_method_defined?", "respond_to?"]);
const PROBING_ERRORS = new Set(["NameError", "NoMethodError"]);
/** A file without any of these words has no probe, which is much quicker to see in its text than in its tree. */
const PROBING_WORD = /defined\?|respond_to\?|rescue/;

type Asked = Pick<Probe, "name" | "receiver">;

export function receiverLabel(node: ruby.Node | null): string | undefined {
  if (node === null || node instanceof ruby.SelfNode) return "self";
  if (node instanceof ruby.InstanceVariableReadNode) return node.name;
  return isConstantNode(node) ? (node.name ?? undefined) : undefined;
}

function namesIn(root: ruby.Node): Asked[] {
  const names: Asked[] = [];
  walk(root, (node) => {
    const isName = isConstantNode(node) || node instanceof ruby.CallNode;
    if (isName && node.name) names.push({ name: node.name });
    if (node instanceof ruby.SuperNode || node instanceof ruby.ForwardingSuperNode) names.push({ name: "super" });
  });
  return names;
}

function askedBy(node: ruby.Node): Asked[] {
  if (node instanceof ruby.DefinedNode) return namesIn(node.value);
  const name =
    node instanceof ruby.CallNode && PROBING_METHODS.has(node.name) ? literalName(argumentNodes(node)[0]) : undefined;
  if (name === undefined || !(node instanceof ruby.CallNode)) return [];
  if (node.name !== "respond_to?") return [{ name }];
  // Narrowing deals with a local.
  return node.receiver instanceof ruby.LocalVariableReadNode ? [] : [{ name, receiver: receiverLabel(node.receiver) }];
}

/** Only `NameError` covers a missing constant. */
function isRescued({ name }: Asked, node: ruby.Node): boolean {
  if (!/^[A-Z]/.test(name) || !(node instanceof ruby.BeginNode)) return true;
  for (let clause = node.rescueClause; clause; clause = clause.subsequent)
    if (clause.exceptions.some((error) => constantPath(error) === "NameError")) return true;
  return false;
}

/** The branch that runs when a probe fails, if it is one call and so cannot have supplied the name first. */
function failedBranch(node: ruby.Node): { test: ruby.Node; branch: ruby.Node } | undefined {
  if (!(node instanceof ruby.IfNode || node instanceof ruby.UnlessNode)) return undefined;
  const otherwise = node instanceof ruby.UnlessNode ? node : node.subsequent;
  const [branch, more] =
    ((otherwise instanceof ruby.UnlessNode || otherwise instanceof ruby.ElseNode) && otherwise.statements?.body) || [];
  const isPlain = branch instanceof ruby.ConstantReadNode || (branch instanceof ruby.CallNode && !branch.block);
  return isPlain && !more ? { test: unwrapped(node.predicate), branch } : undefined;
}

function rescuedCode(node: ruby.Node): ruby.Node | null {
  if (node instanceof ruby.RescueModifierNode) return node.expression instanceof ruby.CallNode ? null : node.expression;
  if (!(node instanceof ruby.BeginNode)) return null;
  for (let clause = node.rescueClause; clause; clause = clause.subsequent) {
    if (clause.exceptions.some((error) => error instanceof ruby.ConstantReadNode && PROBING_ERRORS.has(error.name)))
      return node.statements;
  }
  return null;
}

/** `use if probe` guards only itself. Other forms may leave, or supply what is missing, and so guard what follows. */
function guardsOnlyItself(statement: ruby.Node): boolean {
  const test =
    statement instanceof ruby.IfNode
      ? !statement.subsequent && statement.predicate
      : statement instanceof ruby.AndNode && statement.left;
  let isPlain = Boolean(test);
  if (test)
    walk(test, (node) => void (isPlain &&= !(node instanceof ruby.CallNode && /^(!|[!=]=|nil\?)$/.test(node.name))));
  return isPlain;
}

interface Visit {
  readonly node: ruby.Node;
  /** The `def`, module or program around it, and the statement of that body that holds it. */
  readonly scope: ruby.Node;
  readonly statement: ruby.Node;
  /** The method, constant or variable that keeps the answer, so that using it is asking again. */
  readonly keeper?: string;
}

function isScope(node: ruby.Node): boolean {
  return (
    node instanceof ruby.DefNode ||
    node instanceof ruby.ClassNode ||
    node instanceof ruby.ModuleNode ||
    node instanceof ruby.SingletonClassNode
  );
}

function keeperOf(node: ruby.Node): string | undefined {
  const isWrite =
    node instanceof ruby.ConstantWriteNode ||
    node instanceof ruby.InstanceVariableWriteNode ||
    node instanceof ruby.ClassVariableWriteNode;
  return isWrite || node instanceof ruby.DefNode ? node.name : undefined;
}

/** Visits the nodes of a file, but none inside a method whose text fails the test. */
function visitNodes(file: ParsedFile, mayMatter: (text: string) => boolean, onVisit: (visit: Visit) => void): void {
  const { program } = file;
  const pending: Visit[] = [{ node: program, scope: program, statement: program }];
  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    const { node } = visit;
    // The heredoc of a method without `end` lies outside its text.
    const span = node instanceof ruby.DefNode && node.endKeywordLoc ? file.spanOf(node.location) : undefined;
    const text = span && file.text.slice(span.start, span.end);
    // Where a macro fills in a value, the text does not show all the words.
    if (text !== undefined && !mayMatter(text) && !text.includes("{{")) continue;
    onVisit(visit);
    const scope = isScope(node) ? node : visit.scope;
    const isBody = node instanceof ruby.StatementsNode && visit.statement === scope;
    const keeper = keeperOf(node) ?? visit.keeper;
    for (const child of childrenOf(node))
      pending.push({ node: child, scope, keeper, statement: isBody ? child : scope === node ? node : visit.statement });
  }
}

export function findProbes(file: ParsedFile): Probe[] {
  if (!PROBING_WORD.test(file.ruby)) return [];
  const probes: Probe[] = [];
  const kept = new Map<string, Asked[]>();
  const failing = new Map<ruby.Node, ruby.Node>();
  const cover = (asked: readonly Asked[], { node, scope, statement }: Visit): void => {
    const start = statement.location.startOffset;
    const end = endOf((guardsOnlyItself(statement) ? statement : scope).location);
    // Of `defined?(A::B)`, only `B` is then known to be missing.
    const gap = asked.length === 1 ? failing.get(node)?.location : undefined;
    for (const each of asked) {
      probes.push({ ...each, start, end: gap?.startOffset ?? end });
      if (gap) probes.push({ ...each, start: endOf(gap), end });
    }
  };
  const search = (mayMatter: (text: string) => boolean, onVisit: (visit: Visit) => void): void =>
    visitNodes(file, mayMatter, (visit) => {
      const failed = failedBranch(visit.node);
      if (failed) failing.set(failed.test, failed.branch);
      onVisit(visit);
    });
  search(
    (text) => PROBING_WORD.test(text),
    (visit) => {
      const { node, keeper } = visit;
      const asked = askedBy(node);
      if (asked.length > 0) cover(asked, visit);
      if (asked.length > 0 && keeper !== undefined) kept.set(keeper, [...(kept.get(keeper) ?? []), ...asked]);
      const rescued = rescuedCode(node);
      if (rescued)
        for (const each of namesIn(rescued).filter((one) => isRescued(one, node)))
          probes.push({ ...each, start: rescued.location.startOffset, end: endOf(rescued.location) });
    },
  );
  const keepers = [...kept.keys()].map((name) => name.replace(/=$/, ""));
  if (keepers.length > 0)
    search(
      (text) => keepers.some((name) => text.includes(name) || !/\w/.test(name)),
      (visit) => {
        const { node } = visit;
        const asked = "name" in node && keeperOf(node) === undefined ? kept.get(String(node.name)) : undefined;
        if (asked) cover(asked, visit);
      },
    );
  return probes;
}
