import type { WrittenConstant } from "../index/file-summary.js";
import { qualify } from "../resolve/names.js";
import { type NamedBody, resolvePath } from "../export/program.js";
import * as nodes from "../frontend/ruby/nodes.js";
import type { ModuleDeclaration, NamedTypeSyntax, TypeSyntax } from "../signatures/ast.js";
import { annotated } from "../signatures/gloss-annotations.js";
import { printTypeArguments, printTypeParameterList, printTypeSyntax } from "../signatures/print.js";
import { insertion, type TextEdit } from "../source/edits.js";
import { indentationAt, lineStartAt, newlineOf } from "../source/lines.js";
import { enumMoves, hasOnlyGlossForms, modifierEdits } from "./gloss-forms.js";
import { isExpressible } from "./methods.js";
import {
  carryDoc,
  docLinesOf,
  type Importing,
  isFromComments,
  keyOfItem,
  moduleEntries,
  type Move,
  scopeOf,
  type Written,
  writtenMembers,
} from "./move.js";
import { Speller } from "./respell.js";

// What an `.rbs` file says of a module itself, and of its mixins, variables and constants.

type ModuleNode = nodes.ClassNode | nodes.ModuleNode;

/** The `class` or `module` statement of a body. */
export function statementOf(importing: Importing, { body }: NamedBody): ModuleNode | undefined {
  const offset = body.span && importing.file.byteOffsetOf(body.span.start);
  const names =
    offset === undefined
      ? []
      : [nodes.ConstantPathNode, nodes.ConstantReadNode].map((kind) => importing.nodeAt<nodes.Node>(offset, kind));
  const parents = names.map((name) => name && importing.parentOf(name));
  return parents.find((parent) => parent instanceof nodes.ClassNode || parent instanceof nodes.ModuleNode);
}

/** Declares a variable at the top of a module's body. Nothing if the module is written on one line. */
export function variableEdit(
  { file }: Importing,
  statement: ModuleNode,
  lines: readonly string[],
): TextEdit | undefined {
  const { text } = file;
  const header = ("superclass" in statement && statement.superclass) || statement.constantPath;
  const at = text.indexOf("\n", file.spanOf(header.location).end) + 1;
  const next = file.spanOf(statement.body?.location ?? statement.endKeywordLoc).start;
  if (at === 0 || lineStartAt(text, next) < at) return undefined;
  const indentation = indentationAt(text, next) + (statement.body ? "" : "  ");
  return insertion(at, lines.map((line) => indentation + line + newlineOf(text)).join(""));
}

/** The edits that make a superclass or mixin say what the signature does. Nothing if it names another module. */
function ancestorEdits(
  importing: Importing,
  speller: Speller,
  reference: WrittenConstant,
  nesting: readonly string[],
  written: NamedTypeSyntax,
): TextEdit[] | undefined {
  const name = resolvePath(importing.environment, reference.path, nesting);
  if (name === undefined || name !== speller.resolve(written.name)) return undefined;
  if (reference.args.length > 0) {
    const [own, signed] = [reference.args, written.args].map((args) =>
      printTypeArguments(args.map((arg) => speller.type(arg))),
    );
    return own === signed ? [] : undefined;
  }
  return written.args.length > 0
    ? [insertion(reference.span.end, printTypeArguments(written.args.map((arg) => speller.type(arg))))]
    : [];
}

function headerMove(
  importing: Importing,
  named: NamedBody,
  takes: Written<ModuleDeclaration>,
  isFirst: boolean,
): Move[] {
  const { body, nesting } = named;
  const { item, entry } = takes;
  const isNamespace = body.methods.length + body.constants.length + body.mixins.length === 0 && !body.superclass;
  const hasSelfTypes = item.selfTypes.length > 0 && !(body.selfTypes?.length && isFromComments(importing, takes));
  const hasDoc = docLinesOf(importing, takes).length > 0;
  const modifiers = modifierEdits(importing, named, statementOf(importing, named), item);
  if (!body.span || hasSelfTypes || !modifiers || (modifiers.length > 0 && !isFirst) || (hasDoc && isNamespace))
    return [];
  const speller = new Speller(importing.environment, scopeOf(importing, named), entry);
  const edits = carryDoc(importing, takes, body.span.start, body.doc);
  if (item.typeParameters.length > 0 && isFirst && !body.typeParameters?.length) {
    edits.push(insertion(body.span.end, printTypeParameterList(speller.typeParameters(item.typeParameters))));
  }
  if (item.superclass) {
    const own = body.superclass;
    const more =
      isFirst && typeof own === "object"
        ? ancestorEdits(importing, speller, own, nesting.slice(1), item.superclass)
        : undefined;
    if (!more) return [];
    edits.push(...more);
  }
  return [{ origin: "signature", takes, edits: [...edits, ...modifiers] }];
}

function mixinMoves(importing: Importing, named: NamedBody): Move[] {
  return writtenMembers(importing, named.owner).flatMap((takes): Move[] => {
    const { item, entry } = takes;
    if (item.kind !== "mixin" || !isExpressible(item)) return [];
    const speller = new Speller(importing.environment, scopeOf(importing, named), entry);
    for (const { how, side, target } of named.body.mixins) {
      if (typeof target !== "object" || (side === "singleton" ? "extend" : how) !== item.how) continue;
      const edits = ancestorEdits(importing, speller, target, named.nesting, item.target);
      if (edits)
        return [
          {
            origin: "signature",
            takes,
            edits: [...carryDoc(importing, takes, target.span.start, undefined), ...edits],
          },
        ];
    }
    return [];
  });
}

function variableMoves(importing: Importing, named: NamedBody, statement: ModuleNode): Move[] {
  if (named.body.methods.length + named.body.variables.length === 0) return [];
  return writtenMembers(importing, named.owner).flatMap((takes): Move[] => {
    const { item, entry } = takes;
    if (item.kind !== "variable" || item.side === "singleton") return [];
    const type = new Speller(importing.environment, scopeOf(importing, named), entry).type(item.type);
    const edit = variableEdit(importing, statement, [
      ...docLinesOf(importing, takes),
      `${item.name} : ${printTypeSyntax(type)}`,
    ]);
    return edit ? [{ origin: "signature", takes, edits: [edit] }] : [];
  });
}

/** `NAME = value` becomes `NAME : T = value`. */
export function constantEdit(importing: Importing, offset: number, type: TypeSyntax): TextEdit | undefined {
  const name = importing.nodeAt(offset, nodes.ConstantWriteNode)?.nameLoc;
  return name && insertion(importing.file.spanOf(name).end, ` : ${printTypeSyntax(type)}`);
}

function constantMoves(importing: Importing, named: NamedBody): Move[] {
  return named.body.constants.flatMap(({ name, span, doc, write, type }): Move[] => {
    const [entry] = moduleEntries(importing, qualify(named.nesting[0], name));
    if (entry?.declaration.kind !== "constant" || !hasOnlyGlossForms(entry.declaration) || !write || type) return [];
    const takes = { item: entry.declaration, entry };
    // A written type would not say that it is frozen, and the inferred one does.
    if (annotated(takes.item, "frozen") !== undefined)
      return [{ origin: "signature", takes, edits: carryDoc(importing, takes, span.start, doc) }];
    const speller = new Speller(importing.environment, scopeOf(importing, named), entry);
    const edit = constantEdit(importing, write.offset, speller.type(takes.item.type));
    return edit ? [{ origin: "signature", takes, edits: [...carryDoc(importing, takes, span.start, doc), edit] }] : [];
  });
}

export function moduleMoves(importing: Importing, named: NamedBody): Move[] {
  const statement = statementOf(importing, named);
  const isFree = ({ item, entry }: Written): boolean => !importing.taken.has(keyOfItem(entry.file, item));
  const declarations = (statement ? moduleEntries(importing, named.owner) : []).flatMap((entry) =>
    "members" in entry.declaration ? [{ item: entry.declaration, entry }] : [],
  );
  const headers = declarations
    .filter(isFree)
    .flatMap((takes, index) => headerMove(importing, named, takes, index === 0));
  const [isEnum, becomesEnum] = [declarations, headers.flatMap(({ takes }) => takes ?? [])].map((list) =>
    list.some(({ item }) => annotated(item, "enum") !== undefined),
  );
  const moves = [
    ...headers,
    ...(statement ? variableMoves(importing, named, statement) : []),
    ...mixinMoves(importing, named),
    ...(becomesEnum ? enumMoves(importing, named) : isEnum ? [] : constantMoves(importing, named)),
  ];
  return moves.filter(({ takes }) => !takes || isFree(takes));
}
