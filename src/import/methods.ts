import type { Scope } from "../resolve/environment.js";
import type { Attribute, Definition, MethodAlias } from "../index/file-summary.js";
import { declaresMethod, type NamedBody } from "../export/program.js";
import type { MethodAnnotation } from "../frontend/ruby/annotations.js";
import * as nodes from "../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../frontend/ruby/parameters.js";
import type { Member, TypeSyntax } from "../signatures/ast.js";
import { printTypeSyntax } from "../signatures/print.js";
import type { TextEdit } from "../source/edits.js";
import type { TypeComments } from "./comments.js";
import { abstractEdits, hasOnlyGlossForms, isExpressibleOverload } from "./gloss-forms.js";
import { headerEdits, printBlock, signatureEdits } from "./headers.js";
import { carryDoc, type Importing, keyOfItem, type Move, scopeOf, type Written, writtenMembers } from "./move.js";
import { Speller } from "./respell.js";

function commentMove(
  importing: Importing,
  comments: TypeComments,
  node: nodes.DefNode,
  annotation: MethodAnnotation,
  speller: Speller,
  defaultReturns: TypeSyntax | undefined,
): Move {
  const { signatures, block, blockType } = annotation;
  if (signatures.length > 0) {
    const edits = signatureEdits(
      importing,
      node,
      signatures.map((signature) => speller.method(signature)),
    );
    return { origin: "comment", edits: [...edits, ...comments.remove(signatures)] };
  }
  const parameters = new Map<nodes.Node, TypeSyntax>();
  for (const { kind, name, node: parameter } of parameterNodes(node.parameters)) {
    const type = annotation.parameters.get(name ?? splatOf(kind));
    if (type) parameters.set(parameter, speller.type(type));
  }
  const returns = annotation.returns && speller.type(annotation.returns);
  const blockText = block
    ? printBlock({ ...block, function: speller.function(block.function) })
    : blockType && printTypeSyntax(speller.type(blockType));
  const moved = [...parameters.values(), returns, block?.function.returns, blockType].filter(
    (type) => type !== undefined,
  );
  const edits = headerEdits(importing, node, { parameters, returns: returns ?? defaultReturns, block: blockText });
  return { origin: "comment", edits: [...edits, ...comments.remove(moved)] };
}

/** Gloss has no syntax for `| ...`, or for any `%a{...}` but its own. */
export function isExpressible(member: Member): boolean {
  if (!hasOnlyGlossForms(member)) return false;
  return member.kind !== "method" || (!member.extendsOverloads && member.overloads.every(isExpressibleOverload));
}

/** The signature that a `def` has from an interface that its module includes. The `include` stays where it is. */
function interfaceMove(importing: Importing, definition: Definition, members: readonly Written<Member>[]): Move[] {
  const { environment, file, program } = importing;
  const { side, name, offset } = definition;
  const node = importing.nodeAt(offset, nodes.DefNode);
  const scope = environment.bodyAt({ file: file.path, offset })?.scope;
  if (!node || !scope || file.annotations.methods.has(offset)) return [];
  const entries = members.flatMap(({ item, entry }) => {
    if (item.kind !== "mixin" || item.target.args.length > 0 || (item.how === "extend") !== (side === "singleton"))
      return [];
    const mixin = new Speller(environment, scope, entry).resolve(item.target.name);
    return mixin === undefined ? [] : program.signatureSets.flatMap((set) => set.entries(mixin));
  });
  for (const entry of entries) {
    if (entry.declaration.kind !== "interface") continue;
    const member = entry.declaration.members.find((each) => declaresMethod(each, "instance", name));
    if (member?.kind !== "method" || !isExpressible(member)) continue;
    const speller = new Speller(environment, scope, entry);
    const overloads = member.overloads.map((overload) => speller.method(overload));
    return [{ origin: "signature", types: definition, edits: signatureEdits(importing, node, overloads) }];
  }
  return [];
}

function definitionMove(
  importing: Importing,
  comments: TypeComments,
  definition: Definition,
  written: readonly Written<Member>[],
): Move[] {
  const { environment, file } = importing;
  const node = importing.nodeAt(definition.offset, nodes.DefNode);
  const scope = environment.bodyAt({ file: file.path, offset: definition.offset })?.scope;
  if (!node || !scope) return [];
  const annotation = file.annotations.methods.get(definition.offset);
  if (annotation) {
    const types = [
      ...annotation.signatures,
      ...annotation.parameters.values(),
      annotation.returns,
      annotation.blockType,
      annotation.block?.function.returns,
    ];
    // Types that are in no comment come from a `sig` block, which is moved with Sorbet's other forms.
    if (!types.some((type) => type && comments.holding(type.span))) return [];
    // Gloss has no place for `%a{...}`, nor for the arguments in `singleton(A)[B]`.
    const isPlain = annotation.signatures.every(
      ({ annotations, span }) =>
        annotations.length === 0 && !/singleton\([^)]*\)\[/.test(file.text.slice(span.start, span.end)),
    );
    if (!isPlain || written.some(({ item, entry }) => importing.disputed.has(keyOfItem(entry.file, item)))) return [];
    // Its signature said that the result is untyped, where the comment leaves it to be inferred.
    const signed = written[0]?.item.kind === "method" ? written[0].item.overloads[0]?.function.returns : undefined;
    const keepsUntyped = signed?.kind === "base" && signed.name === "untyped" && definition.name !== "initialize";
    const speller = new Speller(environment, scope);
    return [commentMove(importing, comments, node, annotation, speller, keepsUntyped ? signed : undefined)];
  }
  const [takes, second] = written;
  if (takes?.item.kind !== "method" || second || !isExpressible(takes.item)) return [];
  const abstraction = abstractEdits(importing, node, takes.item);
  if (!abstraction) return [];
  const speller = new Speller(environment, scope, takes.entry);
  const edits = signatureEdits(
    importing,
    node,
    takes.item.overloads.map((overload) => speller.method(overload)),
  );
  return [
    {
      origin: "signature",
      takes,
      edits: [...carryDoc(importing, takes, definition.span.start, definition.doc), ...edits, ...abstraction],
    },
  ];
}

function attributeMove(
  importing: Importing,
  scope: Scope,
  attribute: Attribute,
  written: readonly Written<Member>[],
): Move[] {
  const { environment } = importing;
  const symbol = importing.nodeAt(attribute.offset, nodes.SymbolNode);
  const call = symbol && importing.parentOf(importing.parentOf(symbol) ?? symbol);
  const [takes, second] = written;
  if (!symbol || !(call instanceof nodes.CallNode) || !takes || second || attribute.type || !isExpressible(takes.item))
    return [];
  const { item } = takes;
  let type: TypeSyntax | undefined;
  if (item.kind === "attribute") {
    const isSame = call.name === `attr_${item.access}` && item.variable === attribute.variable;
    if (isSame && (attribute.kind === "reader" || item.access === "writer")) type = item.type;
  }
  const edit = type && memberEdit(importing, symbol, new Speller(environment, scope, takes.entry).type(type));
  if (!edit) return [];
  const doc = carryDoc(importing, takes, importing.file.spanOf(call.location).start, attribute.doc);
  return [{ origin: "signature", takes, edits: [...doc, edit] }];
}

/** `:name` becomes `name : T`. */
export function memberEdit({ file }: Importing, symbol: nodes.SymbolNode, type: TypeSyntax): TextEdit | undefined {
  const name = symbol.unescaped.value;
  const isPlain = /^[a-z_]\w*$/.test(name) && symbol.location.length === name.length + 1;
  return isPlain ? { span: file.spanOf(symbol.location), text: `${name} : ${printTypeSyntax(type)}` } : undefined;
}

function aliasMove(importing: Importing, alias: MethodAlias, [takes]: readonly Written<Member>[]): Move[] {
  if (takes?.item.kind !== "alias" || takes.item.original !== alias.original || !isExpressible(takes.item)) return [];
  return [{ origin: "signature", takes, edits: carryDoc(importing, takes, alias.span.start, alias.doc) }];
}

export function methodMoves(importing: Importing, comments: TypeComments, named: NamedBody): Move[] {
  const { body, owner } = named;
  const members = body.methods.length > 0 ? writtenMembers(importing, owner) : [];
  const scope = scopeOf(importing, named);
  return body.methods.flatMap((method) => {
    const written = members.filter(({ item }) => declaresMethod(item, method.side, method.name));
    if (method.kind === "def") {
      const fromInterface = written.length === 0 ? interfaceMove(importing, method, members) : [];
      return fromInterface.length > 0 ? fromInterface : definitionMove(importing, comments, method, written);
    }
    if (method.kind === "alias") return aliasMove(importing, method, written);
    return method.kind === "reader" || method.kind === "writer" ? attributeMove(importing, scope, method, written) : [];
  });
}
