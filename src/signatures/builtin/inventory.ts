import { pushTo } from "../../source/maps.js";
import type { Inventory } from "../signature-set.js";

/** Reads `inventory.txt`, whose lines are `MODULE PART NAME NAME ...`. A module's lines are split when it is asked for. */
export function readInventories(text: string): (module: string) => Inventory | undefined {
  let lines: Map<string, string[]> | undefined;
  const known = new Map<string, Inventory>();
  return (module) => {
    const own = (lines ??= linesByModule(text)).get(module);
    if (own && !known.has(module)) known.set(module, inventoryOf(own));
    return known.get(module);
  };
}

export function methodsListedIn(text: string): string[] {
  return [...text.matchAll(/^\S+ (?:instance|singleton) (.*)/gm)].flatMap(([, names = ""]) => names.split(" "));
}

function linesByModule(text: string): Map<string, string[]> {
  const lines = new Map<string, string[]>();
  for (const line of text.split(/\r?\n/)) pushTo(lines, line.slice(0, line.indexOf(" ")), line);
  return lines;
}

function inventoryOf(lines: readonly string[]): Inventory {
  const parts: Record<keyof Inventory, string[]> = { instance: [], singleton: [], constants: [], understated: [] };
  for (const line of lines) {
    const [, part = "", ...names] = line.split(" ");
    if (Object.hasOwn(parts, part)) parts[part as keyof Inventory].push(...names);
  }
  return parts;
}
