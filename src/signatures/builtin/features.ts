import { cached, once, pushTo } from "../../source/maps.js";
import type { Features } from "../signature-set.js";

interface Line {
  readonly feature: string;
  readonly part: string;
  readonly names: readonly string[];
}

interface FeatureIndex {
  /** How many names each feature adds. */
  readonly sizes: ReadonlyMap<string, number>;
  readonly byModule: ReadonlyMap<string, readonly Line[]>;
}

function indexOf(text: string): FeatureIndex {
  const sizes = new Map<string, number>();
  const byModule = new Map<string, Line[]>();
  for (const line of text.split(/\r?\n/)) {
    const [feature = "", module = "", part = "", ...names] = line.split(" ");
    sizes.set(feature, (sizes.get(feature) ?? 0) + names.length);
    pushTo(byModule, module, { feature, part, names });
  }
  return { sizes, byModule };
}

function linesByName(lines: readonly Line[]): Map<string, Line[]> {
  const byName = new Map<string, Line[]>();
  for (const line of lines) for (const name of line.names) pushTo(byName, name, line);
  return byName;
}

/** Reads `features.txt`, whose lines are `FEATURE MODULE PART NAME NAME ...`, when it is first asked about. */
export function readFeatures(load: () => string): Features {
  const index = once(() => indexOf(load()));
  const named = new Map<readonly Line[], ReadonlyMap<string, readonly Line[]>>();
  return {
    has: (feature) => index().sizes.has(feature),
    addTo: (module) => index().byModule.has(module),
    providing(module, part, name) {
      const { sizes, byModule } = index();
      const all = byModule.get(module);
      const lines = all && cached(named, all, () => linesByName(all)).get(name);
      if (!lines) return [];
      // The others have it by way of the feature that it is named after, or else of the one that adds least.
      const rank = (feature: string): number => (feature === name.toLowerCase() ? 0 : (sizes.get(feature) ?? 0));
      return lines.flatMap((line) => (line.part === part ? line.feature : [])).sort((a, b) => rank(a) - rank(b));
    },
  };
}
