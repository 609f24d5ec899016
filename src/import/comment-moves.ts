import type { FileSummary } from "../index/file-summary.js";
import type { NamedBody } from "../export/program.js";
import * as nodes from "../frontend/ruby/nodes.js";
import type { TypeSyntax } from "../signatures/ast.js";
import { printTypeArguments, printTypeParameterList, printTypeSyntax } from "../signatures/print.js";
import { insertion, type TextEdit } from "../source/edits.js";
import type { TypeComments } from "./comments.js";
import { memberEdit } from "./methods.js";
import { constantEdit, statementOf } from "./modules.js";
import { type Importing, type Move, scopeOf } from "./move.js";
import { Speller } from "./respell.js";

// Types in comments on attributes, constants, mixins and variables. Those inside method bodies stay as they are.

function attributeMoves(importing: Importing, comments: TypeComments, { body }: NamedBody, speller: Speller): Move[] {
  // One comment may type all the attributes of a call.
  const offsets = new Map<TypeSyntax, Set<number>>();
  for (const method of body.methods) {
    const type = (method.kind === "reader" || method.kind === "writer") && method.type;
    if (type) offsets.set(type, (offsets.get(type) ?? new Set()).add(method.offset));
  }
  return [...offsets].flatMap(([type, symbols]): Move[] => {
    const edits = [...symbols].map((offset) => {
      const symbol = importing.nodeAt(offset, nodes.SymbolNode);
      return symbol && memberEdit(importing, symbol, speller.type(type));
    });
    return edits.every((edit) => edit !== undefined) && comments.holding(type.span)
      ? [{ origin: "comment", edits: [...edits, ...comments.remove([type])] }]
      : [];
  });
}

export function commentMoves(importing: Importing, comments: TypeComments, named: NamedBody): Move[] {
  const { body } = named;
  const speller = new Speller(importing.environment, scopeOf(importing, named));
  const move = (edit: TextEdit | undefined, types: Parameters<TypeComments["remove"]>[0]): Move[] =>
    edit && comments.remove(types).length > 0 ? [{ origin: "comment", edits: [edit, ...comments.remove(types)] }] : [];
  const references = [body.superclass, ...body.mixins.map(({ target }) => target)].filter(
    (each) => typeof each === "object",
  );
  const generics =
    body.span && body.typeParameters?.length && statementOf(importing, named)
      ? comments.genericsAbove(body.span.start)
      : [];
  return [
    ...attributeMoves(importing, comments, named, speller),
    ...body.constants.flatMap(({ type, write }) =>
      type && write ? move(constantEdit(importing, write.offset, speller.type(type)), [type]) : [],
    ),
    ...references.flatMap(({ span, args }) =>
      move(insertion(span.end, printTypeArguments(args.map((arg) => speller.type(arg)))), args),
    ),
    ...move(
      body.span && insertion(body.span.end, printTypeParameterList(speller.typeParameters(body.typeParameters ?? []))),
      generics,
    ),
  ];
}

/** `# @rbs @name: T` in a module's body becomes `@name : T`. */
export function variableCommentMoves(
  { file, environment }: Importing,
  comments: TypeComments,
  { regions }: FileSummary,
): Move[] {
  return file.annotations.declarations.flatMap(({ at, declaration }): Move[] => {
    const span = comments.holding(declaration.span);
    const region = regions.findLast(({ offset, endOffset }) => offset < at && at < endOffset);
    const scope =
      region?.method === undefined
        ? region && environment.bodyAt({ file: file.path, offset: region.offset })?.scope
        : undefined;
    if (!span || !scope || declaration.kind !== "variable" || declaration.side === "singleton") return [];
    const [, description] = /^#\s*@rbs\s+@.*?(?:\s--\s+(.*))?$/.exec(file.text.slice(span.start, span.end)) ?? [
      undefined,
      null,
    ];
    if (description === null) return [];
    const type = printTypeSyntax(new Speller(environment, scope).type(declaration.type));
    return [
      {
        origin: "comment",
        edits: [{ span, text: `${declaration.name} : ${type}${description ? ` # ${description}` : ""}` }],
      },
    ];
  });
}
