import * as ruby from "../../frontend/ruby/nodes.js";
import { NIL, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { extendLocal } from "../calls/call.js";
import type { Checker } from "../checker.js";
import { definedConstant } from "../expressions/constants.js";
import { LocalScope } from "../flow/local-scope.js";
import { withoutSelfVariable } from "../relations/shape.js";
import { checkImplemented } from "./conformance.js";
import { selfOf } from "./self.js";

export type ModuleBody = ruby.ClassNode | ruby.ModuleNode | ruby.SingletonClassNode;

export function insideModule<Result>(checker: Checker, node: ModuleBody, check: () => Result): Result {
  const { environment } = checker;
  const info = environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset });
  // A body runs once, for this very module.
  const self = info ? withoutSelfVariable(selfOf(environment, info)) : UNTYPED;
  return checker.inside({ node, self, info, locals: new LocalScope(node.locals) }, () => {
    checker.recorder?.pass(node.location.startOffset, checker.body, checker.flow);
    return check();
  });
}

export function checkModule(checker: Checker, node: ModuleBody): Type {
  if (node instanceof ruby.SingletonClassNode) {
    checker.typeOf(node.expression);
    extendLocal(checker, node.expression);
  } else if (checker.isReporting) {
    const path = node.constantPath;
    const value =
      path instanceof ruby.ConstantPathNode || path instanceof ruby.ConstantReadNode
        ? definedConstant(checker, path)
        : undefined;
    const range = path instanceof ruby.ConstantPathNode ? path.nameLoc : path.location;
    if (value) checker.recorder?.name(range, { kind: "constant", value }, value.type ?? UNTYPED, true);
    if (node instanceof ruby.ClassNode) {
      checker.typeOf(node.superclass);
      if (value?.type?.kind === "singleton") checkImplemented(checker, node, value.type.name);
    }
  }
  if (checker.isReporting) insideModule(checker, node, () => checker.typeOf(node.body));
  return node.body ? UNTYPED : NIL;
}
