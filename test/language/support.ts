import { expect } from "vitest";
import { loadParser } from "../../src/host/load-parser.js";
import { Lines } from "../../src/source/lines.js";
import { type Outcome, rubies, runProgram, runRubyWasm } from "../support/rubies.js";

export const parser = await loadParser();

const GENERIC = ["Array", "Hash", "Enumerable"];

export const parse = (text: string, namedTuples = false) =>
  parser.parse("a.gl", text, { language: "gloss", namedTuples, isGeneric: (name) => GENERIC.includes(name) });

/** Such as `2:5 syntax Unexpected 'end'`. */
export function errorsOf(text: string): string[] {
  const lines = new Lines(text);
  return parse(text)
    .diagnostics.toSorted((a, b) => a.span.start - b.span.start)
    .map(({ span, code, message }) => {
      const { line, column } = lines.positionOf(span.start);
      return `${line + 1}:${column + 1} ${code} ${message}`;
    });
}

export function erase(text: string, namedTuples = false): string {
  const { ruby, diagnostics } = parse(text, namedTuples);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return ruby;
}

interface Runner {
  readonly version: string;
  readonly run: (args: readonly string[]) => Outcome;
}

/** Each native Ruby, or ruby.wasm where there is none. */
export const runners: readonly Runner[] =
  rubies.length > 0
    ? rubies.map(({ version, executable }) => ({ version, run: (args) => runProgram(executable, args) }))
    : [{ version: "3.4 (wasm)", run: (args) => runRubyWasm(args) }];
