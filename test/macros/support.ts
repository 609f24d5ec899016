import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expandMacros } from "../../src/frontend/macros/index.js";
import { Prism } from "../../src/frontend/ruby/prism.js";

const prism = new Prism(readFileSync(createRequire(import.meta.url).resolve("@ruby/prism/src/prism.wasm")));

export const expansionOf = (text: string) => expandMacros("/a.gl", text, (ruby) => prism.parse(ruby));

export function expand(text: string) {
  const expansion = expansionOf(text);
  const [failure] = expansion?.diagnostics ?? [];
  if (failure) throw new Error(`${failure.message}, in ${text}`);
  return expansion?.text;
}

export function failuresOf(text: string) {
  return (expansionOf(text)?.diagnostics ?? []).map(({ code, message, span, notes }) => ({
    code,
    message,
    line: text.slice(0, span.start).split("\n").length,
    at: text.slice(span.start, span.end),
    note: notes?.[0]?.message,
  }));
}

export const lines = (...each: string[]) => each.map((line) => `${line}\n`).join("");
