import type { LocalDeclaration } from "../../frontend/ruby/annotations.js";
import type * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { NIL } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { rangeBetween } from "../syntax.js";

export function checkStatements(checker: Checker, statements: readonly ruby.Node[]): Type {
  let type = NIL;
  let hasExited = checker.flow.reach === "exited";
  for (const statement of statements) {
    checker.survey.localsDeclaredAt(statement)?.forEach((declaration) => declareLocal(checker, declaration));
    if (checker.flow.reach === "exited") {
      const range = rangeBetween(statement.location, (statements.at(-1) ?? statement).location);
      if (!hasExited) checker.report(range, "unreachable", "this code is never reached");
      // It is still checked, as code that does not count.
      checker.flow.reach = "ruledOut";
      hasExited = true;
    }
    type = checker.typeOf(statement);
    checker.recorder?.pass(endOf(statement.location), checker.body, checker.flow);
  }
  if (hasExited) checker.flow.reach = "exited";
  return type;
}

function declareLocal(checker: Checker, { at, name, type: syntax }: LocalDeclaration): void {
  const type = checker.resolve(syntax);
  if (name === "self") {
    checker.body = { ...checker.body, self: type, selfIsCertain: true };
    return;
  }
  const { locals } = checker.body;
  locals.declare(name, at, { type, span: syntax.span });
  const key = locals.ownerOf(name)?.key(name);
  if (key !== undefined && checker.flow.locals.has(key)) checker.flow.locals.set(key, type);
}
