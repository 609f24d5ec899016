import * as ruby from "../../frontend/ruby/nodes.js";
import { walkOwnCode } from "../../frontend/ruby/walk.js";

/** For each body, in how many conditions each name stands. */
const counts = new WeakMap<ruby.Node, ReadonlyMap<string, number>>();

function namesIn(condition: ruby.Node, withReaders = false): Set<string> {
  const names = new Set<string>();
  walkOwnCode(condition, (node) => {
    const isValue = withReaders || !(node instanceof ruby.CallNode) || node.receiver === null;
    if (isValue && "name" in node && typeof node.name === "string") names.add(node.name);
  });
  return names;
}

function conditionOf(node: ruby.Node): ruby.Node | null {
  if (node instanceof ruby.StatementsNode)
    return node.body.findLast((each) => each instanceof ruby.AndNode || each instanceof ruby.OrNode) ?? null;
  return "predicate" in node ? node.predicate : null;
}

/** Whether another condition in the body is about something that this one is about. */
export function isTestedAgain(body: ruby.Node, condition: ruby.Node): boolean {
  let known = counts.get(body);
  if (!known) {
    const found = new Map<string, number>();
    walkOwnCode(body, (node) => {
      const test = conditionOf(node);
      for (const name of test ? namesIn(test) : []) found.set(name, (found.get(name) ?? 0) + 1);
    });
    counts.set(body, (known = found));
  }
  return [...namesIn(condition)].some((name) => (known.get(name) ?? 0) > 1);
}

/** Whether any condition in the body is about one of these names. `withReaders` counts the methods of other objects. */
export function isTested(body: ruby.Node, names: readonly string[], withReaders = false): boolean {
  let found = false;
  walkOwnCode(body, (node) => {
    const test = node instanceof ruby.AndNode || node instanceof ruby.OrNode ? node.left : conditionOf(node);
    const tested = test && namesIn(test, withReaders);
    found ||= tested !== null && names.some((name) => tested.has(name));
    return !found;
  });
  return found;
}
