import { pushTo } from "../../source/maps.js";
import type { Features } from "../signature-set.js";

/** Reads `features.txt`, whose lines are `FEATURE MODULE PART NAME NAME ...`, when it is first asked about. */
export function readFeatures(load: () => string): Features {
  let index:
    | { readonly sizes: Map<string, number>; readonly providers: Map<string, string[]>; readonly names: Set<string> }
    | undefined;
  const read = (): NonNullable<typeof index> => {
    if (index) return index;
    index = { sizes: new Map(), providers: new Map(), names: new Set() };
    for (const line of load().split(/\r?\n/)) {
      const [feature = "", module, part, ...names] = line.split(" ");
      index.sizes.set(feature, (index.sizes.get(feature) ?? 0) + names.length);
      for (const name of names) index.names.add(name);
      for (const name of names) pushTo(index.providers, `${module} ${part} ${name}`, feature);
    }
    return index;
  };
  return {
    has: (feature) => read().sizes.has(feature),
    providing(module, part, name) {
      const { sizes, providers, names } = read();
      if (!names.has(name)) return [];
      // The others have it by way of the feature that it is named after, or else of the one that adds least.
      const rank = (feature: string): number => (feature === name.toLowerCase() ? 0 : (sizes.get(feature) ?? 0));
      return (providers.get(`${module} ${part} ${name}`) ?? []).toSorted((a, b) => rank(a) - rank(b));
    },
  };
}
