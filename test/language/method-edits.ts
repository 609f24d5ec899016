import { SourceParser } from "../../src/frontend/erase/source-parser.js";
import { loadGrammar, loadPrism } from "../../src/host/load-parser.js";
import type { ParsedFile } from "../../src/frontend/ruby/parsed-file.js";
import type { Random } from "../support/random.js";

const CHARACTERS = ["", "a", " ", "\n", " : A", " | B", "?", "é😀", "# ", "/", '"', "|", ".", "(", ")", "{", "]", ","];
const LINES = [
  '"text".size(1)',
  "count : Integer = 1",
  "later : Array[String]?",
  "pair = {1, (2 : Integer)}",
  "[1].each { |n : Integer| n }",
  "case 1 when .odd? then value end",
  "reveal_type(1)",
  "x = 1 #: Integer",
  "LIMIT = 1",
  "puts(1, ",
  "if true",
  "x = [1, 2",
  "self.",
  'puts "open',
  "<<~TEXT",
  "end",
  "def other(a : String) : void",
  "def other(@a : String) = 1",
  "@slot : Integer",
  "override ",
];

/** A small change, as typing makes: a few characters, or a line added or removed. */
export function typeInto(text: string, random: Random): string {
  const at = random.below(text.length);
  if (random.oneIn(3)) return text.slice(0, at) + random.pick(CHARACTERS) + text.slice(at + random.below(3));
  const lines = text.split("\n");
  const line = random.below(lines.length);
  if (random.oneIn(5)) return lines.toSpliced(line, 1).join("\n");
  return lines.toSpliced(line, 0, /^ */.exec(lines[line])![0] + random.pick(LINES)).join("\n");
}

function contentOf({ ruby, annotations, diagnostics, comments, spanOf }: ParsedFile) {
  return { ruby, annotations, diagnostics, comments: comments.map(spanOf) };
}

/** Parses versions of one file twice: from scratch, and with the memory of the versions before. */
export async function twoParsers(language: "gloss" | "ruby" = "gloss") {
  const [prism, grammar] = [loadPrism(), await loadGrammar()];
  const parser = new SourceParser(prism, grammar);
  const withTree = grammar.withTree.bind(grammar);
  let longest = 0;
  grammar.withTree = (text, read, part) => {
    longest = Math.max(longest, part ? part.end - part.start : text.length);
    return withTree(text, read, part);
  };
  const parseRuby = prism.parse.bind(prism);
  let parses = 0;
  prism.parse = (text) => (parses++, parseRuby(text));
  const memory = {};
  return (text: string) => {
    const fresh = contentOf(parser.parse("/a.gl", text, { language }));
    const freshParses = parses;
    longest = parses = 0;
    const edited = contentOf(parser.parse("/a.gl", text, { language, memory }));
    const isReused = language === "ruby" ? parses < freshParses / 2 : longest > 0 && longest < text.length / 2;
    parses = 0;
    return { fresh, edited, isReused };
  };
}
