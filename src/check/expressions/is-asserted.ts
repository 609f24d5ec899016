import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import type { Checker } from "../checker.js";

export function isAsserted({ file }: Checker, { location }: ruby.Node): boolean {
  return file.annotations.assertions.get(endOf(location))?.start === location.startOffset;
}
