import fc from "fast-check";
import { expect, test } from "vitest";
import { InferenceSolver } from "../../src/engine/analysis/inference-solver.js";
import { instance, union, UNTYPED } from "../../src/types/construct.js";
import { printType } from "../../src/types/print.js";
import type { Type } from "../../src/types/type.js";

type Rule = (node: number, ask: (node: number) => Type) => Type;

function solverOf(rule: Rule, failed: number[] = []) {
  const ask = (node: number): Type => solver.answer(String(node));
  const solver: InferenceSolver = new InferenceSolver(
    (key) => rule(Number(key), ask),
    (key) => (failed.push(Number(key)), UNTYPED),
  );
  return (node: number) => printType(ask(node));
}

test("members of a cycle share what they pass on, and wrap the rest as untyped", () => {
  const answer = solverOf((node, ask) => {
    if (node === 0) return union([instance("A"), ask(1)]);
    return node === 1 ? union([instance("B"), ask(0), ask(2)]) : instance("Array", [ask(0)]);
  });
  expect([0, 1, 2].map(answer)).toEqual(["A | B | Array[untyped]", "B | A | Array[untyped]", "Array[untyped]"]);
});

test("a chain or cycle far deeper than the stack is answered exactly", () => {
  const length = 20_000;
  expect(solverOf((node, ask) => (node === length ? instance("End") : ask(node + 1)))(0)).toBe("End");
  expect(solverOf((node, ask) => (node === length ? union([instance("End"), ask(0)]) : ask(node + 1)))(0)).toBe("End");
});

test("a fault is laid to the query that failed, and its askers go on", () => {
  const failed: number[] = [];
  const answer = solverOf((node, ask) => {
    if (node === 3) throw new Error("fault");
    return instance("Array", [ask(node + 1)]);
  }, failed);
  expect([answer(1), failed]).toEqual(["Array[Array[untyped]]", [3]]);
});

test("answers do not depend on the order of asking, even when answers decide what is asked", () => {
  const size = 60;
  const node = fc.nat(size - 1);
  const step = fc.record({ target: node, ifPending: node, ifKnown: node, branches: fc.boolean(), wraps: fc.boolean() });
  const graph = fc.array(fc.array(step, { maxLength: 2 }), { minLength: size, maxLength: size });
  const nodes = [...Array(size).keys()];
  fc.assert(
    fc.property(graph, fc.shuffledSubarray(nodes, { minLength: size }), (steps, order) => {
      const rule: Rule = (at, ask) =>
        union([
          instance(`T${at % 5}`),
          ...steps[at].map(({ target, ifPending, ifKnown, branches, wraps }) => {
            const first = ask(target === at ? (at + 1) % size : target);
            const next = first.kind === "untyped" ? ifPending : ifKnown;
            const type = branches && next !== at ? ask(next) : first;
            return wraps ? instance(type.kind === "untyped" ? "Unknown" : "Known") : type;
          }),
        ]);
      const shuffled = solverOf(rule);
      order.forEach(shuffled);
      expect(nodes.map(shuffled)).toEqual(nodes.map(solverOf(rule)));
    }),
    { seed: 8, numRuns: 300 },
  );
});
