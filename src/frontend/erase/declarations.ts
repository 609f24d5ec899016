import type { Member, MethodMember, TypeParameterSyntax } from "../../signatures/ast.js";
import { parseType, parseTypeArguments } from "../../signatures/parse.js";
import { matchAt } from "../../source/match-at.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { partsOf, spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { readSignatureHeader } from "./methods.js";
import { readSignature } from "./signatures.js";
import { eraseAnnotation, eraseTypeParameters, readSyntax } from "./types.js";

const MODULE_HEAD = /(?<=\b((?:class|module)\s+(?:[\w\u0080-\uffff]*::)*([\w\u0080-\uffff]+))[ \t]*)/y;
const MIXIN_CALL = /(?:include|extend|prepend)\b/y;
const ENUM_MEMBER = /^\p{Lu}[^\s.[]*\s*(?:[:=]|$)/u;
const ACCESS = new Map([
  ["attr_reader", "reader"],
  ["attr_writer", "writer"],
  ["attr_accessor", "accessor"],
] as const);

/** `[T]` after the name of a class or module. */
export function eraseModuleParameters(erasure: Erasure, list: SyntaxNode): void {
  const [, head, name] = matchAt(MODULE_HEAD, erasure.text, list.startIndex) ?? [];
  if (head === undefined || name === undefined) return;
  const start = erasure.blanksBefore(list.startIndex) - head.length;
  erasure.moduleAt(start).typeParameters = eraseTypeParameters(erasure, list);
  erasure.genericNames.add(name);
}

/** A superclass or mixin whose type arguments could not be Ruby. Gives whether it is one. */
export function eraseGenericReference(erasure: Erasure, node: SyntaxNode): boolean {
  const { parent, lastChild: list } = node;
  const call = parent?.type === "argument_list" ? parent.parent : null;
  if (!list || !(parent?.type === "superclass" || (call && matchAt(MIXIN_CALL, erasure.text, call.startIndex))))
    return false;
  erasure.remove(list);
  const typeArguments = readSyntax(erasure, spanOfNode(list), parseTypeArguments);
  if (typeArguments) erasure.annotations.typeArguments.set(node.startIndex, typeArguments);
  return true;
}

export function eraseEnum(erasure: Erasure, keyword: SyntaxNode): void {
  erasure.replace(spanOfNode(keyword), "module");
  erasure.moduleAt(keyword.startIndex).enum = true;
  const body = keyword.parent?.childForFieldName("body");
  const members = (body ? partsOf(body) : []).filter(
    (node) => /^(?:constant|assignment)$/.test(node.type) && ENUM_MEMBER.test(erasure.textOf(node)),
  );
  for (const [position, member] of members.entries()) {
    if (member.type !== "assignment") erasure.insert(member.endIndex, ` = ${position}`, spanOfNode(member));
  }
}

export function eraseTypeAlias(erasure: Erasure, node: SyntaxNode): void {
  const written = node.childForFieldName("type");
  // To get past an error the grammar may skip the type's first word.
  const start = node.children.find(({ type }) => type === "=")?.nextSibling?.startIndex;
  const from = node.hasError ? start : written?.startIndex;
  const type = from === undefined ? undefined : readSyntax(erasure, { start: from, end: node.endIndex }, parseType);
  const head = readHead(erasure, node);
  if (type && head)
    erasure.annotations.declarations.push({ at: node.startIndex, declaration: { kind: "typeAlias", ...head, type } });
  eraseWhole(erasure, node);
}

export function eraseInterface(erasure: Erasure, node: SyntaxNode): void {
  const head = readHead(erasure, node);
  const members: Member[] = [];
  for (const part of partsOf(node)) {
    if (part.type === "interface_call") members.push(...readInterfaceCall(erasure, part));
    else if (part.type === "method_signature" || part.type === "overload") addMethod(erasure, part, members);
  }
  if (head) {
    const declaration = { kind: "interface", ...head, selfTypes: [], members, declarations: [] } as const;
    erasure.annotations.declarations.push({ at: node.startIndex, declaration });
  }
  eraseWhole(erasure, node);
}

/** Prism will never see this text, so an error that tree-sitter skipped must be reported here. */
function eraseWhole(erasure: Erasure, node: SyntaxNode): void {
  const isReported = (erasure.problems.at(-1)?.span.start ?? -1) >= node.startIndex;
  if (node.hasError && !isReported) {
    const [error = node.firstChild ?? node] = node.descendantsOfType("ERROR");
    erasure.report(spanOfNode(error), node.type === "interface" ? INTERFACE_HOLDS : "Expected `type Name = Type`");
  } else if (node.parent?.type.endsWith("_modifier")) {
    erasure.report(spanOfNode(node.parent), "A declaration cannot be conditional");
  }
  erasure.removeStatement(node);
}

export const INTERFACE_HOLDS =
  "An interface holds `def` lines without bodies, `attr_*` members and `include` lines, and closes with one `end`";

function readHead(
  erasure: Erasure,
  node: SyntaxNode,
): (Pick<MethodMember, "name" | "span"> & { typeParameters: TypeParameterSyntax[] }) | undefined {
  const name = node.childForFieldName("name");
  if (!name) return undefined;
  const list = partsOf(node).find(({ type }) => type === "type_parameters");
  return {
    name: erasure.textOf(name),
    span: erasure.origin.toSource(spanOfNode(name)),
    typeParameters: eraseTypeParameters(erasure, list),
  };
}

/** A name that comes again adds an overload. */
function addMethod(erasure: Erasure, node: SyntaxNode, members: Member[]): void {
  const header = readSignatureHeader(node, erasure.text);
  if (!header) return;
  if (header.isSingleton)
    erasure.report(header.nameSpan, "An interface describes instances, so it has no `def self.` methods");
  const previous = members.at(-1);
  const earlier = previous?.kind === "method" && previous.name === header.name ? previous : undefined;
  if (earlier) members.pop();
  members.push({
    kind: "method",
    name: header.name,
    span: earlier?.span ?? erasure.origin.toSource(header.nameSpan),
    side: "instance",
    visibility: "public",
    overloads: [...(earlier?.overloads ?? []), readSignature(erasure, header)],
    extendsOverloads: false,
  });
}

function readInterfaceCall(erasure: Erasure, node: SyntaxNode): Member[] {
  const [method, ...parts] = partsOf(node);
  const word = method ? erasure.textOf(method) : "";
  const access = (ACCESS as ReadonlyMap<string, "reader" | "writer" | "accessor">).get(word);
  return parts.flatMap((part, index): Member[] => {
    if (access && part.type === "type_annotation") return [];
    const span = erasure.origin.toSource(spanOfNode(part));
    const annotation = parts[index + 1];
    if (access && annotation?.type === "type_annotation") {
      const type = eraseAnnotation(erasure, annotation);
      const name = erasure.textOf(part).replace(/^:/, "");
      return type ? [{ kind: "attribute", name, span, access, side: "instance", visibility: "public", type }] : [];
    }
    const target = word === "include" ? readSyntax(erasure, spanOfNode(part), parseType) : undefined;
    if (target?.kind === "named") return [{ kind: "mixin", how: "include", target, span }];
    erasure.report(spanOfNode(node), INTERFACE_HOLDS);
    return [];
  });
}
