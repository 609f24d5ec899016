import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadBuiltinSignatures } from "../../src/host/builtin-signatures.js";
import { createBuiltinSet } from "../../src/signatures/builtin/builtin-set.js";
import { createSignatureSet } from "../../src/signatures/create-set.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import { REPOSITORY } from "../support/temp-project.js";

const FOLDER = join(REPOSITORY, "src/signatures/builtin");
const texts = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".rbs"))
  .map((name) => ({ file: join(FOLDER, name), text: readFileSync(join(FOLDER, name), "utf8") }));
const sources = texts.map(({ file, text }) => ({ file, signatures: parseSignatureFile(text) }));
const whole = createSignatureSet("builtin", sources);

test("every file parses", () => {
  expect(sources.flatMap(({ signatures }) => signatures.errors)).toEqual([]);
});

const withoutComments = (value: unknown) =>
  JSON.stringify(value, (key, part) => (key === "doc" || key === "deferred" ? undefined : part));

test("parsing a class and a method at a time gives what parsing whole files gives", () => {
  const lazy = loadBuiltinSignatures();
  for (const name of whole.names()) {
    expect(lazy.has(name), name).toBe(true);
    expect(withoutComments(lazy.entries(name))).toBe(withoutComments(whole.entries(name)));
  }
  expect([...lazy.names()].sort()).toEqual([...whole.names()].sort());
  expect(["Strnig", "String::Nothing", "end", ""].filter((name) => lazy.has(name))).toEqual([]);
});

test("so it does for the corrections to Ruby's libraries", () => {
  const names = readdirSync(join(FOLDER, "libraries")).filter((name) => name.endsWith(".rbs"));
  expect(names).not.toEqual([]);
  for (const file of names.map((name) => join(FOLDER, "libraries", name))) {
    const text = readFileSync(file, "utf8");
    const lazy = createBuiltinSet([{ file, text }], "");
    const eager = createSignatureSet("builtin", [{ file, signatures: parseSignatureFile(text) }]);
    for (const name of eager.names())
      expect(withoutComments(lazy.entries(name))).toBe(withoutComments(eager.entries(name)));
  }
});

test("a checkout with CRLF line ends loads alike", () => {
  const crlf = (text: string) => text.replaceAll("\n", "\r\n");
  const set = createBuiltinSet(
    texts.map(({ file, text }) => ({ file, text: crlf(text) })),
    crlf("A instance b c\nA singleton d\nA instance e\nAB constants F\n"),
  );
  expect([...set.names()].sort()).toEqual([...whole.names()].sort());
  const withoutPlaces = (value: unknown) =>
    JSON.stringify(value, (key, part) => (["doc", "deferred", "span"].includes(key) ? undefined : part));
  expect(withoutPlaces(set.entries("Array"))).toBe(withoutPlaces(whole.entries("Array")));
  expect(set.inventory?.("A")).toEqual({ instance: ["b", "c", "e"], singleton: ["d"], constants: [], understated: [] });
  expect(set.inventory?.("B")).toBeUndefined();
});

test("every type that a signature names is in the set", () => {
  const unknown: string[] = [];
  const visit = (node: unknown, scopes: readonly string[], variables: readonly string[]) => {
    if (typeof node !== "object" || node === null) return;
    const {
      kind,
      name = "",
      typeParameters = [],
    } = node as { kind?: string; name?: string; typeParameters?: { name: string }[] };
    const inReach = [...variables, ...typeParameters.map((parameter) => parameter.name)];
    const isKnown = inReach.includes(name) || whole.has(name) || scopes.some((scope) => whole.has(`${scope}::${name}`));
    if (kind === "named" && !isKnown) unknown.push(`${name} in ${scopes[0]}`);
    for (const [key, part] of Object.entries(node)) if (key !== "declarations") visit(part, scopes, inReach);
  };
  for (const name of whole.names()) {
    for (const { declaration, nesting } of whole.entries(name)) visit(declaration, [name, ...nesting], []);
  }
  expect(unknown).toEqual([]);
});
