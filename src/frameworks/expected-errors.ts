// A test may make a wrong call on purpose, to see that it raises.

import * as ruby from "../frontend/ruby/nodes.js";
import type { Code } from "../diagnostics/codes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { constantPath } from "../index/literal-nodes.js";

/** What Gloss reports of code that raises each of these. */
const CODES: ReadonlyMap<string, readonly Code[]> = new Map([
  ["ArgumentError", ["argument-count", "argument-type", "keyword", "unknown-attribute"]],
  ["TypeError", ["argument-type", "possibly-nil"]],
  ["NoMethodError", ["no-method", "possibly-nil", "visibility", "unlikely-method"]],
  ["NameError", ["no-method", "unknown-constant", "unlikely-method"]],
  ["FrozenError", ["frozen-mutation"]],
  ["ActiveModel::UnknownAttributeError", ["unknown-attribute"]],
  ["ActiveModel::MissingAttributeError", ["unknown-attribute"]],
  ["ActiveRecord::StatementInvalid", ["unknown-attribute"]],
  ["ActiveRecord::PreparedStatementInvalid", ["argument-count"]],
  ["ActiveRecord::AssociationNotFoundError", ["unknown-attribute"]],
  ["ActiveRecord::ConfigurationError", ["unknown-attribute"]],
  ["ActionController::UrlGenerationError", ["argument-count"]],
]);

/** Silences those reports in the block's last statement. The ones before it only prepare for that. */
export function expectErrors(file: ParsedFile, { block }: ruby.CallNode, classes: readonly ruby.Node[]): void {
  const codes = classes.flatMap((each) => CODES.get(constantPath(each)?.replace(/^::/, "") ?? "") ?? []);
  const body = block instanceof ruby.BlockNode ? block.body : null;
  const last = body instanceof ruby.StatementsNode ? body.body.at(-1) : undefined;
  if (!last || codes.length === 0) return;
  const covers = file.spanOf(last.location);
  file.annotations.ignores.push({ covers, comment: covers, codes, foreign: true });
}
