import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { ValueInfo } from "../../resolve/environment.js";
import { lastSegment } from "../../resolve/names.js";
import { deprecationMessage } from "../../signatures/deprecation.js";
import type { Checker } from "../checker.js";
import { declaredHere } from "../messages.js";

/** Reports the use of a constant that is deprecated, or private and named with `::`. */
export function checkConstantUse(checker: Checker, node: ruby.Node, range: ByteRange, info: ValueInfo): void {
  const label = `\`${info.name}\``;
  const isOwnBody = (name: string): boolean => name === info.name;
  if (info.deprecated !== undefined && !checker.body.scope.nesting.some(isOwnBody))
    checker.report(range, "deprecated", deprecationMessage(label, info.deprecated));
  if (!info.private || !(node instanceof ruby.ConstantPathNode)) return;
  const message = `${label} is a private constant, so it can be named only as \`${lastSegment(info.name)}\`, inside \`${info.owner}\``;
  checker.report(range, "visibility", message, { notes: declaredHere(label, info) });
}
