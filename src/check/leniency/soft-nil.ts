import { IMPLICIT_NIL, NIL } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { allows, type LeniencyName } from "./table.js";

/** A nil that only `strict` asks to be handled, by a rule that holds up to `default`. */
export function softNil(rule: LeniencyName): Type {
  return allows(rule) ? IMPLICIT_NIL : NIL;
}
