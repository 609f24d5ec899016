import * as ruby from "../../frontend/ruby/nodes.js";
import { pathTo } from "../../frontend/ruby/walk.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { listOf } from "../messages.js";
import { alternatives } from "../relations/shape.js";

/** What a value that should have been ruled out may still be, worded for a message. */
export function unhandledPart(checker: Checker, node: ruby.Node, type: Type): string | undefined {
  if (!checker.isReporting || checker.flow.reach !== "live") return undefined;
  const left = alternatives(checker.environment, type).flatMap((member) => {
    if (member.kind === "untyped" || (member.kind === "nil" && member.implicit)) return [];
    const instances = member.kind === "instance" ? listedInstances(checker, member.name) : [];
    if (instances.length === 0) return [checker.show(member, true)];
    const tested = constantsTestedBefore(checker, node);
    return instances.filter((name) => !tested.has(name)).map((name) => `\`${name}\``);
  });
  return left.length > 0 ? listOf(left) : undefined;
}

/** A class with a private `new` has no instances but those in its own constants. */
function listedInstances({ environment }: Checker, name: string): string[] {
  if (environment.findMethod(name, "singleton", "new")?.method.visibility !== "private") return [];
  return environment.ownConstantNames(name).filter((constant) => {
    const type = environment.findConstantIn(name, constant)?.type;
    return type?.kind === "instance" && type.name === name;
  });
}

/** The constants in the tests of each `case` and `if` that the node is in. */
function constantsTestedBefore({ body }: Checker, node: ruby.Node): Set<string | null> {
  const tests = pathTo(body.root, node.location.startOffset).flatMap((outer): readonly ruby.Node[] => {
    if (outer instanceof ruby.CaseNode)
      return outer.conditions.flatMap((clause) => (clause instanceof ruby.WhenNode ? clause.conditions : []));
    const test = outer instanceof ruby.IfNode ? outer.predicate : undefined;
    return test instanceof ruby.CallNode && test.name === "==" ? (test.arguments_?.arguments_ ?? []) : [];
  });
  const constants = tests.filter(
    (each) => each instanceof ruby.ConstantReadNode || each instanceof ruby.ConstantPathNode,
  );
  return new Set(constants.map(({ name }) => name));
}
