import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Checker } from "../checker.js";
import { receiverLabel } from "./probes.js";

/** Whether the code here has asked if this constant or method exists, and so expects that it may not. */
export function isProbed(checker: Checker, name: string, at: ByteRange, receiver?: ruby.Node | null): boolean {
  const { survey, body } = checker;
  const label = receiver === undefined ? undefined : (receiverLabel(receiver) ?? "");
  // The first answer is recorded for a `def` that is checked alone, so that an edit to a probe elsewhere reaches it.
  const isNear = body.root instanceof ruby.DefNode ? survey.probesAround(body.root.name, name).length > 0 : true;
  return isNear && survey.probesAt(body.root, at.startOffset, name, label) && checker.allows("probed-name");
}
