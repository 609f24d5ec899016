import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { filterType, IS_NIL, TRUTHY, classTest } from "../../src/check/relations/filters.js";
import { join } from "../../src/check/relations/join.js";
import { isSubtype } from "../../src/check/relations/subtype.js";
import {
  BOOL,
  BOT,
  instance,
  intersection,
  literal,
  NIL,
  singleton,
  TOP,
  union,
  UNTYPED,
} from "../../src/types/construct.js";
import { keyOf } from "../../src/types/key.js";
import { substitute } from "../../src/types/substitute.js";
import type { Type } from "../../src/types/type.js";
import { MemoryProject } from "../support/memory-project.js";

const { environment } = new MemoryProject({
  "src/a.gl": `
    module Pet; end
    class Animal; end
    class Dog < Animal
      include Pet
    end
    class Cat < Animal; end
    class Box[T]; end
    type Nested = Integer | Array[Nested]
  `,
}).project.world();

const GROUND: Type[] = [
  ...["Animal", "Dog", "Cat", "Pet", "Integer", "Numeric", "String", "Symbol"].map((name) => instance(name)),
  literal({ base: "Integer", value: 1 }),
  literal({ base: "Symbol", value: "a" }),
  singleton("Animal"),
  singleton("Dog"),
  { kind: "alias", name: "Nested", args: [] },
  NIL,
  BOOL,
];

// `untyped` is left out, since by design it fits everything in both directions, and so breaks transitivity.
function typesOver(leaves: Type[]) {
  return fc.letrec<{ type: Type }>((tie) => ({
    type: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...leaves),
      fc.array(tie("type"), { minLength: 2, maxLength: 3 }).map(union),
      tie("type").map((element) => instance("Array", [element])),
      tie("type").map((content) => instance("Box", [content])),
      fc.array(tie("type"), { minLength: 1, maxLength: 2 }).map((elements): Type => ({ kind: "tuple", elements })),
      fc.tuple(tie("type"), tie("type")).map(([type, returns]): Type => ({
        kind: "proc",
        signature: { typeParameters: [], parameters: [{ kind: "required", type }], anyArguments: false, returns },
      })),
    ),
  })).type;
}

const types = typesOver(GROUND);
const generic = typesOver([...GROUND.slice(0, 3), { kind: "variable", name: "T" }, { kind: "variable", name: "U" }]);
const fits = (source: Type, target: Type) => isSubtype(environment, source, target);
const same = (a: Type, b: Type) => fits(a, b) && fits(b, a);

function law(name: string, holds: (a: Type, b: Type, c: Type) => boolean, from = types) {
  test(name, () => fc.assert(fc.property(from, from, from, holds), { seed: 1, numRuns: 400 }));
}

describe("subtyping", () => {
  law("is reflexive", (a) => fits(a, structuredClone(a)));
  law(
    "has `bot` at the bottom and `top` at the top",
    (a) => fits(BOT, a) && fits(a, TOP) && !fits(TOP, a) && !fits(a, BOT),
  );
  law("lets `untyped` pass both ways", (a) => fits(a, UNTYPED) && fits(UNTYPED, a));
  law("follows Array's element", (a, b) => fits(instance("Array", [a]), instance("Array", [b])) === fits(a, b));
  law(
    "keeps a project's generic class invariant",
    (a, b) => fits(instance("Box", [a]), instance("Box", [b])) === same(a, b),
  );

  test("is transitive", () => {
    const pool = [...GROUND, ...fc.sample(types, { seed: 1, numRuns: 150 })];
    const above = new Map(pool.map((a) => [a, pool.filter((b) => b !== a && fits(a, b))]));
    const chains = pool.flatMap((a) => above.get(a)!.flatMap((b) => above.get(b)!.map((c) => [a, b, c])));
    expect(chains.length).toBeGreaterThan(200);
    expect(chains.filter(([a, , c]) => !fits(a, c)).map((chain) => chain.map(keyOf))).toEqual([]);
  });
});

describe("a union", () => {
  law("is the same in any order", (a, b) => keyOf(union([a, b])) === keyOf(union([b, a])));
  law(
    "is the same in any grouping",
    (a, b, c) => keyOf(union([union([a, b]), c])) === keyOf(union([a, union([b, c])])),
  );
  law("gains nothing from a repeat or from `bot`", (a) => keyOf(union([a, structuredClone(a), BOT])) === keyOf(a));
  law("holds each member", (a, b) => fits(a, union([a, b])) && fits(b, union([a, b])));
  law("fits exactly where each member does", (a, b, c) => fits(union([a, b]), c) === (fits(a, c) && fits(b, c)));
  law("means the same once simplified", (a, b) => same(join(environment, [a, b]), union([a, b])));
  law("loses no value to a test", (a) =>
    [TRUTHY, IS_NIL, classTest(environment, "Dog")].every(({ passed, failed }) =>
      fits(a, union([filterType(environment, a, passed), filterType(environment, a, failed)])),
    ),
  );
});

describe("an intersection", () => {
  law("takes exactly what each member does", (a, b, c) => fits(c, intersection([a, b])) === (fits(c, a) && fits(c, b)));
});

describe("substitution", () => {
  const put = (name: string, value: Type, type: Type) => substitute(type, new Map([[name, value]]));
  const dog = instance("Dog");
  law(
    "of a variable by itself changes nothing",
    (a) => keyOf(put("T", { kind: "variable", name: "T" }, a)) === keyOf(a),
    generic,
  );
  law(
    "distributes over a union",
    (a, b) => keyOf(put("T", dog, union([a, b]))) === keyOf(union([put("T", dog, a), put("T", dog, b)])),
    generic,
  );
  law(
    "composes",
    (a, b) => keyOf(put("U", dog, put("T", b, a))) === keyOf(put("T", put("U", dog, b), put("U", dog, a))),
    generic,
  );
  law("keeps subtyping", (a, b) => fits(put("T", dog, a), put("T", dog, union([a, b]))), generic);
});
