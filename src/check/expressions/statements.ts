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
    declareLocalsAt(checker, statement);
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

export function declareLocalsAt(checker: Checker, statement: ruby.Node): void {
  if (checker.file.annotations.locals.length === 0) return;
  checker.survey.localsDeclaredAt(statement)?.forEach((declaration) => declareLocal(checker, declaration));
}

function declareLocal(checker: Checker, { at, until, name, type: syntax }: LocalDeclaration): void {
  const type = checker.resolve(syntax);
  if (name === "self") {
    checker.body = { ...checker.body, self: type, selfIsCertain: true };
    return;
  }
  const { locals } = checker.body;
  locals.declare(name, at, { type, span: syntax.span, until });
  const key = locals.ownerOf(name)?.key(name);
  if (key !== undefined && checker.flow.locals.has(key)) checker.flow.locals.set(key, type);
}

/** The type that `# @type const` gives a constant here. */
export function declaredConstant({ file, body }: Checker, { location }: ruby.Node): Type | undefined {
  if (file.annotations.locals.length === 0) return undefined;
  const { start, end } = file.spanOf(location);
  return body.locals.declaredAt(file.text.slice(start, end), location.startOffset)?.type;
}
