import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { loadBuiltinSignatures } from "../../src/host/builtin-signatures.js";
import { openLibraries } from "../../src/host/libraries/index.js";
import { createSignatureSet } from "../../src/signatures/create-set.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import type { SignatureSet } from "../../src/signatures/signature-set.js";
import { lacks, rubies, runProgram, type Ruby } from "../support/rubies.js";
import { REPOSITORY, tempProject } from "../support/temp-project.js";

const builtin = loadBuiltinSignatures();

const INTENDED = [
  // A missing element is nil, but callers ask for those that they know are there.
  /#values_at\(.* returns \[nil\]/,
  // It would put nil among Integers.
  /^Array#\[\]=\(2, 2, nil\)/,
  // The result holds the odd argument that the check passed in, or joins pairs into a longer array.
  /^String#\[\]=\(2, _ToStr\)|^Enumerator::Lazy#with_index\(_ToInt\)|^Enumerable#(tally|inject|reduce)\(.* on Hash returns/,
  // Ruby 4.0 added selectors, which `libraries/recent.rbs` declares on top of this set.
  /^String#[lr]?strip!?\("a"\) on String is refused/,
  // Ruby ignores the extra argument or the block.
  /^String#chomp!\(2, 2\)|^Dir\.\[\]\(\) \{ \}/,
];

const WITHOUT_SAMPLES = ["Array#transpose", "Dir.children", "Kernel#lambda", "Module#module_function"];

function declarationsOf(set: SignatureSet) {
  return Object.fromEntries(
    [...set.names()].map((name) => [name, set.entries(name).map((entry) => entry.declaration)]),
  );
}

function upstreamOf(ruby: Ruby) {
  const env = { ...process.env, PATH: dirname(ruby.executable) };
  const { core } = openLibraries({ root: REPOSITORY, cache: false, env });
  if (!core) throw new Error(`${ruby.executable} has no RBS signatures`);
  return core;
}

function conformance(ruby: Ruby, declarations: object, upstream: object) {
  const script = fileURLToPath(new URL("conformance.rb", import.meta.url));
  const input = JSON.stringify({ builtin: declarations, upstream }, (key, value) => {
    // `def name: ...` only gives traits to a method that is declared elsewhere.
    if (key === "members") return value.filter((member) => member.overloads?.length !== 0);
    return key === "span" ? undefined : value;
  });
  const { stdout, stderr } = runProgram(ruby.executable, ["-W0", script], { input, cwd: tempProject().root });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe.skipIf(lacks(rubies[0], "Ruby"))("the built-in signatures", () => {
  test.each(rubies)("describe what Ruby $version accepts, yields and returns", (ruby) => {
    const report = conformance(ruby, declarationsOf(builtin), declarationsOf(upstreamOf(ruby)));
    expect(report.definitions).toEqual([]);
    expect(report.calls.filter((fault: string) => !INTENDED.some((pattern) => pattern.test(fault)))).toEqual([]);
    expect(report.neverRan.filter((method: string) => !WITHOUT_SAMPLES.includes(method))).toEqual([]);
    expect(report.accepted).toBeGreaterThan(20_000);
  });

  test("are held to Ruby by a check that finds wrong ones", () => {
    const text = `
      class Object < BasicObject end
      class Integer < Numeric
        def pred: () -> String
        def times: () { (String) -> void } -> Integer
        def to_s: () -> String
        def thrice: () -> Integer
      end
      class String < Integer end`;
    const wrong = createSignatureSet("builtin", [{ file: "wrong.rbs", signatures: parseSignatureFile(text) }]);
    const report = conformance(rubies[0], declarationsOf(wrong), {});
    expect(report.definitions).toEqual([
      "Integer has no public instance method thrice",
      "String is no subclass of Integer",
    ]);
    expect(report.calls).toEqual([
      "Integer#pred() on Integer returns 6",
      "Integer#times() { } on Integer yields [0]",
      "Integer#to_s(2) on Integer is refused",
    ]);
  });

  test.each(rubies)("have the type parameters of Ruby $version's own", (ruby) => {
    const upstream = upstreamOf(ruby);
    const count = (set: SignatureSet, name: string) => {
      const declaration = set.entries(name)[0]?.declaration;
      return declaration?.kind === "class" || declaration?.kind === "module" ? declaration.typeParameters.length : 0;
    };
    const shared = [...builtin.names()].filter((name) => upstream.has(name));
    expect(shared.length).toBeGreaterThan(100);
    expect(shared.filter((name) => count(builtin, name) !== count(upstream, name))).toEqual([]);
  });

  test.each(rubies.filter(({ version }) => /^3\.[14]\./.test(version)))(
    "list every method that Ruby $version defines",
    (ruby) => {
      const modules = [
        "Array",
        "Comparable",
        "Enumerable",
        "Float",
        "Hash",
        "IO",
        "Integer",
        "Kernel",
        "String",
        "Time",
      ];
      const script =
        'puts ARGV.flat_map { |name| Object.const_get(name).instance_methods(false).map { "#{name} #{_1}" } }';
      const defined = runProgram(ruby.executable, ["-e", script, ...modules])
        .stdout.trim()
        .split("\n");
      expect(defined.length).toBeGreaterThan(600);
      const isListed = ([module, name]: string[]) => builtin.inventory?.(module)?.instance.includes(name);
      expect(defined.filter((line) => !isListed(line.split(" ")))).toEqual([]);
    },
  );
});
