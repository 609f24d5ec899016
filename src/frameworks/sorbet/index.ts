import { createBuiltinSet } from "../../signatures/builtin/builtin-set.js";
import type { Inventory } from "../../signatures/signature-set.js";
import type { Framework } from "../framework.js";
import { LOCK_FILE_NAME, lockedGems } from "../lock-file.js";
import { readSorbet } from "./annotate.js";
import { declareSorbet } from "./declare.js";
import { SORBET_IDIOMS } from "./idioms.js";
import { rulesFromSigil } from "./sigil.js";

/** The signatures list all that these modules offer. */
const NOTHING_MORE: Inventory = { instance: [], singleton: [], constants: [], understated: [] };

/** Where Tapioca writes. What people wrote comes after these, and so corrects them. */
const GENERATED_FOLDERS = ["/gems/", "/dsl/", "/annotations/"];

/** `gems/activerecord@8.0.1.rbi`, `annotations/activerecord.rbi` or `dsl/active_record/base.rbi`. */
const GEM_OF_FILE = /\/(?:gems|annotations|dsl)\/(\w+)[@./]/;

export const SORBET: Framework = {
  name: "sorbet",
  // Many gems depend on sorbet-runtime, so only the checker itself shows that a project uses it.
  detect: (read) => read("sorbet/config") !== undefined || lockedGems(read(LOCK_FILE_NAME)).has("sorbet-static"),
  marker: /^require\s*\(?["']sorbet-runtime["']/m,
  gems: ["sorbet-runtime"],
  features: /^sorbet-runtime$/,
  namespace: "T",
  inputs: ["sorbet/**/*.rbi"],
  stub: (name) => {
    if (!name.endsWith(".rbi") || name.endsWith("/todo.rbi")) return undefined;
    const rank = GENERATED_FOLDERS.findIndex((folder) => name.includes(folder));
    // The modules in a `dsl` file are made by reflection too, and exist nowhere else.
    return {
      kind: rank === 0 || rank === 1 ? "complete" : "partial",
      rank: rank < 0 ? GENERATED_FOLDERS.length : rank,
    };
  },
  annotate: readSorbet,
  rulesIn: rulesFromSigil,
  idioms: SORBET_IDIOMS,
  declare: declareSorbet,
  signatures: (shipped) => {
    const set = createBuiltinSet([shipped("sorbet-runtime.rbs")], "");
    return { ...set, inventory: (name) => (set.has(name) ? NOTHING_MORE : undefined) };
  },
};

/** Leaves out the `.rbi` files of gems that another framework describes. Those of Rails would open every model. */
export function sorbetWithout(gems: readonly string[]): Framework {
  const gemOf = (name: string): string => GEM_OF_FILE.exec(name)?.[1]?.replaceAll("_", "") ?? "";
  return { ...SORBET, stub: (name) => (gems.includes(gemOf(name)) ? undefined : SORBET.stub?.(name)) };
}
