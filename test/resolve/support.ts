import { summarizer } from "../../src/frameworks/index.js";
import { createEnvironment } from "../../src/resolve/create.js";
import { loadBuiltinSignatures } from "../../src/host/builtin-signatures.js";
import { loadParser } from "../../src/host/load-parser.js";
import type { Side } from "../../src/signatures/ast.js";
import { createSignatureSet } from "../../src/signatures/create-set.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import { printSignature, printType } from "../../src/types/print.js";

const parser = await loadParser();
const builtin = loadBuiltinSignatures();

export function parse(text: string, path = "a.rb") {
  const parsed = parser.parse(path, text, { language: path.endsWith(".gl") ? "gloss" : "ruby", isGeneric: () => true });
  if (parsed.diagnostics[0]) throw new Error(parsed.diagnostics[0].message);
  return parsed;
}

export function declarationsOf(text: string, path?: string) {
  return summarizer([])(parse(text, path));
}

/** `A#b` and `A.b` name methods and variables; `A#` and `A.` name a side. */
function split(name: string): [string, Side, string] {
  const [, module, mark, member] = /^(.*?)([#.])(.*)$/.exec(name)!;
  return [module, mark === "#" ? "instance" : "singleton", member];
}

/** A string is `a.rb`. Of the `.rbs` files, `library.rbs` is a library's and the others are the project's. */
export function program(given: string | Record<string, string>, untypedLibraries: string[] = []) {
  const texts = typeof given === "string" ? { "a.rb": given } : given;
  const entries = Object.entries(texts);
  const sets = entries
    .filter(([file]) => file.endsWith(".rbs"))
    .map(([file, text]) =>
      createSignatureSet(file === "library.rbs" ? "library" : "project", [
        { file, signatures: parseSignatureFile(text) },
      ]),
    );
  const files = entries.filter(([path]) => !path.endsWith(".rbs")).map(([path, text]) => declarationsOf(text, path));
  const environment = createEnvironment({ files, signatures: [builtin, ...sets], untypedLibraries });
  const method = (name: string) => environment.findMethod(...split(name))?.method;
  const ancestry = (name: string) => environment.ancestry(split(name)[0], split(name)[1]);
  return {
    environment,
    method,
    ancestry,
    signature: (name: string) =>
      method(name)
        ?.overloads.map((each) => printSignature(each, { implicitNil: true }))
        .join(" | "),
    /** Up to `Object`, `Module` or `Class`. */
    chain(name: string) {
      const { chain } = ancestry(name);
      const end = chain.findIndex((each) => ["Object", "Module", "Class"].includes(each.name));
      return chain
        .slice(0, end === -1 ? undefined : end)
        .map(({ name, side, args }) => printType({ kind: "instance", name, args }) + (side === "singleton" ? "." : ""))
        .join(" ");
    },
    variable: (name: string) => environment.findVariable(...split(name)),
    /** The body that starts where `start` first stands in the erased text. */
    body: (start: string, file = entries[0][0]) =>
      environment.bodyAt({ file, offset: parse(texts[file], file).ruby.indexOf(start) }),
    problems: (file = entries[0][0]) =>
      environment
        .declarationDiagnostics(file)
        .map(({ code, span, message }) => `${texts[file].slice(0, span.start).split("\n").length} ${code} ${message}`),
  };
}
