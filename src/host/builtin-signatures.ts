import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Toolchain } from "../engine/host.js";
import { createBuiltinSet, type SignatureText } from "../signatures/builtin/builtin-set.js";
import { readFeatures } from "../signatures/builtin/features.js";
import { readVersions } from "../signatures/builtin/versions.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached } from "../source/maps.js";
import { sha1Of } from "./cache/cache-folder.js";
import { readText } from "./disk.js";
import type { LibrarySet } from "./libraries/index.js";
import { packagePath } from "./package-path.js";

const FOLDER = "src/signatures/builtin";

/** These supplements are needed even where Ruby has no signatures for the library, as 3.1 has none. */
const STANDS_ALONE = ["minitest", "open-uri"];

/** Gloss's own signatures for everyday core Ruby. */
export function loadBuiltinSignatures(): SignatureSet {
  const folder = packagePath(FOLDER);
  const texts = readdirSync(folder)
    .filter((name) => name.endsWith(".rbs"))
    .sort()
    .map((name): SignatureText => ({ file: join(folder, name), text: readFileSync(join(folder, name), "utf8") }));
  return {
    ...createBuiltinSet(texts, readFileSync(join(folder, "inventory.txt"), "utf8"), sha1Of),
    features: readFeatures(() => readFileSync(join(folder, "features.txt"), "utf8")),
    versions: readVersions(() => readFileSync(join(folder, "versions.txt"), "utf8")),
  };
}

/** Gloss's corrections to a library that ships with Ruby, and the names that the library's signatures leave out. */
function loadSupplement(library: string): SignatureSet {
  const base = packagePath(`${FOLDER}/libraries/${library}`);
  const file = `${base}.rbs`;
  return createBuiltinSet([{ file, text: readText(file) ?? "" }], readText(`${base}.txt`) ?? "", sha1Of);
}

/** Gives the supplements of some libraries. Each is loaded once, so its identity is stable. */
export function supplementLoader(): Toolchain["supplements"] {
  const loaded = new Map<string, SignatureSet>();
  const supplementOf = (name: string): SignatureSet => cached(loaded, name, () => loadSupplement(name));
  return (libraries, features) => {
    // Since Ruby 4.0, Pathname is part of core.
    const namesOf = (set: LibrarySet): string[] =>
      set.name === "core" && set.has("Pathname") ? ["core", "pathname"] : [set.name];
    const shipped = libraries.filter(({ shipsWithRuby }) => shipsWithRuby).flatMap(namesOf);
    const required = [...features].flatMap((path) => STANDS_ALONE.filter((name) => path.split("/", 1)[0] === name));
    return [...new Set(["recent", ...shipped, ...required])].map(supplementOf);
  };
}
