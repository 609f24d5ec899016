import { ATTRIBUTES_WITHOUT_VARIABLES } from "../../frameworks/facts.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { Checker } from "../checker.js";
import { isTested } from "../flow/repeated-tests.js";
import { suggestSpelling } from "../messages.js";
import { shapeOf } from "../relations/shape.js";

/** The names under which frameworks and their plug-ins keep things of their own. */
const RESERVED = /^@(_|current_)/;

/** For a variable that `method` is called on, in a framework's class. A plug-in may assign it, so this only warns. */
export function reportUnlikelyVariable(checker: Checker, node: ruby.InstanceVariableReadNode, method: string): void {
  const { environment, body } = checker;
  const { name, location } = node;
  const shape = body.selfIsCertain && body.root instanceof ruby.DefNode ? shapeOf(environment, body.self) : undefined;
  if (shape?.side !== "instance" || RESERVED.test(name) || environment.findVariable(shape.name, shape.side, name))
    return;
  const attributes = environment.frameworkFact(shape.name, ATTRIBUTES_WITHOUT_VARIABLES);
  if (!Array.isArray(attributes)) return;
  const reader = name.slice(1);
  const isAttribute = attributes.includes(reader);
  const hasAccessor = ["", "=", "?"].some((ending) => environment.findMethod(shape.name, shape.side, reader + ending));
  if ((hasAccessor && !isAttribute) || !environment.isUnassigned(shape.name, shape.side, name, true)) return;
  const { start } = checker.file.spanOf(location);
  if (isTested(body.root, [name]) || checker.diagnostics.some(({ span }) => span.start === start)) return;
  const assigned = environment
    .ancestry(shape.name, shape.side)
    .chain.flatMap((each) => environment.ownVariableNames(each.name, each.side));
  const suggestion = suggestSpelling(checker, location, name, isAttribute ? [reader] : assigned);
  const message = `nothing that Gloss can see assigns \`${name}\`, and nil has no method \`${method}\`${suggestion.clause}`;
  checker.report(location, "unlikely-variable", message, suggestion);
}
