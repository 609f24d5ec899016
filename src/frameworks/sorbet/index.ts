import { createBuiltinSet } from "../../signatures/builtin/builtin-set.js";
import type { Inventory } from "../../signatures/signature-set.js";
import type { Framework } from "../framework.js";
import { LOCK_FILE_NAME, lockedGems } from "../lock-file.js";
import { readSorbet } from "./annotate.js";
import { SORBET_IDIOMS } from "./idioms.js";
import { rulesFromSigil } from "./sigil.js";

/** The signatures list all that these modules offer. */
const NOTHING_MORE: Inventory = { instance: [], singleton: [], constants: [], understated: [] };

/** Where Tapioca writes. What people wrote comes after these, and so corrects them. */
const GENERATED_FOLDERS = ["/gems/", "/dsl/", "/annotations/"];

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
    return { kind: rank === 0 ? "complete" : "partial", rank: rank < 0 ? GENERATED_FOLDERS.length : rank };
  },
  annotate: readSorbet,
  rulesIn: rulesFromSigil,
  idioms: SORBET_IDIOMS,
  signatures: (shipped) => {
    const set = createBuiltinSet([shipped("sorbet-runtime.rbs")], "");
    return { ...set, inventory: (name) => (set.has(name) ? NOTHING_MORE : undefined) };
  },
};
