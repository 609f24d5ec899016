import { isDeclaringWrite } from "../../frameworks/sorbet/assertions.js";
import { type Directive, findDirectives } from "../../frontend/ruby/inline/directives.js";
import { Targets } from "../../frontend/ruby/inline/targets.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { printTypeParameterList, printTypeSyntax } from "../../signatures/print.js";
import { insertion, type TextEdit } from "../../source/edits.js";
import type { Span } from "../../source/span.js";
import type { Type } from "../../types/type.js";
import type { TypeComments } from "../comments.js";
import type { Importing, Move } from "../move.js";
import { ancestorArguments } from "./ancestors.js";
import { canNeverBe } from "./assertions.js";
import { spanOf } from "./text.js";

// Sorbet's RBS comments, where Gloss has a form of its own that builds to the same Ruby. The others stay, and still apply.

export function sorbetCommentMoves(importing: Importing, comments: TypeComments): Move[] {
  const directives = findDirectives(importing.file);
  if (directives.length === 0) return [];
  const targets = new Targets(importing.file.program, directives);
  return directives.flatMap((directive): Move[] => {
    const alias = aliasEdit(importing, comments, directive);
    if (alias) return [{ origin: "comment", edits: [alias] }];
    const below = targets.below(directive);
    const move = below
      ? leadingMove(importing, directive, below)
      : trailingMove(importing, directive, targets.before(directive));
    return move ? [{ ...move, edits: [...move.edits, ...comments.remove([directive])] }] : [];
  });
}

function aliasEdit(
  { file }: Importing,
  comments: TypeComments,
  { at, marker, span: first }: Directive,
): TextEdit | undefined {
  const span =
    marker === "#:" && /^#:\s*type\s/.test(file.text.slice(first.start, first.end))
      ? comments.holding(first)
      : undefined;
  const declared = span && file.annotations.declarations.find((each) => each.at === at)?.declaration;
  if (!span || declared?.kind !== "typeAlias") return undefined;
  return { span, text: `type ${declared.name} = ${printTypeSyntax(declared.type)}` };
}

function leadingMove(importing: Importing, { marker, text }: Directive, target: ruby.Node): Move | undefined {
  const { methods, modules } = importing.file.annotations;
  const { startOffset } = target.location;
  const prefix = (word: string): Move => ({
    origin: "comment",
    edits: [insertion(spanOf(importing, target).start, `${word} `)],
  });
  const tag = marker === "@" ? text.trim() : undefined;
  if (target instanceof ruby.DefNode)
    return tag === "override" && methods.get(startOffset)?.override ? prefix(tag) : undefined;
  const module = modules.get(startOffset);
  if (!module || !(target instanceof ruby.ClassNode || target instanceof ruby.ModuleNode)) return undefined;
  if (tag === "abstract" && module.abstract) return prefix(tag);
  // Gloss's sealed class is abstract too.
  if (tag === "sealed" && (module.abstract || target instanceof ruby.ModuleNode)) return prefix(tag);
  if (marker !== "#:" || !/^\s*\[[^=]*\]\s*$/.test(text) || module.typeParameters.length === 0) return undefined;
  const edit = insertion(spanOf(importing, target.constantPath).end, printTypeParameterList(module.typeParameters));
  return { origin: "comment", edits: [edit, ...ancestorArguments(importing, target)] };
}

function trailingMove(
  importing: Importing,
  { span: comment, marker }: Directive,
  before: readonly ruby.Node[],
): Move | undefined {
  const { file } = importing;
  const { variables, assertions } = file.annotations;
  if (marker !== "#:") return undefined;
  const write = before.find(isDeclaringWrite);
  const declared = write && variables.get(write.location.startOffset);
  const isVariable = write && !(write instanceof ruby.ConstantWriteNode || write instanceof ruby.ConstantPathWriteNode);
  if (isVariable && declared && declared.span.start >= comment.start && !assertions.has(endOf(write.location)))
    return { origin: "comment", edits: [insertion(file.spanOf(write.nameLoc).end, ` : ${printTypeSyntax(declared)}`)] };

  const [first] = before;
  const { start, type, mode } = (first && assertions.get(endOf(first.location))) ?? {};
  const value = before.findLast(({ location }) => location.startOffset === start);
  if (mode !== "cast" || !type || !value || value instanceof ruby.StatementsNode) return undefined;
  const span = spanOf(importing, value);
  const steps = [
    ...(canNeverBe(importing, value, typeBeforeCast(importing, span), type) ? ["untyped"] : []),
    printTypeSyntax(type),
  ];
  return {
    origin: "comment",
    rewrites: [insertion(span.start, "(".repeat(steps.length))],
    edits: [insertion(span.end, steps.map((step) => ` : ${step})`).join(""))],
    withoutTypes: [insertion(span.end, ")".repeat(steps.length))],
  };
}

/** The expression's own fact has the comment's type already, but that of the call or the name does not. */
function typeBeforeCast({ facts }: Importing, { start, end }: Span): Type | undefined {
  const isHere = ({ span }: { readonly span: Span }): boolean => span.start === start && span.end === end;
  return facts()?.calls.findLast(isHere)?.result ?? facts()?.names.findLast(isHere)?.type;
}
