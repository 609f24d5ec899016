import { EditedText, emptySpan } from "../../src/frontend/erase/edits.js";
import type { SourceParser } from "../../src/frontend/erase/source-parser.js";
import type { Annotations } from "../../src/frontend/ruby/annotations.js";
import * as nodes from "../../src/frontend/ruby/nodes.js";
import type { Prism } from "../../src/frontend/ruby/prism.js";
import { childrenOf, endOf, walk } from "../../src/frontend/ruby/walk.js";
import { Lines } from "../../src/source/lines.js";
import { ByteOffsets } from "../../src/source/utf8.js";
import { Random } from "../support/random.js";

const TYPES = [
  "Integer",
  "String?",
  "untyped",
  "bool",
  "::Foo::Bar",
  "Array[String]",
  "Hash[Symbol, Array[Integer?]]?",
  "String | nil",
  "(_ToS & Comparable)",
  "[Integer, String]",
  "{Integer, String}",
  "{ name: String, ?age: Integer }",
  '(:a | "b" | -1)',
  "^(Integer, ?key: String) -> void",
  "singleton(Kernel)",
];
const BLOCK_TYPES = ["(String) -> void", "((Integer, Symbol) -> String?)?", "() [self: Foo] -> untyped", "Proc"];
const ASSERTED = /^(Call|And|Or|Range|Array|Hash|String|Integer|Yield|\w+Read)Node$/;
const WRITES = /^(Local|Instance|Class|Global)Variable(Or)?WriteNode$|^Constant(Path)?(Or)?WriteNode$/;

/** Ruby with annotations at four in five of the places that can have one, and how to find each again. */
function annotate(prism: Prism, ruby: string, random: Random) {
  const offsets = new ByteOffsets(ruby);
  const sites: { at: number; text: string; isFound: (annotations: Annotations) => unknown }[] = [];
  const add = (at: number, isFound: (annotations: Annotations) => unknown, types = TYPES, suffix = "") =>
    sites.push({ at: offsets.toUnits(at), text: ` : ${random.pick(types)}${suffix}`, isFound });

  const addParameters = (list: nodes.ParametersNode | null, def?: nodes.DefNode) => {
    for (const node of list ? childrenOf(list) : []) {
      if (!("name" in node) || (node instanceof nodes.BlockParameterNode && !(def && node.name))) continue;
      // An unannotated `kind: String` is an error among annotations, and in `def f a : T` the type is the parameter's.
      const isKeyword = node instanceof nodes.OptionalKeywordParameterNode;
      if (!isKeyword && (!def || def.lparenLoc) && random.oneIn(5)) continue;
      const at = endOf(("nameLoc" in node && node.nameLoc) || node.location);
      const method = (annotations: Annotations) => annotations.methods.get(def!.location.startOffset);
      const key = node.name ?? node.location.slice();
      if (node instanceof nodes.BlockParameterNode) {
        add(at, (found) => method(found)?.block ?? method(found)?.blockType, BLOCK_TYPES);
      } else {
        const isFound = (found: Annotations) =>
          def ? method(found)?.parameters.get(key) : found.blockParameters.get(node.location.startOffset);
        add(at, isFound, TYPES, isKeyword ? " =" : "");
      }
    }
  };

  walk(prism.parse(ruby).value, (node) => {
    const start = node.location.startOffset;
    if (node instanceof nodes.DefNode) {
      addParameters(node.parameters, node);
      const headerEnd = endOf(node.rparenLoc ?? node.parameters?.location ?? node.nameLoc);
      // In `def f()end` a type must end in a bracket, or it would run into the word after it.
      const types = /\w/.test(ruby.charAt(offsets.toUnits(headerEnd))) ? ["Array[String]"] : TYPES;
      if (!random.oneIn(5)) add(headerEnd, (found) => found.methods.get(start)?.returns, types);
    } else if (node instanceof nodes.BlockParametersNode) {
      addParameters(node.parameters);
    } else if (node instanceof nodes.CallNode && !node.receiver && /^attr_(reader|writer|accessor)$/.test(node.name)) {
      for (const member of node.arguments_?.arguments_ ?? []) {
        if (!(member instanceof nodes.SymbolNode) || member.closingLoc || random.oneIn(5)) continue;
        add(endOf(member.location), (found) => found.members.get(member.location.startOffset));
      }
    } else if (node instanceof nodes.ParenthesesNode && node.body instanceof nodes.StatementsNode) {
      const [value, ...others] = node.body.body;
      if (others.length > 0 || !ASSERTED.test(value.constructor.name) || random.oneIn(5)) return;
      add(endOf(value.location), (found) => found.assertions.get(endOf(node.location)));
    } else if (WRITES.test(node.constructor.name) && !random.oneIn(5)) {
      const { nameLoc, target } = node as nodes.ConstantWriteNode & nodes.ConstantPathWriteNode;
      add(endOf(nameLoc ?? target.location), (found) => found.variables.get(start));
    }
  });
  const edits = sites.map(({ at, text }) => ({ span: emptySpan(at), text }));
  return { gloss: new EditedText(ruby, edits).text, sites };
}

export interface RoundTrip {
  /** `refused` is a reported error; `wrong` is other Ruby, or a type on the wrong node, without one. */
  readonly verdict: "same" | "refused" | "wrong";
  readonly annotations: number;
  readonly detail: string;
}

/** Annotates Ruby and compiles it, which must give the same Ruby and a type for each annotated node. */
export function roundTrip(prism: Prism, parser: SourceParser, ruby: string, seed: number): RoundTrip {
  const { gloss, sites } = annotate(prism, ruby, new Random(seed));
  const file = parser.parse("corpus.gl", gloss, { language: "gloss" });
  const lines = new Lines(gloss);
  const result = (verdict: RoundTrip["verdict"], line?: number, what = "") => ({
    verdict,
    annotations: sites.length,
    detail: line === undefined ? "" : `${line + 1}: ${what}\n    ${lines.textOf(line).trim()}`,
  });
  const error = file.diagnostics.find(({ code }) => code !== "signature");
  if (error) return result("refused", lines.lineOf(error.span.start), error.message);
  if (file.ruby !== ruby) {
    const original = ruby.split("\n");
    const line = file.ruby.split("\n").findIndex((text, index) => text !== original[index]);
    return result("wrong", line, "different Ruby");
  }
  const lost = sites.find(({ isFound }) => !isFound(file.annotations));
  return lost ? result("wrong", new Lines(ruby).lineOf(lost.at), `lost \`${lost.text}\``) : result("same");
}
