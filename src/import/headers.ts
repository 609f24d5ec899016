import * as nodes from "../frontend/ruby/nodes.js";
import { parameterNodes, splatOf } from "../frontend/ruby/parameters.js";
import {
  type BlockSyntax,
  type GuardSyntax,
  isKeyword,
  type MethodTypeSyntax,
  type ParameterSyntax,
  type TypeParameterSyntax,
  type TypeSyntax,
} from "../signatures/ast.js";
import { printFunction, printTypeParameterList, printTypeSyntax } from "../signatures/print.js";
import { insertion, type TextEdit } from "../source/edits.js";
import { nextLineAt } from "../source/lines.js";
import { NOWHERE } from "../source/span.js";
import { printGuard, writtenGuard } from "./gloss-forms.js";
import { redeclarations, withDefault } from "./held-parameters.js";
import { after, type Importing, linesAbove, sourceOf } from "./move.js";
import { assignSlots, fitsExactly } from "./parameters.js";

// Writes types into the first line of a `def`.

export interface Header {
  readonly typeParameters?: readonly TypeParameterSyntax[];
  readonly parameters?: ReadonlyMap<nodes.Node, TypeSyntax>;
  /** As it is written after the colon. */
  readonly block?: string;
  readonly returns?: TypeSyntax;
  /** It is written in place of `returns`. */
  readonly guard?: GuardSyntax;
  /** The type of the `**` parameter is a record of all the keywords. */
  readonly wholeRecord?: boolean;
}

export function printBlock({ required, function: signature }: BlockSyntax): string {
  return required ? printFunction(signature) : `(${printFunction(signature)})?`;
}

function parameterEdit(importing: Importing, node: nodes.Node, type: string): TextEdit {
  if (node instanceof nodes.OptionalParameterNode || node instanceof nodes.OptionalKeywordParameterNode) {
    const { spanOf } = importing.file;
    return { span: { start: spanOf(node.nameLoc).end, end: spanOf(node.value.location).start }, text: ` : ${type} = ` };
  }
  return after(importing, node.location, ` : ${type}`);
}

export function headerEdits(importing: Importing, definition: nodes.DefNode, header: Header): TextEdit[] {
  const { file } = importing;
  const { nameLoc, parameters, lparenLoc, rparenLoc } = definition;
  const edits = [after(importing, nameLoc, printTypeParameterList(header.typeParameters ?? []))];
  // The parentheses around a lone `& : T` are erased with it.
  const lacksParentheses = !lparenLoc && !parameters && header.block !== undefined;
  const nameEnd = file.spanOf(nameLoc).end;
  const inside = parameters ? file.spanOf(parameters.location) : undefined;
  if (lacksParentheses) edits.push(insertion(nameEnd, "("));
  for (const [node, type] of header.parameters ?? []) {
    const held = withDefault(importing, definition, node, type);
    edits.push(
      parameterEdit(
        importing,
        node,
        (header.wholeRecord && node === parameters?.keywordRest ? "**" : "") + printTypeSyntax(held),
      ),
      ...redeclarations(importing, definition, node, held),
    );
  }
  const last = inside?.end ?? (lparenLoc ? file.spanOf(lparenLoc).end : nameEnd);
  if (header.block !== undefined) {
    edits.push(insertion(last, `${parameters?.block ? "" : parameters ? ", &" : "&"} : ${header.block}`));
  }
  if (lacksParentheses) edits.push(insertion(last, ")"));
  const isObvious =
    definition.name === "initialize" && header.returns?.kind === "base" && header.returns.name === "void";
  if (header.returns && !isObvious) {
    const end = rparenLoc ? file.spanOf(rparenLoc).end : last;
    const isBodyNext = /^[ \t]*[^\s;#=]/.test(file.text.slice(end, nextLineAt(file.text, end)));
    edits.push(
      insertion(
        end,
        ` : ${header.guard ? printGuard(header.guard) : printTypeSyntax(header.returns)}${isBodyNext ? ";" : ""}`,
      ),
    );
  }
  return edits.filter(({ span, text }) => text !== "" || span.end > span.start);
}

/** `def f()` would build to `def f` if it gained `& : T`. */
function canTakeBlock({ lparenLoc, parameters }: nodes.DefNode): boolean {
  return parameters ? !(parameters.keywordRest instanceof nodes.ForwardingParameterNode) : !lparenLoc;
}

function unionOf(types: readonly TypeSyntax[]): TypeSyntax | undefined {
  const parts = types.flatMap((type) => (type.kind === "union" ? type.members : [type]));
  const members = [...new Map(parts.map((type) => [printTypeSyntax(type), type])).values()];
  const hasTop = members.some((type) => type.kind === "base" && ["untyped", "void", "top"].includes(type.name));
  if (hasTop && members.length > 1) return { kind: "base", name: "untyped", span: NOWHERE };
  return members.length > 1 ? { kind: "union", members, span: NOWHERE } : members[0];
}

/** What holds for the body under every overload. */
function implementationHeader(overloads: readonly MethodTypeSyntax[], definition: nodes.DefNode): Header {
  const slots = parameterNodes(definition.parameters);
  const generics = new Set(
    overloads.map(({ typeParameters }) => printTypeParameterList(typeParameters)).filter(Boolean),
  );
  if (generics.size > 1) return {};
  const assignments = overloads.map((overload) => [...assignSlots(overload.function, slots)]);
  const parameters = new Map<nodes.Node, TypeSyntax>();
  for (const slot of slots.filter(({ node }) => !(node instanceof nodes.MultiTargetNode))) {
    const types = assignments.flatMap(
      (pairs) => pairs.find(([{ wholeRecord }, taken]) => taken === slot && !wholeRecord)?.[0].type ?? [],
    );
    const type = types.length === overloads.length ? unionOf(types) : undefined;
    if (type) parameters.set(slot.node, type);
  }
  const typeParameters = overloads.find((overload) => overload.typeParameters.length > 0)?.typeParameters;
  const blocks = overloads.flatMap((overload) => overload.function.block ?? []);
  const [block] = new Set(blocks.map((each) => printFunction(each.function))).size === 1 ? blocks : [];
  const required = blocks.length === overloads.length && blocks.every((each) => each.required);
  const returns = unionOf(overloads.map((overload) => overload.function.returns));
  return {
    typeParameters,
    parameters,
    block: block && canTakeBlock(definition) ? printBlock({ ...block, required }) : undefined,
    returns,
  };
}

function overloadLine(importing: Importing, definition: nodes.DefNode, overload: MethodTypeSyntax): string {
  const { parameters, anyArguments, block, returns } = overload.function;
  const assigned = assignSlots(overload.function, parameterNodes(definition.parameters));
  const used = new Set(parameters.filter(isKeyword).map(({ name }) => name));
  const print = (parameter: ParameterSyntax, index: number): string => {
    const { kind, type } = parameter;
    const slot = assigned.get(parameter);
    const wanted =
      slot?.name ??
      parameter.name?.replace(/^(?![a-z_]\w*$).*|^(?:class|def|end|module|self|in|if|do|begin|nil|alias)$/, "");
    const name = isKeyword(parameter) ? parameter.name : wanted && !used.has(wanted) ? wanted : `arg${index + 1}`;
    used.add(name);
    const value =
      slot && "value" in slot.node && slot.node.value instanceof Object && "location" in slot.node.value
        ? sourceOf(importing, slot.node.value.location)
        : "nil";
    const fallback =
      kind === "optional" || kind === "optionalKeyword" ? ` = ${/\n|<</.test(value) ? "nil" : value}` : "";
    const sigil = splatOf(kind);
    return `${sigil}${name ?? ""}${isKeyword(parameter) ? ":" : ""} : ${parameter.wholeRecord ? "**" : ""}${printTypeSyntax(type)}${fallback}`;
  };
  const list = [
    ...(anyArguments ? ["* : untyped"] : parameters.map(print)),
    ...(block ? [`& : ${printBlock(block)}`] : []),
  ];
  const name =
    (definition.receiver ? "self." : "") +
    sourceOf(importing, definition.nameLoc) +
    printTypeParameterList(overload.typeParameters);
  const guard = writtenGuard(overload);
  return `overload def ${name}${list.length > 0 ? `(${list.join(", ")})` : ""} : ${guard ? printGuard(guard) : printTypeSyntax(returns)}`;
}

/** One signature with the shape of the `def` goes into its header. Any others become `overload def` lines above it. */
export function signatureEdits(
  importing: Importing,
  definition: nodes.DefNode,
  overloads: readonly MethodTypeSyntax[],
): TextEdit[] {
  const slots = parameterNodes(definition.parameters);
  const [only] = overloads;
  if (
    only &&
    overloads.length === 1 &&
    fitsExactly(only.function, definition) &&
    (!only.function.block || canTakeBlock(definition))
  ) {
    const { block, returns } = only.function;
    const parameters = new Map([...assignSlots(only.function, slots)].map(([{ type }, { node }]) => [node, type]));
    return headerEdits(importing, definition, {
      typeParameters: only.typeParameters,
      parameters,
      block: block && printBlock(block),
      returns,
      guard: writtenGuard(only),
      wholeRecord: only.function.parameters.some(({ wholeRecord }) => wholeRecord),
    });
  }
  const lines = overloads.map((overload) => overloadLine(importing, definition, overload));
  return [
    ...linesAbove(importing.file.text, importing.file.spanOf(definition.defKeywordLoc).start, lines),
    ...headerEdits(importing, definition, implementationHeader(overloads, definition)),
  ];
}
