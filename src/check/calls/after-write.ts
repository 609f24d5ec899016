import type * as ruby from "../../frontend/ruby/nodes.js";
import { BOT } from "../../types/construct.js";
import { hasPresentReader } from "../../types/present-readers.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { assignedPart } from "../expressions/variables.js";
import { isNilOrFlag, memberKey, reassign, variableKey } from "../flow/references.js";
import { hasUntyped } from "../relations/alternatives.js";
import { isSubtype } from "../relations/subtype.js";
import { hardenNil, hasExplicitNil } from "../relations/widen.js";
import type { Call } from "./arguments.js";

/** Records what a reader gives once its writer has been called with a value. */
export function afterWrite(
  checker: Checker,
  reader: Call,
  indexes: readonly ruby.Node[],
  value: Type,
  quietResult: (checker: Checker, call: Call) => Type,
): Type {
  const key = memberKey(checker, reader.receiverNode ?? null, reader.name, indexes);
  if (key === undefined) return value;
  const read = (): Type => quietResult(checker, { ...reader, receiverNode: reader.receiverNode && undefined });
  if (hasExplicitNil(value) && hasPresentReader(reader.receiver, reader.name)) {
    reassign(checker, key, hardenNil(read()));
    return value;
  }
  if (reader.receiverNode === null) reassign(checker, variableKey(`@${reader.name}`), undefined);
  const declared = isNilOrFlag(value) ? BOT : read();
  // A writer may convert what it is given.
  const isKept = declared.kind !== "bot" && !hasUntyped(declared) && isSubtype(checker.environment, value, declared);
  const type = isKept ? assignedPart(checker, declared, value) : undefined;
  reassign(checker, key, type);
  return type ?? value;
}
