import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { Checker } from "../checker.js";
import { receiverLabel } from "./probes.js";

/** Whether the code here has asked if this constant or method exists, and so expects that it may not. */
export function isProbed(checker: Checker, name: string, at: ByteRange, receiver?: ruby.Node | null): boolean {
  const { survey } = checker;
  const { root } = checker.body;
  const label = receiver === undefined ? undefined : (receiverLabel(receiver) ?? "");
  // The first answer is recorded, so that an edit to a probe in another part of the file leads to another check.
  const isNear = root instanceof ruby.DefNode ? survey.probesAround(root.name, name).length > 0 : survey.hasProbe(name);
  if (isNear && !(root instanceof ruby.DefNode)) checker.willReadWholeFile();
  return isNear && survey.probesAt(root, at.startOffset, name, label) && checker.allows("probed-name");
}
