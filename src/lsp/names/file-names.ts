import type { Scope } from "../../resolve/environment.js";
import type { Occurrence } from "./entity.js";
import type { TypeName } from "./type-names.js";

/** The names in one source or signature file. */
export interface FileNames {
  readonly occurrences: readonly Occurrence[];
  /** Known or not, each with the scope that it is looked up in. */
  readonly typeNames: readonly (TypeName & { readonly scope: Scope })[];
}
