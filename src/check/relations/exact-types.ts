import type { MethodInfo, ModuleInfo } from "../../resolve/environment.js";

/** A library's signatures may say less than its code does, unless Gloss exported them from code that it had checked. */
export function hasExactTypes(info: ModuleInfo | MethodInfo | undefined): boolean {
  return info?.origin === "project" || info?.isExported === true;
}
