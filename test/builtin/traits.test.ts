import { describe, expect, test } from "vitest";
import { loadBuiltinSignatures } from "../../src/host/builtin-signatures.js";
import { ADDERS } from "../../src/index/variables.js";
import { readTraits } from "../../src/signatures/traits.js";
import { lacks, rubies, runProgram } from "../support/rubies.js";

const builtin = loadBuiltinSignatures();

const annotated = [...builtin.names()].flatMap((owner) =>
  builtin
    .entries(owner)
    .flatMap(({ declaration }) => ("members" in declaration ? declaration.members : []))
    .flatMap((member) => (member.kind === "method" && member.annotations ? [{ owner, ...member }] : [])),
);
const having = (trait) => annotated.filter(({ annotations }) => readTraits(annotations).includes(trait));

test("a trait brings those that it implies, and other words and annotations are skipped", () => {
  expect(readTraits(["gloss: stores", "pure", "gloss: later-word picks"])).toEqual([
    "stores",
    "adds",
    "mutates",
    "picks",
  ]);
});

test("every word in a built-in annotation is a trait", () => {
  const words = annotated.flatMap(({ annotations = [] }) => annotations.flatMap((text) => text.split(" ").slice(1)));
  expect(words.length).toBeGreaterThan(100);
  expect(words.filter((word) => readTraits([`gloss: ${word}`]).length === 0)).toEqual([]);
});

test("summaries record the calls of every method that adds", () => {
  expect(having("adds").filter(({ name }) => !ADDERS.test(name))).toEqual([]);
});

describe.skipIf(lacks(rubies[0], "Ruby"))("in Ruby", () => {
  test.each(rubies)("$version, a method that `mutates` refuses a frozen receiver", (ruby) => {
    const script = `
      require "set"
      SAMPLES = { "Array" => -> { [[2], nil, [1]] }, "Hash" => -> { { 0 => nil } }, "Set" => -> { Set[0, Set[1]] }, "String" => -> { +"a0" } }
      ARGUMENTS = [[], [0], [[0]], [0, 0], ["a"], ["a", "b"], [0, "a"], [0, 1, "a"], [{ 1 => 1 }], [nil], [[[2]]], [[2]], [2], ["binary"]]
      STDIN.read.split("\\n").each do |line|
        owner, name = line.split
        next unless SAMPLES.fetch(owner).call.respond_to?(name)
        refuses = ARGUMENTS.product([true, false]).any? do |arguments, answer|
          SAMPLES.fetch(owner).call.freeze.public_send(name, *arguments) { answer }
          false
        rescue StandardError => error
          error.is_a?(FrozenError)
        end
        puts line unless refuses
      end`;
    const input = having("mutates")
      .map(({ owner, name }) => `${owner} ${name}`)
      .join("\n");
    expect(runProgram(ruby.executable, ["-W0", "-e", script], { input })).toMatchObject({ stdout: "", stderr: "" });
  });
});
