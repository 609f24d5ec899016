import fc from "fast-check";
import { expect, test } from "vitest";
import { expansionOf } from "./support.js";

const FRAGMENTS = [
  ...["{% for x in [1, :a] %}", "{% for k, v in { a: 1 } %}", "{% if true %}", "{% unless x %}", "{% elsif 1 %}"],
  ...[
    "{% else %}",
    "{% end %}",
    "{% end %}",
    "{% end %}",
    "{{x}}",
    "{{ 1 }}",
    "{{nil}}",
    "{{",
    "}}",
    "{%",
    "%}",
    "{% if",
  ],
  ...["\n", "\n", "\n  ", "\r\n", " ", "\t", "a", "é🎉", '"', "#", "<<~A\n", "\nA\n", "def f(x : T)", "end", "{", "}"],
];

test("any mixture of tags and text expands or fails cleanly, with every position inside the template", () => {
  const source = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 14, size: "max" }).map((parts) => parts.join(""));
  const wrapped = fc.oneof(
    source,
    source.map((body) => `  {% for x in 1..2 %}${body}{% end %}\nrest\n`),
  );
  let expanded = 0;
  fc.assert(
    fc.property(wrapped, (text) => {
      const expansion = expansionOf(text);
      if (!expansion) return;
      if (expansion.diagnostics.length === 0) expanded++;
      const spans = expansion.diagnostics.map(({ span }) => span);
      for (let at = 0; at < expansion.text.length; at++) {
        const span = expansion.templateSpan({ start: at, end: at + 1 });
        const origin = text.slice(span.start, span.end);
        if (origin !== expansion.text[at]) expect(origin).toMatch(/^(\{\{.*\}\})?$/s);
        spans.push(span);
      }
      expect(spans.filter(({ start, end }) => !(0 <= start && start <= end && end <= text.length))).toEqual([]);
    }),
    { seed: 1, numRuns: 4000 },
  );
  expect(expanded).toBeGreaterThan(400);
});
