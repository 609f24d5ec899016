import type { Assumption } from "../../frameworks/framework.js";
import { assumptionOf } from "../../frameworks/index.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { assumeOfArgument } from "../guards/apply.js";
import { caseTest, type Filter, IS_NIL, TRUTHY } from "../relations/filters.js";
import { instanceOf } from "../relations/shape.js";

/** A test goes on past an assertion only if it holds. Gives the call's type, where the assertion tells more of that. */
export function applyAssumption(checker: Checker, node: ruby.CallNode, type: Type): Type {
  const assumption = assumptionOf(node);
  if (!assumption) return type;
  if (assumption.kind !== "gives") {
    assumeOfArgument(checker, checker.flow, assumption.subject, filterOf(checker, assumption));
    return type;
  }
  // A message may follow the classes.
  const classes = assumption.classes
    .filter((each) => !(each instanceof ruby.StringNode))
    .map((each) => checker.typeSeen(each));
  const areKnown = classes.length > 0 && classes.every(({ kind }) => kind === "singleton");
  return areKnown && type.kind === "untyped"
    ? checker.join(classes.map((each) => instanceOf(checker.environment, each)))
    : type;
}

function filterOf(checker: Checker, assumption: Exclude<Assumption, { kind: "gives" }>): Filter {
  if (assumption.kind === "matches") return caseTest(checker.environment, checker.typeSeen(assumption.pattern)).passed;
  return { truthy: TRUTHY.passed, falsy: TRUTHY.failed, notNil: IS_NIL.failed }[assumption.kind];
}
