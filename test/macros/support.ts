import { expandMacros } from "../../src/frontend/macros/index.js";
import { loadPrism } from "../../src/host/load-parser.js";

const prism = loadPrism();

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
