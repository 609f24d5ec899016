import type { TypeSyntax } from "../../signatures/ast.js";
import { matchAt } from "../../source/match-at.js";
import type { Span } from "../../source/span.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { misplacedAnnotation, SEVERAL_TARGETS } from "./misplaced.js";
import { eraseAnnotation } from "./types.js";

const ASSIGNMENT = /[ \t]*(?:\|\||&&|\*\*|<<|>>|[-+*/%|&^])?=(?![=~>])/y;
const STATEMENT_END = /[ \t]*(?:[;#}\r\n]|end\b|$)/y;
const STATEMENT_START = /(?<=(?:^|[\n;])[ \t]*)/y;
const DECLARES_MEMBERS =
  /(?:(?:self\.)?attr(?:_reader|_writer|_accessor)?|(?:::)?(?:Data\s*\.\s*define|Struct\s*\.\s*new))[ \t(]/y;
const AFTER_MEMBER_CALL =
  /(?<=(?:\battr_(?:reader|writer|accessor)[ (]|\b(?:Data\.define|Struct\.new)\()[^\n=();]{0,200})/y;
const AFTER_OTHER_TARGETS = /(?<=^[ \t]*(?:\*?[@$]*\w+, *)+)/my;
const VARIABLES = [
  "identifier",
  "instance_variable",
  "class_variable",
  "global_variable",
  "constant",
  "scope_resolution",
];
const NOT_STATEMENTS =
  /^(?:\w+_modifier|if|unless|elsif|while|until|case|case_match|array|element_reference|interpolation)$/;

/** `name : Type`, which is an assignment's target, a member or a declaration according to where it stands. */
export function eraseTypedVariable(erasure: Erasure, node: SyntaxNode, annotation: SyntaxNode): void {
  const name = node.firstChild;
  if (!name) return;
  // The grammar gets past an error by leaving tokens out, which must not be erased with the annotation.
  if (name.endIndex !== erasure.blanksBefore(annotation.startIndex)) return eraseStray(erasure, annotation);
  const isVariable = VARIABLES.includes(name.type);
  if (matchAt(ASSIGNMENT, erasure.text, node.endIndex)) {
    const type = eraseAnnotation(erasure, annotation);
    if (matchAt(AFTER_MEMBER_CALL, erasure.text, node.startIndex))
      erasure.report(spanOfNode(node), "A member cannot have a default value. Assign one in `initialize`");
    else if (matchAt(AFTER_OTHER_TARGETS, erasure.text, node.startIndex) && startsStatement(node))
      erasure.report(spanOfNode(annotation), SEVERAL_TARGETS);
    else if (!isVariable)
      erasure.report(
        spanOfNode(node),
        `\`${erasure.textOf(name)}\` is not a variable, so it cannot be given a type here`,
      );
    else if (type) erasure.annotations.variables.set(node.startIndex, type);
    return;
  }
  const { parent } = node;
  const call = parent?.type === "argument_list" ? parent.parent : null;
  if (call && matchAt(DECLARES_MEMBERS, erasure.text, call.startIndex)) eraseMember(erasure, name, annotation);
  else if (!call && isVariable && isStatement(erasure, node, parent)) eraseDeclaration(erasure, node, name, annotation);
  else eraseStray(erasure, annotation);
}

export function eraseStray(erasure: Erasure, annotation: SyntaxNode): void {
  erasure.remove(annotation);
  erasure.strays.push({
    span: spanOfNode(annotation),
    message: misplacedAnnotation(erasure.text, annotation.startIndex),
  });
}

/** Unlike an argument or element on a line of its own, such as the `b` of `a, b = 1` inside a call. */
function startsStatement(target: SyntaxNode): boolean {
  return !/^(?:argument_list|array|tuple)$/.test(target.parent?.parent?.type ?? "");
}

function isStatement({ text }: Erasure, node: SyntaxNode, parent: SyntaxNode | null): boolean {
  // `{ item : String }` would declare a local that nothing can use, and lose the block's value.
  if (parent?.type === "block_body" && node.endIndex === parent.endIndex) return false;
  if (parent?.type === "parenthesized_statements" && parent.lastNamedChild?.equals(node)) return false;
  if (parent?.type !== "ERROR") return !NOT_STATEMENTS.test(parent?.type ?? "");
  return (
    matchAt(STATEMENT_START, text, node.startIndex) !== null && matchAt(STATEMENT_END, text, node.endIndex) !== null
  );
}

function eraseMember(erasure: Erasure, name: SyntaxNode, annotation: SyntaxNode): void {
  if (name.type === "identifier" || name.type === "constant") {
    erasure.replace(spanOfNode(name), `:${erasure.textOf(name)}`);
  } else if (name.type !== "simple_symbol") {
    erasure.report(spanOfNode(name), "A member is a plain name, as in `attr_reader name : String`");
  }
  const type = eraseAnnotation(erasure, annotation);
  if (type) erasure.annotations.members.set(name.startIndex, type);
}

function eraseDeclaration(erasure: Erasure, node: SyntaxNode, name: SyntaxNode, annotation: SyntaxNode): void {
  // `size: 1` on a line of its own is more likely a hash that lost a comma, and Ruby's parser has the message for it.
  const isLabel = name.type === "identifier" && name.endIndex === annotation.startIndex;
  if (isLabel && !/^:\s*[A-Z]/.test(erasure.textOf(annotation))) return;
  const type = eraseAnnotation(erasure, annotation);
  if (!type && erasure.textOf(node).includes("\n")) return erasure.replace(spanOfNode(name), "");
  erasure.removeStatement(node);
  if (type) declare(erasure, name.type, spanOfNode(name), type);
}

function declare(erasure: Erasure, nodeType: string, nameSpan: Span, type: TypeSyntax): void {
  const { locals, declarations } = erasure.annotations;
  const at = nameSpan.start;
  const declared = { name: erasure.slice(nameSpan), type, span: erasure.origin.toSource(nameSpan) };
  if (nodeType === "identifier") locals.push({ at, name: declared.name, type });
  else if (declared.name.startsWith("@"))
    declarations.push({ at, declaration: { kind: "variable", side: "instance", ...declared } });
  else
    declarations.push({
      at,
      declaration: { kind: nodeType === "global_variable" ? "global" : "constant", ...declared },
    });
}
