import { emptyMethodAnnotation, type MethodAnnotation } from "../ruby/annotations.js";
import type { GuardSyntax, MethodTypeSyntax, ParameterKind, TypeSyntax } from "../../signatures/ast.js";
import { parseGuard } from "../../signatures/guard.js";
import { parseBlockType, parseType } from "../../signatures/parse.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import type { MethodHeader, Parameter } from "../syntax/method-header.js";
import { spanOfNode } from "../syntax/nodes.js";
import { localNameOf } from "./assigning-parameters.js";
import type { Erasure } from "./erasure.js";
import { AFTER_DEFAULT, misplacedAnnotation } from "./misplaced.js";
import { eraseAnnotation, eraseAnnotationWith, eraseTypeParameters, formOf, type Parse } from "./types.js";

const parseWholeRecord: Parse<TypeSyntax> = (text, options) =>
  parseType(text, { ...options, start: (options.start ?? 0) + "**".length });
/** The subject `@name` is read as `name`. */
const parseGuardOfParameter: Parse<GuardSyntax> = (text, options) =>
  parseGuard(text.replaceAll(/@(?=[\w\u0080-\uffff]+\s+is\b)/g, " "), options);

/** Removes the types from a method's header. */
export function eraseHeaderTypes(erasure: Erasure, header: MethodHeader): MethodAnnotation {
  const method = emptyMethodAnnotation();
  method.typeParameters = eraseTypeParameters(erasure, header.typeParameters);
  for (const parameter of header.parameters) {
    if (!parameter.annotation) continue;
    // The grammar gets past an error by leaving tokens out. Unless they are a default, Ruby's parser has the message.
    const skipped = erasure.slice({ start: parameter.nameSpan.end, end: parameter.annotation.startIndex });
    if (!/^:?[\s\\]*$/.test(skipped)) {
      erasure.remove(parameter.annotation);
      if (/^(?::| *=)/.test(skipped)) erasure.report(spanOfNode(parameter.annotation), AFTER_DEFAULT);
      else
        erasure.strays.push({
          span: spanOfNode(parameter.annotation),
          message: misplacedAnnotation(erasure.text, parameter.annotation.startIndex),
        });
    } else if (parameter.prefix === "&") {
      Object.assign(method, eraseAnnotationWith(erasure, parameter.annotation, parseBlockType));
    } else if (parameter.prefix === "**" && formOf(parameter.annotation) === "keywords_type") {
      const type = eraseAnnotationWith(erasure, parameter.annotation, parseWholeRecord, "keywords_type");
      if (type) method.parameters.set(keyOf(parameter), type);
      method.wholeRecord = type !== undefined;
    } else {
      const type = eraseAnnotation(erasure, parameter.annotation);
      if (type) method.parameters.set(keyOf(parameter), type);
    }
  }
  return Object.assign(method, eraseReturnType(erasure, header));
}

function eraseReturnType(
  erasure: Erasure,
  { returnType, parameters }: MethodHeader,
): Pick<MethodAnnotation, "returns" | "guard"> {
  if (!returnType) return {};
  if (formOf(returnType) !== "type_guard") return { returns: eraseAnnotation(erasure, returnType) };
  const subjectNode = returnType.firstNamedChild?.childForFieldName("subject");
  const subject = subjectNode ? erasure.textOf(subjectNode) : "";
  const claim = returnType.firstNamedChild?.childForFieldName("type");
  if (claim && erasure.textOf(claim) === "not") {
    erasure.remove(returnType);
    erasure.report(
      spanOfNode(claim),
      "A guard names the type that its subject has, such as `String` for a `String?` that is not nil",
    );
    return {};
  }
  const parse = subject.startsWith("@") ? parseGuardOfParameter : parseGuard;
  const guard = eraseAnnotationWith(erasure, returnType, parse, "type_guard");
  if (!guard) return {};
  const written = { start: erasure.blanksAfter(returnType.startIndex + 1), end: returnType.endIndex };
  const name = guard.when === "returns" ? "void" : "bool";
  const returns: TypeSyntax = { kind: "base", name, span: erasure.origin.toSource(written) };
  const parameter = parameters.find((each) => each.sigil + each.name === subject || each.name === subject);
  if (parameter) return { returns, guard: { ...guard, subject: localNameOf(parameter) } };
  if (!/^[@\p{Lu}]/u.test(subject)) return { returns, guard };
  erasure.report(
    written,
    `A guard tells of a parameter, of \`self\` or of a reader, and \`${subject}\` is none of these`,
  );
  return { returns };
}

/** The type of a block's or lambda's parameter. A `&block` parameter holds a proc. */
export function eraseBlockParameterType(
  erasure: Erasure,
  parameter: SyntaxNode,
  annotation: SyntaxNode,
): TypeSyntax | undefined {
  if (erasure.text[parameter.startIndex] !== "&") return eraseAnnotation(erasure, annotation);
  const { block, blockType } = eraseAnnotationWith(erasure, annotation, parseBlockType) ?? {};
  if (!block) return blockType;
  const span = erasure.origin.toSource(spanOfNode(annotation));
  const type: TypeSyntax = { kind: "proc", function: block.function, span };
  return block.required ? type : { kind: "optional", type, span };
}

/** A header without a body, as RBS would have it. What it leaves out is `untyped`. */
export function readSignature(erasure: Erasure, header: MethodHeader): MethodTypeSyntax {
  const method = eraseHeaderTypes(erasure, header);
  const span = erasure.origin.toSource({ start: header.start, end: header.owner.endIndex });
  const untyped: TypeSyntax = { kind: "base", name: "untyped", span };
  const anyBlock = { required: false, function: { parameters: [], anyArguments: true, returns: untyped } };
  const block =
    method.block ??
    (header.parameters.some(({ prefix, name }) => prefix === "&" && name !== "nil") ? anyBlock : undefined);
  const anyArguments = header.parameters.some(({ node }) => node.type === "forward_parameter");
  const parameters = header.parameters
    .filter(({ prefix, node }) => !anyArguments && prefix !== "&" && node.type !== "hash_splat_nil")
    .map((parameter) => ({
      kind: kindOf(parameter),
      ...(parameter.name && { name: parameter.name }),
      type: method.parameters.get(keyOf(parameter)) ?? untyped,
      ...(parameter.prefix === "**" && method.wholeRecord && { wholeRecord: true }),
    }));
  return {
    typeParameters: method.typeParameters,
    function: { parameters, anyArguments, ...(block && { block }), returns: method.returns ?? untyped },
    ...(method.guard && { guards: [method.guard] }),
    annotations: [],
    span,
  };
}

function keyOf(parameter: Parameter): string {
  return localNameOf(parameter) || parameter.prefix;
}

function kindOf({ prefix, isKeyword, value }: Parameter): ParameterKind {
  if (prefix !== "") return prefix === "*" ? "rest" : "keywordRest";
  if (isKeyword) return value ? "optionalKeyword" : "keyword";
  return value ? "optional" : "required";
}
