import type { Inventory } from "../signature-set.js";

/** Reads `inventory.txt`, whose lines are `MODULE PART NAME NAME ...`. A module's lines are split when it is asked for. */
export function readInventories(text: string): (module: string) => Inventory | undefined {
  let lines: readonly string[] | undefined;
  const known = new Map<string, Inventory | undefined>();
  const read = (module: string): Inventory | undefined => {
    if (!text.includes(`${module} `)) return undefined;
    const rows = (lines ??= text.split(/\r?\n/))
      .filter((line) => line.startsWith(`${module} `))
      .map((line) => line.split(" "));
    const part = (name: keyof Inventory): string[] => rows.flatMap((row) => (row[1] === name ? row.slice(2) : []));
    if (rows.length === 0) return undefined;
    return {
      instance: part("instance"),
      singleton: part("singleton"),
      constants: part("constants"),
      understated: part("understated"),
    };
  };
  return (module) => {
    if (!known.has(module)) known.set(module, read(module));
    return known.get(module);
  };
}
