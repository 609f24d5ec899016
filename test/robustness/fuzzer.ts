import { readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { LEVELS } from "../../src/diagnostics/codes.js";
import type { Toolchain } from "../../src/host/open-project.js";
import { decodeSource } from "../../src/source/decode.js";
import { readSections } from "../checker/markdown.js";
import { MemoryProject } from "../support/memory-project.js";
import { Random } from "../support/random.js";

const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
/** Longer files are cut to a stretch of this many lines, so that a run covers many mutations. */
const MAX_LINES = 120;
const TOKEN = /[\w@$]+[?!]?|\s+|\{[{%]|[%}]\}|->|=>|::|&\.|[^]/gu;
const INSERTS = [
  ...[
    " : ",
    " : String",
    "?",
    "[T]",
    " | nil",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    "*",
    "**",
    "&",
    "...",
    "^",
    "->",
    "=",
    ".",
  ],
  ...[
    "\nend\n",
    "\ndef ",
    "\nclass ",
    "abstract ",
    "overload ",
    "\nenum E\n",
    "\ntype T = ",
    "\ninterface I\n",
    "self",
    "nil",
  ],
  ...[
    "{% for x in [1, 2] %}",
    "{% if x %}",
    "{% end %}",
    "{{x}}",
    "{{",
    "%}",
    "<<~A\n",
    "\nA\n",
    '"',
    "#{",
    "#: ",
    "# @rbs ",
  ],
  ...[
    "@a",
    "yield",
    "super",
    "return ",
    "break ",
    " rescue ",
    " in ",
    "when .",
    "reveal_type(",
    "\r\n",
    "\t",
    "é",
    "😀",
    "\0",
    "\\",
  ],
];

export type Files = Record<string, string>;

/** The project's own sources: each checker test, example file and built-in signature file. */
export function readSeeds(): Files[] {
  const filesIn = (folder: string, pattern: RegExp) =>
    readdirSync(join(REPOSITORY, folder), { recursive: true, encoding: "utf8" })
      .filter((name) => pattern.test(name) && !name.endsWith("README.md"))
      .sort()
      .map((name) => ({ name, text: readFileSync(join(REPOSITORY, folder, name), "utf8") }));
  const sections = filesIn("test/checker", /\.md$/).flatMap(({ text }) => readSections(text));
  return [
    ...sections.map(({ blocks }) =>
      Object.fromEntries(blocks.filter(({ name }) => extname(name) !== ".yml").map(({ name, text }) => [name, text])),
    ),
    ...filesIn("examples", /\.gl$/).map(({ text }) => ({ "src/a.gl": text })),
    ...filesIn("src/signatures/builtin", /\.rbs$/).map(({ text }) => ({
      "sig/a.rbs": text,
      "src/a.gl": "[1].map { _1.to_s }\n",
    })),
    ...filesIn("test/robustness", /\.gl$/).map(({ text }) => ({ "src/a.gl": text })),
  ];
}

export function mutate(text: string, other: string, random: Random): string {
  const tokens = text.match(TOKEN) ?? [""];
  const lines = text.split("\n");
  const at = random.below(tokens.length);
  const line = random.below(lines.length);
  const isWord = (token: string) => /^[\w@]/.test(token);
  // Changes of whole words and lines mostly still parse, and so reach the checker.
  const swapWord = () => {
    const words = tokens.flatMap((token, index) => (isWord(token) ? index : []));
    return tokens
      .with(
        random.pick(words) ?? 0,
        random.pick((random.oneIn(2) ? tokens : (other.match(TOKEN) ?? [])).filter(isWord)) ?? "",
      )
      .join("");
  };
  return random.pick([
    () => text.slice(0, random.below(text.length + 1)),
    () => tokens.toSpliced(at, 1 + random.below(3)).join(""),
    () => tokens.toSpliced(at, random.below(2), random.pick(INSERTS)).join(""),
    () => tokens.toSpliced(at, 0, ...tokens.slice(at, at + 1 + random.below(8))).join(""),
    () => lines.toSpliced(line, 1).join("\n"),
    () => lines.toSpliced(line, 0, random.pick(lines)).join("\n"),
    () => lines.toSpliced(line, 0, random.pick(other.split("\n"))).join("\n"),
    () => (random.oneIn(2) ? `${text}\n${other}` : text.replaceAll("\n", "\r\n")),
    swapWord,
    swapWord,
    swapWord,
  ])();
}

/** Whole paragraphs that start at the margin, which are mostly whole definitions. */
function shorten(text: string, random: Random): string {
  if (text.split("\n").length <= MAX_LINES) return text;
  const parts = text.split(/(?<=\n\n)(?=\S)/);
  return parts.slice(random.below(parts.length)).join("").split("\n", MAX_LINES).join("\n");
}

/** The same seeds and number always give the same input. */
export function inputNumber(number: number, seeds: readonly Files[]): Files {
  const random = new Random(number);
  const files = { ...random.pick(seeds) };
  const name = random.pick(Object.keys(files));
  const other = shorten(random.pick(Object.values(random.pick(seeds))), random);
  files[name] = mutate(shorten(files[name], random), other, random);
  while (random.oneIn(2)) files[name] = mutate(files[name], other, random);
  const settings = [
    `type_checking_strictness: ${random.pick(LEVELS)}`,
    `named_tuples: ${random.oneIn(4)}`,
    "check: [lib]",
  ];
  return { ...files, ".gloss.yml": settings.join("\n") };
}

/** Takes an input through every phase, and throws if Gloss misbehaves. Tells whether all of it parsed. */
export function exercise(files: Files, toolchain: Toolchain): boolean {
  const memory = new MemoryProject(files, {}, toolchain);
  const { project } = memory;
  const diagnostics = memory.check();
  for (const { file, span, code } of diagnostics) {
    const length = project.text(file)?.length ?? 0;
    if (!(0 <= span.start && span.start <= span.end && span.end <= length)) {
      throw new Error(`A ${code} diagnostic lies outside its file`);
    }
  }
  for (const { path } of project.sources()) {
    project.facts(path, Math.floor((project.text(path) ?? "").length / 2));
    const emitted = project.emit(path);
    const output = emitted && decodeSource(emitted.bytes);
    const rejection =
      output?.ok &&
      toolchain.parser.parse(path, output.text, { language: "ruby" }).diagnostics.find(({ code }) => code === "syntax");
    if (rejection) throw new Error(`Prism rejects the output: ${rejection.message}`);
  }
  return !diagnostics.some(({ code }) => code === "syntax" || code === "macro");
}
