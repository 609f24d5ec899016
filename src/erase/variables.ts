import type { TypeSyntax } from "../signatures/ast.js";
import type { Span } from "../source/span.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import { matchAt, spanOfNode } from "../syntax/nodes.js";
import type { Erasure } from "./erasure.js";
import { eraseAnnotation } from "./types.js";

const ASSIGNMENT = /[ \t]*(?:\|\||&&|\*\*|<<|>>|[-+*/%|&^])?=(?![=~>])/y;
const STATEMENT_END = /[ \t]*(?:[;#}\r\n]|end\b|$)/y;
const STATEMENT_START = /(?<=(?:^|[\n;])[ \t]*)/y;
const DECLARES_MEMBERS = /(?:(?:self\.)?attr(?:_reader|_writer|_accessor)?|(?:::)?(?:Data\.define|Struct\.new))[ \t(]/y;
const VARIABLES = [
  "identifier",
  "instance_variable",
  "class_variable",
  "global_variable",
  "constant",
  "scope_resolution",
];
const NOT_STATEMENTS = /^(?:\w+_modifier|if|unless|elsif|while|until|case|case_match|array|element_reference)$/;

const MISPLACED =
  "A type can be written on a parameter, a variable or a member of `attr_*`, `Data.define` or `Struct.new`. " +
  "To assert the type of an expression, give it parentheses of its own: `(value : Type)`";

/** `name : Type`, which is an assignment's target, a member or a declaration according to where it stands. */
export function eraseTypedVariable(erasure: Erasure, node: SyntaxNode, annotation: SyntaxNode): void {
  const name = node.firstChild;
  if (!name) return;
  const isVariable = VARIABLES.includes(name.type);
  if (matchAt(ASSIGNMENT, erasure.text, node.endIndex)) {
    const type = eraseAnnotation(erasure, annotation);
    if (!isVariable)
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
  erasure.strays.push({ span: spanOfNode(annotation), message: MISPLACED });
}

function isStatement({ text }: Erasure, node: SyntaxNode, parent: SyntaxNode | null): boolean {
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
