import { signedStatements } from "../../frameworks/sorbet/methods.js";
import { blockValue, chainOf } from "../../frameworks/sorbet/vocabulary.js";
import type { MethodAnnotation } from "../../frontend/ruby/annotations.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../../frontend/ruby/parameters.js";
import { argumentNodes, literalName } from "../../frontend/ruby/parts.js";
import type { TypeSyntax } from "../../signatures/ast.js";
import { printTypeSyntax } from "../../signatures/print.js";
import { insertion, type TextEdit } from "../../source/edits.js";
import { headerEdits, printBlock, signatureEdits } from "../headers.js";
import { memberEdit } from "../methods.js";
import { type Importing, linesAbove, type Move } from "../move.js";
import { commentsIn, removal, scopeAround, spanOf, spellerIn } from "./text.js";

/** Each `sig` goes into the `def` or attribute below it. `isWhole` tells whether all of a node's types could be read. */
export function sigMoves(
  importing: Importing,
  statements: readonly ruby.Node[],
  isWhole: (node: ruby.Node) => boolean,
): Move[] {
  return signedStatements(statements).flatMap(({ sigs, target }): Move[] => {
    const removals = sigs.flatMap((sig) => removal(importing, sig) ?? []);
    if (!target || removals.length < sigs.length || !sigs.every(isWhole) || sigs.some(handlesFailure)) return [];
    if (!(target instanceof ruby.DefNode)) {
      const edits = attributeEdits(importing, target);
      return edits ? [{ origin: "sorbet", edits, rewrites: removals }] : [];
    }
    const annotation = importing.file.annotations.methods.get(target.location.startOffset);
    const modifiers = annotation && modifierEdits(importing, target, annotation);
    if (!annotation || !modifiers) return [];
    const edits = definitionEdits(importing, target, annotation);
    const tags = linesAbove(importing.file.text, spanOf(importing, target).start, tagsFor(sigs, annotation));
    return [{ origin: "sorbet", edits, rewrites: [...removals, ...tags, ...modifiers] }];
  });
}

/** What Gloss has no keyword for is kept as Sorbet's comments write it. */
function tagsFor(sigs: readonly ruby.CallNode[], { mayDiffer }: MethodAnnotation): string[] {
  const isFinal = sigs.some((sig) => literalName(argumentNodes(sig)[0]) === "final");
  return [...(isFinal ? ["# @final"] : []), ...(mayDiffer ? ["# @override(allow_incompatible: true)"] : [])];
}

/** Sorbet's abstract method calls the one that it hides, where Gloss's would raise. */
function passesCallsUp({ environment, file }: Importing, { location, name }: ruby.DefNode): boolean {
  const { owner, side } = environment.bodyAt({ file: file.path, offset: location.startOffset })?.method ?? {};
  if (owner === undefined || side !== "instance" || environment.module(owner)?.kind !== "module") return false;
  return environment.descendants(owner).some((heir) => {
    const isReached = environment.findMethod(heir.name, heir.side, name)?.method.abstract;
    const hidden = environment.findMethod(heir.name, heir.side, name, { name: owner, side })?.method;
    return isReached && (hidden ? !hidden.abstract : name === "new");
  });
}

/** `on_failure` runs the project's own code when a check fails. */
function handlesFailure(sig: ruby.CallNode): boolean {
  return chainOf(blockValue(sig)).some(({ name }) => name === "on_failure");
}

function attributeEdits(importing: Importing, call: ruby.Node): TextEdit[] | undefined {
  const speller = spellerIn(importing, scopeAround(importing, call));
  const edits = (call instanceof ruby.CallNode ? argumentNodes(call) : []).map((symbol) => {
    const type = importing.file.annotations.members.get(symbol.location.startOffset);
    return type && symbol instanceof ruby.SymbolNode ? memberEdit(importing, symbol, speller.type(type)) : undefined;
  });
  return edits.every((edit) => edit !== undefined) ? edits : undefined;
}

function definitionEdits(importing: Importing, node: ruby.DefNode, annotation: MethodAnnotation): TextEdit[] {
  const { environment, file } = importing;
  const { typeParameters, signatures, block, blockType, returns } = annotation;
  const scope = environment.bodyAt({ file: file.path, offset: node.location.startOffset })?.scope;
  const speller = spellerIn(importing, scope ?? scopeAround(importing, node));
  if (signatures.length > 0)
    return signatureEdits(
      importing,
      node,
      signatures.map((each) => speller.method(each)),
    );
  const parameters = new Map<ruby.Node, TypeSyntax>();
  for (const { kind, name, node: parameter } of parameterNodes(node.parameters)) {
    const type = annotation.parameters.get(name ?? splatOf(kind));
    if (type) parameters.set(parameter, speller.type(type));
  }
  return headerEdits(importing, node, {
    typeParameters,
    parameters,
    block: block
      ? printBlock({ ...block, function: speller.function(block.function) })
      : blockType && printTypeSyntax(speller.type(blockType)),
    returns: returns && speller.type(returns),
  });
}

/** Gloss's `abstract def` has no body and no `end`. Nothing if this one's body cannot go. */
function modifierEdits(
  importing: Importing,
  node: ruby.DefNode,
  { abstract, override }: MethodAnnotation,
): TextEdit[] | undefined {
  const { spanOf: place } = importing.file;
  const { start, end } = spanOf(importing, node);
  if (!abstract) return override ? [insertion(start, "override ")] : [];
  const body = { start: place(node.rparenLoc ?? node.parameters?.location ?? node.nameLoc).end, end };
  if (node.body || passesCallsUp(importing, node) || commentsIn(importing, body).length > 0) return undefined;
  return [insertion(start, "abstract "), { span: body, text: "" }];
}
