import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { assertNotNil, narrowToAsserted, withoutNil } from "./checked-assertions.js";
import { expectType } from "./expectations.js";
import { unhandledPart } from "./unhandled.js";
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
  if (!assertion.type) return assertion.mode ? withoutNil(checker, type) : assertNotNil(checker, node, type);
  const asserted = checker.resolve(assertion.type);
  // `(value : bot)!` always raises, so it claims that no value gets there.
  const mode = assertion.checked && asserted.kind === "bot" ? "verify" : assertion.mode;
  if (mode === "verify") verify(checker, node, type, asserted);
  if (mode) return asserted;
  const { environment } = checker;
  if (!overlaps(environment, type, asserted) && !overlaps(environment, asserted, type)) {
    checker.report(
      location,
      "assertion",
      `this is ${checker.show(type)}, which can never be ${checker.show(asserted)}`,
    );
  } else if (assertion.checked) narrowToAsserted(checker, node, asserted);
  return asserted;
}

function verify(checker: Checker, node: ruby.Node, type: Type, wanted: Type): void {
  if (wanted.kind !== "bot") {
    expectType(checker, node.location, type, { type: wanted, code: "assertion", lead: "this must be", notes: [] });
    return;
  }
  const left = unhandledPart(checker, type);
  if (left) checker.report(node.location, "non-exhaustive", `this should never be reached, but ${left} is not handled`);
}
