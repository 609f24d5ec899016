import fc from "fast-check";
import { expect, test } from "vitest";
import { TypeTable } from "../../src/check/flow/type-table.js";
import { INTEGER, STRING } from "../../src/types/construct.js";

// More keys than two levels of the tree hold, so that copies differ in height.
const KEYS = Array.from({ length: 300 }, (_, index) => ({ id: `k${index}` }));

const step = fc.record({
  from: fc.nat(),
  start: fc.nat(KEYS.length - 1),
  length: fc.nat(KEYS.length),
  type: fc.constantFrom(INTEGER, STRING, undefined),
});

test("copies of a table behave as separate maps, and tell exactly how they differ", () => {
  fc.assert(
    fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
      const versions = [{ table: TypeTable.create<{ id: string }>(), model: new Map() }];
      for (const { from, start, length, type } of steps) {
        const parent = versions[from % versions.length];
        const [table, model] = [parent.table.copy(), new Map(parent.model)];
        for (const key of KEYS.slice(start, start + length)) {
          table.set(key, type);
          if (type) model.set(key, type);
          else model.delete(key);
        }
        versions.push({ table, model });
      }
      for (const { table, model } of versions) {
        const held = new Map();
        table.forEach((key, type) => held.set(key, type));
        expect([held.size, table.size]).toEqual([model.size, model.size]);
        expect(KEYS.filter((key) => table.get(key) !== model.get(key) || held.get(key) !== model.get(key))).toEqual([]);
        for (const other of versions) {
          const found: string[] = [];
          table.forEachDifference(other.table, (key, mine, theirs) => {
            found.push(mine === model.get(key) && theirs === other.model.get(key) ? key.id : "wrong types");
          });
          expect(found.sort()).toEqual(
            KEYS.filter((key) => model.get(key) !== other.model.get(key))
              .map(({ id }) => id)
              .sort(),
          );
        }
      }
    }),
  );
});
