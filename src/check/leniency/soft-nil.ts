import { IMPLICIT_NIL, NIL } from "../../types/construct.js";
import { hasPresentReader } from "../../types/present-readers.js";
import type { Type } from "../../types/type.js";
import { softenNil } from "../relations/widen.js";
import { allows, type LeniencyName } from "./table.js";

/** A nil that only `strict` asks to be handled, by a rule that holds up to `default`. */
export function softNil(rule: LeniencyName): Type {
  return allows(rule) ? IMPLICIT_NIL : NIL;
}

/** A reader's result, whose nil only `strict` reports if the object was picked out or made with a value for it. */
export function unlessPickedFor(receiver: Type, reader: string, result: Type): Type {
  return hasPresentReader(receiver, reader) && allows("picked-for-a-reader") ? softenNil(result) : result;
}
