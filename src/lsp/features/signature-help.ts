import { MarkupKind, type SignatureHelp, type SignatureInformation } from "vscode-languageserver";
import { isPositional, keywordParameter } from "../../check/relations/signatures.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { endOf, pathTo } from "../../frontend/ruby/walk.js";
import { printParameter, printSignature } from "../../types/print.js";
import type { Parameter, Signature } from "../../types/type.js";
import type { Request } from "../request.js";
import { docText } from "./docs.js";
import { PLACEHOLDER, withRepair } from "./repair.js";

/** Which argument the cursor is in. */
type Slot = { readonly position: number } | { readonly keyword: string | undefined; readonly given: readonly string[] };

export function signatureHelp(request: Request, offset: number): SignatureHelp | null {
  const { project, path, text } = request;
  const before = text.slice(Math.max(0, offset - 200), offset);
  const isEmpty = /(?:[(,]\s*|[\w?!:] +)$/.test(before) && /^[ \t]*(?:[,)\r\n]|$)/.test(text.slice(offset));
  // After `a: 1,` only another keyword parses.
  const filler = !isEmpty ? "" : /\w: [^()]*,\s*$/.test(before) ? `${PLACEHOLDER}: 0` : PLACEHOLDER;
  const help = withRepair(request, { start: offset, end: offset }, filler, () => {
    const file = project.parsed(path);
    const node = file && callAround(file, offset);
    if (!node?.messageLoc || !file) return undefined;
    const { start } = file.spanOf(node.messageLoc);
    const facts = project.facts(path, offset);
    const call = facts?.calls.find(({ nameSpan }) => nameSpan.start === start);
    if (!call || call.overloads.length === 0) return undefined;
    const target = facts?.names.find(({ span }) => span.start === start)?.target;
    const doc = docText(project, target?.kind === "method" ? target.methods[0]?.doc : undefined);
    const slot = slotAt(node, file.byteOffsetOf(offset));
    const fits = (index: number | undefined): boolean => {
      const overload = call.overloads[index ?? -1];
      return overload !== undefined && parameterFor(overload, slot) !== undefined;
    };
    const signatures = call.overloads.map((overload) => describe(call.name, overload, slot, doc));
    const activeSignature = [call.chosen, ...call.overloads.keys()].find(fits) ?? call.chosen ?? 0;
    return { signatures, activeSignature, activeParameter: signatures[activeSignature]?.activeParameter };
  });
  return help ?? null;
}

/** The innermost call by name that has the offset among its arguments. */
export function callAround(file: ParsedFile, offset: number): ruby.CallNode | undefined {
  const at = file.byteOffsetOf(offset);
  for (const node of pathTo(file.program, at).reverse()) {
    if (node instanceof ruby.BlockNode || node instanceof ruby.LambdaNode) return undefined;
    if (!(node instanceof ruby.CallNode) || !node.messageLoc || !/^[\p{L}_].*(?<!=)$/u.test(node.name)) continue;
    const end = node.closingLoc?.startOffset ?? endOf(node.location);
    if (endOf(node.messageLoc) < at && at <= end && (node.openingLoc ?? node.arguments_)) return node;
  }
  return undefined;
}

function slotAt(call: ruby.CallNode, at: number): Slot {
  const args = argumentNodes(call);
  const position = Math.max(
    0,
    args.findLastIndex(({ location }) => location.startOffset <= at),
  );
  const argument = args[position];
  if (!(argument instanceof ruby.KeywordHashNode)) return { position };
  const nameOf = (node: ruby.Node | undefined): string | undefined =>
    node instanceof ruby.AssocNode && node.key instanceof ruby.SymbolNode ? node.key.unescaped.value : undefined;
  const keyword = nameOf(argument.elements.findLast(({ location }) => location.startOffset <= at));
  const given = argument.elements.flatMap((element) => nameOf(element) ?? []);
  return { keyword: keyword === PLACEHOLDER ? undefined : keyword, given };
}

function parameterFor(signature: Signature, slot: Slot): Parameter | undefined {
  const keywords = signature.parameters.filter((parameter) => !isPositional(parameter));
  if ("keyword" in slot) {
    if (slot.keyword !== undefined) return keywordParameter(signature, slot.keyword);
    return keywords.find(({ name }) => !slot.given.includes(name ?? ""));
  }
  const positional = signature.parameters.filter(isPositional);
  const rest = positional.slice(0, slot.position).find(({ kind }) => kind === "rest");
  return rest ?? positional[slot.position] ?? (slot.position === positional.length ? keywords[0] : undefined);
}

function describe(name: string, signature: Signature, slot: Slot, doc: string): SignatureInformation {
  const label = name + printSignature(signature).replace(/^(\[.*?\]) \(/, "$1(");
  let end = label.indexOf("(");
  const parameters = signature.parameters.map((parameter) => {
    const text = printParameter(parameter);
    const start = label.indexOf(text, end);
    end = start + text.length;
    return { label: [start, end] satisfies [number, number] };
  });
  const active = parameterFor(signature, slot);
  return {
    label,
    parameters,
    activeParameter: active ? signature.parameters.indexOf(active) : parameters.length,
    ...(doc && { documentation: { kind: MarkupKind.Markdown, value: doc } }),
  };
}
