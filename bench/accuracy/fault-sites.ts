import * as ruby from "../../src/frontend/ruby/nodes.js";
import type { ByteRange } from "../../src/frontend/ruby/parsed-file.js";
import { endOf, walk } from "../../src/frontend/ruby/walk.js";
import type { Declaration, FunctionSyntax, TypeSyntax } from "../../src/signatures/ast.js";
import { parseSignatureFile } from "../../src/signatures/parse.js";

// Where faults can be seeded. Sites come from the Ruby tree and the text of the signatures alone, never from the
// checker. A call is matched to signatures by name, so a change counts only if it is wrong for all of that name.

export const FAULT_KINDS = [
  "misspelt method",
  "dropped argument",
  "extra argument",
  "wrong literal type",
  "wrong return",
  "removed nil guard",
  "misspelt keyword",
] as const;

export interface Site {
  readonly kind: string;
  readonly replaced: ByteRange;
  readonly text: string;
  /** What to write instead for the same change without the fault. */
  readonly sound?: string;
  /** Where the new error must start. */
  readonly place: ByteRange;
}

/** No signature of the corpus takes or returns a Rational. */
const WRONG_VALUE = "1r";

/** By `name`, and by `Class#name`. */
export type Signatures = ReadonlyMap<string, readonly FunctionSyntax[]>;

export function signaturesByName(texts: readonly string[]): Signatures {
  const found = new Map<string, FunctionSyntax[]>();
  const visit = (declaration: Declaration): void => {
    if (!("members" in declaration)) return;
    const owner = declaration.name.split("::").at(-1) ?? "";
    for (const member of declaration.members) {
      if (member.kind !== "method") continue;
      for (const key of [member.name, `${owner}#${member.name}`]) {
        found.set(key, [...(found.get(key) ?? []), ...member.overloads.map((overload) => overload.function)]);
      }
    }
    declaration.declarations.forEach(visit);
  };
  for (const text of texts) parseSignatureFile(text).declarations.forEach(visit);
  return found;
}

function takesAnything(type: TypeSyntax): boolean {
  if (type.kind === "optional") return takesAnything(type.type);
  if (type.kind === "union") return type.members.some(takesAnything);
  if (type.kind === "base") return ["untyped", "top", "void"].includes(type.name);
  return type.kind === "named" && /^(\w|_ToS|boolish|Object|BasicObject)$/.test(type.name);
}

export function misspelt(name: string): string {
  return name.replace(/(\w)([?!=]?)$/, "$1$1$2");
}

export function sitesIn(program: ruby.Node, signatures: Signatures, coreMethods: ReadonlySet<string>): Site[] {
  const sites: Site[] = [];
  const visit = (root: ruby.Node, owner: string): void =>
    walk(root, (node) => {
      if (node !== root && (node instanceof ruby.ClassNode || node instanceof ruby.ModuleNode)) {
        visit(node, node.name);
        return false;
      }
      if (node instanceof ruby.CallNode)
        sites.push(...callSites(node, calledSignatures(node, signatures, coreMethods)));
      if (node instanceof ruby.DefNode) sites.push(...returnSites(node, signatures.get(`${owner}#${node.name}`) ?? []));
      sites.push(...guardSites(node, coreMethods));
      return true;
    });
  visit(program, "Object");
  return sites;
}

export function calledSignatures(
  call: ruby.CallNode,
  signatures: Signatures,
  coreMethods: ReadonlySet<string>,
): readonly FunctionSyntax[] {
  const { receiver, name } = call;
  const isConstant = receiver instanceof ruby.ConstantReadNode || receiver instanceof ruby.ConstantPathNode;
  const key = name === "new" && isConstant ? `${receiver.name ?? ""}#initialize` : coreMethods.has(name) ? "" : name;
  const found = signatures.get(key) ?? [];
  return found.some((each) => each.anyArguments) ? [] : found;
}

function callSites(call: ruby.CallNode, called: readonly FunctionSyntax[]): Site[] {
  const sites: Site[] = [];
  const add = (kind: Site["kind"], replaced: ByteRange, text: string): number =>
    sites.push({ kind, replaced, text, place: call.location });
  if (call.messageLoc && /^[a-z_]\w+[?!]?$/.test(call.name) && endOf(call.messageLoc) <= endOf(call.location)) {
    add("misspelt method", call.messageLoc, misspelt(call.name));
  }
  const args = call.arguments_?.arguments_ ?? [];
  if (called.length === 0 || call.arguments_?.isContainsSplat() || call.isAttributeWrite()) return sites;
  const positional = args.filter((each) => !(each instanceof ruby.KeywordHashNode));
  const pairs = args.flatMap((each) => (each instanceof ruby.KeywordHashNode ? each.elements : []));
  const count = (each: FunctionSyntax, ...kinds: string[]): number =>
    each.parameters.filter(({ kind }) => kinds.includes(kind)).length;
  const [first, second] = args;
  if (first && positional.length > 0 && called.every((each) => count(each, "required") >= positional.length)) {
    const { startOffset } = first.location;
    if (second ?? !call.block)
      add(
        "dropped argument",
        { startOffset, length: (second?.location.startOffset ?? endOf(first.location)) - startOffset },
        "",
      );
  }
  const last = positional.at(-1);
  if (
    last &&
    called.every((each) => count(each, "rest") === 0 && count(each, "required", "optional") <= positional.length)
  ) {
    add("extra argument", { startOffset: endOf(last.location), length: 0 }, ", nil");
  }
  const isLiteral = (node: ruby.Node): boolean =>
    [ruby.StringNode, ruby.SymbolNode, ruby.IntegerNode, ruby.TrueNode, ruby.FalseNode, ruby.NilNode].some(
      (kind) => node instanceof kind,
    ) && !node.location.slice().startsWith("<<");
  const isTyped = (types: readonly (TypeSyntax | undefined)[]): boolean =>
    types.every((type) => type && !takesAnything(type));
  positional.forEach((argument, index) => {
    const types = called.map(({ parameters }) => parameters[index]?.type);
    if (isLiteral(argument) && isTyped(types)) add("wrong literal type", argument.location, WRONG_VALUE);
  });
  for (const pair of pairs) {
    if (
      !(pair instanceof ruby.AssocNode) ||
      !(pair.key instanceof ruby.SymbolNode) ||
      pair.value instanceof ruby.ImplicitNode
    )
      continue;
    const name = pair.key.unescaped.value;
    const types = called.map(
      ({ parameters }) => parameters.find((each) => each.name === name && /keyword/i.test(each.kind))?.type,
    );
    if (isLiteral(pair.value) && isTyped(types)) add("wrong literal type", pair.value.location, WRONG_VALUE);
    if (pair.key.contentLoc && types.some(Boolean) && called.every((each) => count(each, "keywordRest") === 0)) {
      add("misspelt keyword", pair.key.contentLoc, misspelt(name));
    }
  }
  return sites;
}

function returnSites(definition: ruby.DefNode, signatures: readonly FunctionSyntax[]): Site[] {
  const last = definition.body instanceof ruby.StatementsNode ? definition.body.body.at(-1) : undefined;
  const promises = signatures.length > 0 && signatures.every(({ returns }) => !takesAnything(returns));
  if (!last || !promises || /^initialize$|\w=$/.test(definition.name) || last.location.slice().includes("<<~"))
    return [];
  return [{ kind: "wrong return", replaced: last.location, text: WRONG_VALUE, place: definition.location }];
}

/** `a&.b`; `if a` and `if a = ...` around a call on `a`; and `a = ... or raise` before one. */
function guardSites(node: ruby.Node, coreMethods: ReadonlySet<string>): Site[] {
  const kind = "removed nil guard";
  const needsValue = (call: ruby.CallNode): boolean => !coreMethods.has(`nil.${call.name}`);
  const isCalledOn = (subject: ruby.Node, within: readonly (ruby.Node | null)[]): boolean => {
    const text = subject instanceof ruby.LocalVariableWriteNode ? subject.name : subject.location.slice();
    let found = false;
    for (const root of within.filter((each) => each !== null)) {
      walk(root, (each) => {
        found ||=
          each instanceof ruby.CallNode &&
          !each.isSafeNavigation() &&
          needsValue(each) &&
          each.receiver?.location.slice() === text;
      });
    }
    return found;
  };
  if (node instanceof ruby.CallNode && node.isSafeNavigation() && node.callOperatorLoc && needsValue(node)) {
    return [{ kind, replaced: node.callOperatorLoc, text: ".", place: node.location }];
  }
  if (node instanceof ruby.IfNode && isCalledOn(node.predicate, [node.statements])) {
    const { location } = node.predicate;
    return [{ kind, replaced: location, text: `(${location.slice()}; rand < 1)`, place: node.location }];
  }
  if (!(node instanceof ruby.StatementsNode)) return [];
  return node.body.flatMap((statement, index): Site[] => {
    const exits = statement instanceof ruby.OrNode && /^(raise|return|next)\b/.test(statement.right.location.slice());
    if (!exits || !isCalledOn(statement.left, node.body.slice(index + 1))) return [];
    return [{ kind, replaced: statement.location, text: statement.left.location.slice(), place: node.location }];
  });
}
