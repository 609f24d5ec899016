import * as ruby from "../../src/frontend/ruby/nodes.js";
import type { ByteRange } from "../../src/frontend/ruby/parsed-file.js";
import { endOf, walk } from "../../src/frontend/ruby/walk.js";
import type { Declaration, FunctionSyntax } from "../../src/signatures/ast.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";
import { calledSignatures, misspelt, type Signatures, type Site } from "./fault-sites.js";

// Faults behind `send`, forwarding and the like. The corpus seldom uses those, so each site rewrites a line to use one.
// It does so twice, with the fault and without, and so also shows whether the sound version gets an error.

export const INDIRECT_KINDS = [
  "misspelt name for send",
  "extra argument for a Method",
  "missing block",
  "extra block parameter",
  "extra forwarded argument",
  "keyword missing from **",
  "nil in sort_by",
  "nil in sum",
  "private constant",
  "mixin without its method",
] as const;

export interface Corpus {
  readonly signatures: Signatures;
  readonly coreMethods: ReadonlySet<string>;
  /** `class` or `module`, by full name. */
  readonly modules: ReadonlyMap<string, string>;
}

export function modulesIn(texts: readonly string[]): Corpus["modules"] {
  const found = new Map<string, string>();
  const visit = (declaration: Declaration, outer: string): void => {
    if (!("members" in declaration) || declaration.kind === "interface") return;
    found.set(outer + declaration.name, declaration.kind);
    for (const inner of declaration.declarations) visit(inner, `${outer}${declaration.name}::`);
  };
  for (const text of texts) for (const each of parseSignatureFile(text).declarations) visit(each, "");
  return found;
}

export function indirectSitesIn(program: ruby.ProgramNode, corpus: Corpus): Site[] {
  const sites: Site[] = [];
  walk(program, (node) => {
    if (node instanceof ruby.CallNode && isPlain(node)) sites.push(...callSites(node, corpus), ...elementSites(node));
    if (node instanceof ruby.DefNode) sites.push(...forwardingSites(node, corpus));
    if (node instanceof ruby.ConstantPathNode) sites.push(...constantSites(node, program, corpus));
    if (node instanceof ruby.ClassNode) sites.push(...mixinSites(node, corpus));
  });
  return sites;
}

const textOf = (node: ruby.Node): string => node.location.slice();
const after = (range: ByteRange): ByteRange => ({ startOffset: endOf(range), length: 0 });

/** A call that can be written again from its parts. */
function isPlain(call: ruby.CallNode): boolean {
  const hasOddParts = call.arguments_?.isContainsSplat() === true || /<<[~-]|\*\*/.test(textOf(call));
  return /^[a-z_]\w+[?!]?$/.test(call.name) && !call.isSafeNavigation() && !hasOddParts;
}

function argumentsOf(call: ruby.CallNode): { positional: string[]; pairs: ruby.Node[] } {
  const all = call.arguments_?.arguments_ ?? [];
  return {
    positional: all.filter((each) => !(each instanceof ruby.KeywordHashNode)).map(textOf),
    pairs: all.flatMap((each) => (each instanceof ruby.KeywordHashNode ? each.elements : [])),
  };
}

/** The arguments of a call, and the same with one too many for every signature of its name. */
function withOneTooMany(call: ruby.CallNode, called: readonly FunctionSyntax[]): [string[], string[]] | undefined {
  const { positional, pairs } = argumentsOf(call);
  const isFull = ({ parameters }: FunctionSyntax): boolean =>
    !parameters.some(({ kind }) => kind === "rest") &&
    parameters.filter(({ kind }) => kind === "required" || kind === "optional").length <= positional.length;
  if (called.length === 0 || call.block || !called.every(isFull)) return undefined;
  return [
    [...positional, ...pairs.map(textOf)],
    [...positional, "nil", ...pairs.map(textOf)],
  ];
}

function callSites(call: ruby.CallNode, { signatures, coreMethods }: Corpus): Site[] {
  const called = calledSignatures(call, signatures, coreMethods);
  const sites: Site[] = [];
  const add = (
    kind: Site["kind"],
    sound: string | undefined,
    text: string,
    replaced: ByteRange = call.location,
  ): number => sites.push({ kind, replaced, text, sound, place: call.location });
  const receiver = call.receiver ? `${textOf(call.receiver)}.` : "";
  const { positional, pairs } = argumentsOf(call);
  const all = [...positional, ...pairs.map(textOf)];
  if (called.length === 0) return sites;
  if (!call.block) {
    const sent = (name: string): string => `${receiver}send(${[`:${name}`, ...all].join(", ")})`;
    add("misspelt name for send", sent(call.name), sent(misspelt(call.name)));
  }
  const lists = withOneTooMany(call, called);
  const throughMethod = (list: string[]): string => `${receiver}method(:${call.name}).call(${list.join(", ")})`;
  if (lists && call.name !== "new")
    add("extra argument for a Method", throughMethod(lists[0]), throughMethod(lists[1]));
  if (call.block && called.every(({ block }) => block?.required))
    add("missing block", undefined, `${receiver}${call.name}(${all.join(", ")})`);

  const blocks = called.flatMap(({ block }) => block?.function ?? []);
  const yieldsOneObject = ({ parameters: [first, second] }: FunctionSyntax): boolean =>
    first?.type.kind === "named" && first.type.args.length === 0 && first.type.name.length > 1 && !second;
  const list = call.block instanceof ruby.BlockNode ? call.block.parameters : undefined;
  if (list && /^\|\w+\|$/.test(textOf(list)) && blocks.length > 0 && blocks.every(yieldsOneObject)) {
    const header = `${textOf(list).slice(0, -1)}, extra|`;
    add("extra block parameter", header, `${header} extra.succ;`, list.location);
  }

  const [first, ...others] = pairs;
  const name = first instanceof ruby.AssocNode && first.key instanceof ruby.SymbolNode ? first.key.unescaped.value : "";
  const requires = ({ parameters }: FunctionSyntax): boolean =>
    parameters.some((each) => each.kind === "keyword" && each.name === name);
  if (!call.block && called.every(requires)) {
    const spread = (kept: readonly ruby.Node[]): string =>
      `(keywords = { ${kept.map(textOf).join(", ")} }; ${receiver}${call.name}(${[...positional, "**keywords"].join(", ")}))`;
    add("keyword missing from **", spread(pairs), spread(others));
  }
  return sites;
}

/** Whatever has `map` with a block is taken to be Enumerable. */
function elementSites({ name, receiver, block, location }: ruby.CallNode): Site[] {
  if (name !== "map" || !receiver || !block) return [];
  return (["sort_by", "sum"] as const).map((method) => {
    const using = (value: string): string => `.tap { |all| all.${method} { |one| ${value} } }`;
    const [sound, text] = [using("one.hash"), using("one.hash if one.frozen?")];
    return { kind: `nil in ${method}`, replaced: after(receiver.location), text, sound, place: location };
  });
}

/** A call on `self` goes through a new method that forwards its arguments. */
function forwardingSites(definition: ruby.DefNode, { signatures, coreMethods }: Corpus): Site[] {
  const sites: Site[] = [];
  const { location } = definition;
  const bytes = new TextEncoder().encode(location.slice());
  const part = (from: number, to?: number): string =>
    new TextDecoder().decode(bytes.subarray(from - location.startOffset, to && to - location.startOffset));
  walk(definition, (call) => {
    if (!(call instanceof ruby.CallNode) || call.receiver || !isPlain(call)) return;
    const lists = withOneTooMany(call, calledSignatures(call, signatures, coreMethods));
    if (!lists) return;
    const relay = `; def ${definition.receiver ? "self." : ""}relay(...) = ${call.name}(...)`;
    const [sound, text] = lists.map(
      (list) =>
        `${part(location.startOffset, call.location.startOffset)}relay(${list.join(", ")})${part(endOf(call.location))}${relay}`,
    );
    sites.push({ kind: "extra forwarded argument", replaced: location, text, sound, place: location });
  });
  return sites;
}

/** `Types::Union` names a class of the gem's one namespace, which is then made private. */
function constantSites(path: ruby.ConstantPathNode, program: ruby.ProgramNode, { modules }: Corpus): Site[] {
  const [root] = modules.keys();
  const owner = path.parent ? `${root}::${textOf(path.parent)}` : "";
  if (!modules.has(owner) || !modules.has(`${owner}::${path.name}`)) return [];
  const reopened = (call: string): string => `\n${modules.get(owner)} ${owner}; ${call} :${path.name}; end\n`;
  const [sound, text] = [reopened("public_constant"), reopened("private_constant")];
  return [{ kind: "private constant", replaced: after(program.location), text, sound, place: path.location }];
}

function mixinSites(
  { superclass, name, constantPath, location, body }: ruby.ClassNode,
  { signatures }: Corpus,
): Site[] {
  if (superclass || !body || signatures.has(`${name}#each`) || /\binclude\b/.test(textOf(body))) return [];
  const [sound, text] = ["; include Enumerable; def each = yield(1)", "; include Enumerable"];
  return [{ kind: "mixin without its method", replaced: after(constantPath.location), text, sound, place: location }];
}
