import { once } from "../../source/maps.js";
import type { NamePart, VersionedName, Versions } from "../signature-set.js";

/** Reads `versions.txt`, whose lines are `FEATURE MODULE PART VERSION,VERSION NAME NAME ...`, when it is first asked about. */
export function readVersions(load: () => string): Versions {
  const index = once(() => {
    const entries = new Map<string, VersionedName>();
    const names = new Set<string>();
    for (const line of load().split(/\r?\n/)) {
      const [feature = "", module, part, versions = "", ...rest] = line.split(" ");
      if (feature === "#") continue;
      for (const name of rest) {
        entries.set(`${module} ${part} ${name}`, { feature, lacking: versions === "-" ? [] : versions.split(",") });
        names.add(name);
      }
    }
    return { entries, names: [...names] };
  });
  return {
    names: () => index().names,
    find: (module: string, part: NamePart, name: string) => index().entries.get(`${module} ${part} ${name}`),
  };
}
