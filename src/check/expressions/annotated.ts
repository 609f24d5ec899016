import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { assertNotNil } from "./not-nil.js";
import { overlaps } from "../relations/subtype.js";

/** Applies what is written on an expression itself: an assertion, or `reveal_type`. */
export function applyAnnotations(checker: Checker, node: ruby.Node, type: Type): Type {
  const { assertions, reveals } = checker.file.annotations;
  if (assertions.size === 0 && reveals.size === 0) return type;
  const { location } = node;
  if (node instanceof ruby.ParenthesesNode && reveals.has(location.startOffset)) {
    checker.report(location, "revealed-type", `the type is ${checker.show(type)}`);
  }
  const assertion = node instanceof ruby.StatementsNode ? undefined : assertions.get(endOf(location));
  if (assertion?.start !== location.startOffset) return type;
  if (!assertion.type) return assertNotNil(checker, node, type);
  const asserted = checker.resolve(assertion.type);
  const { environment } = checker;
  if (!overlaps(environment, type, asserted) && !overlaps(environment, asserted, type)) {
    checker.report(
      location,
      "assertion",
      `this is ${checker.show(type)}, which can never be ${checker.show(asserted)}`,
    );
  }
  return asserted;
}
