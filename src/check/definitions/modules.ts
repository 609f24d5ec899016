import * as ruby from "../../frontend/ruby/nodes.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { NIL, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { extendLocal } from "../calls/extension.js";
import type { Checker } from "../checker.js";
import { definedConstant } from "../expressions/constants.js";
import { LocalScope } from "../flow/local-scope.js";
import { withoutSelfVariable } from "../relations/shape.js";
import { checkImplemented } from "./abstract-methods.js";
import { checkReaderOverrides } from "./conformance.js";
import { checkInterfaces, checkMixins } from "./mixins.js";
import { checkSealedAncestors } from "./sealed-ancestors.js";
import { selfOf } from "./self.js";
import { reportNeverAssigned } from "../expressions/unset-variables.js";

export type ModuleBodyNode = ruby.ClassNode | ruby.ModuleNode | ruby.SingletonClassNode;

export function insideModule<Result>(checker: Checker, node: ModuleBodyNode, check: () => Result): Result {
  const { environment } = checker;
  const info = environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset });
  // A body runs once, for this very module.
  const self = info ? withoutSelfVariable(selfOf(environment, info)) : UNTYPED;
  return checker.inside({ node, self, info, locals: new LocalScope(node.locals) }, () => {
    checker.recorder?.pass(node.location.startOffset, checker.body, checker.flow);
    return check();
  });
}

export function checkModule(checker: Checker, node: ModuleBodyNode): Type {
  let name: string | undefined;
  if (node instanceof ruby.SingletonClassNode) {
    checker.typeOf(node.expression);
    extendLocal(checker, node.expression);
  } else if (checker.isReporting) {
    const path = node.constantPath;
    const value = isConstantNode(path) ? definedConstant(checker, path) : undefined;
    const range = path instanceof ruby.ConstantPathNode ? path.nameLoc : path.location;
    if (value) checker.recorder?.name(range, { kind: "constant", value }, value.type ?? UNTYPED, true);
    if (node instanceof ruby.ClassNode) checker.typeOf(node.superclass);
    // The checks of a module as a whole find only errors, and a walk for an editor's facts does not use those.
    name = value?.type?.kind === "singleton" && !checker.recorder ? value.type.name : undefined;
    if (name !== undefined) {
      checkObligations(checker, node, name);
      checkSealedAncestors(checker, name, path.location);
      if (node instanceof ruby.ClassNode) {
        reportNeverAssigned(checker, node, name);
        checkReaderOverrides(checker, node, name);
      }
    }
  }
  if (checker.isReporting) insideModule(checker, node, () => checker.typeOf(node.body));
  if (name !== undefined && !(node instanceof ruby.SingletonClassNode)) checkMixins(checker, node, name);
  return node.body ? UNTYPED : NIL;
}

/** A module that is reopened is checked as a whole only where it is first written. */
function checkObligations(checker: Checker, node: ruby.ClassNode | ruby.ModuleNode, name: string): void {
  checkInterfaces(checker, node, name);
  const { start, end } = checker.file.spanOf(node.constantPath.location);
  const { place } = checker.environment.module(name) ?? {};
  if (place?.file !== checker.file.path || place.span.start < start || place.span.start > end) return;
  if (node instanceof ruby.ClassNode) checkImplemented(checker, node, name);
}
