import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { indexSignatures } from "../../src/signatures/create-set.js";
import { completeOutline, parseOutline, scanNames } from "../../src/signatures/outline.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import { lacks, rubies, runProgram } from "../support/rubies.js";

const COUNT = `
  require "rbs"
  require "json"
  count = ->(nodes) do
    nodes.sum do |node|
      next 0 if RBS::AST::Members::Public === node || RBS::AST::Members::Private === node
      next 1 + (node.respond_to?(:overloads) ? node.overloads : node.types).size if RBS::AST::Members::MethodDefinition === node
      1 + (node.respond_to?(:members) ? count.(node.members) : 0)
    end
  end
  puts JSON.generate($stdin.read.split("\\n").map { |path|
    parsed = RBS::Parser.parse_signature(File.read(path, encoding: "UTF-8"))
    count.(RBS::Buffer === parsed.first ? parsed.last : parsed)
  })`;

function count(nodes): number {
  const inside = (node) => node.overloads?.length ?? count([...(node.members ?? []), ...(node.declarations ?? [])]);
  return nodes.reduce((sum, node) => sum + 1 + inside(node), 0);
}

describe.skipIf(lacks(rubies[0], "Ruby"))("the signatures that ship with Ruby", () => {
  test.each(rubies)("Ruby $version: all parse, with as many members as rbs finds", ({ executable }) => {
    const home = runProgram(executable, ["-e", 'print File.dirname(Gem::Specification.find_by_name("rbs").gem_dir)']);
    const files = readdirSync(home.stdout, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".rbs"))
      .map((name) => join(home.stdout, name));
    expect(files.length).toBeGreaterThan(150);
    const expected = JSON.parse(runProgram(executable, ["-e", COUNT], { input: files.join("\n") }).stdout);
    files.forEach((file, index) => {
      const text = readFileSync(file, "utf8");
      const signatures = parseSignatureFile(text);
      expect(signatures.errors, file).toEqual([]);
      expect(count(signatures.declarations), file).toBe(expected[index]);
      if (!/\/rbs-[\d.]+\/(core|stdlib)\//.test(file)) return;

      // The short cuts that are taken for these files give the same answer.
      expect(new Set(scanNames(text)), file).toEqual(new Set(indexSignatures([{ file, signatures }]).keys()));
      const outline = parseOutline(text);
      completeOutline(outline.declarations);
      const plain = (value) => JSON.stringify(value, (key, field) => (key === "deferred" ? undefined : field));
      expect(plain(outline.declarations) === plain(signatures.declarations), file).toBe(true);
    });
  });
});
