import { emptyMethodAnnotation, type MethodAnnotation } from "../ruby/annotations.js";
import type { MethodTypeSyntax, ParameterKind, TypeSyntax } from "../../signatures/ast.js";
import { parseBlockType } from "../../signatures/parse.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import type { MethodHeader, Parameter } from "../syntax/method-header.js";
import { spanOfNode } from "../syntax/nodes.js";
import { localNameOf } from "./assigning-parameters.js";
import type { Erasure } from "./erasure.js";
import { AFTER_DEFAULT, misplacedAnnotation } from "./misplaced.js";
import { eraseAnnotation, eraseAnnotationWith, eraseTypeParameters } from "./types.js";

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
    } else {
      const type = eraseAnnotation(erasure, parameter.annotation);
      if (type) method.parameters.set(keyOf(parameter), type);
    }
  }
  const returns = header.returnType && eraseAnnotation(erasure, header.returnType);
  if (returns) method.returns = returns;
  return method;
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
  const block = method.block ?? (header.parameters.some(({ prefix }) => prefix === "&") ? anyBlock : undefined);
  const anyArguments = header.parameters.some(({ node }) => node.type === "forward_parameter");
  const parameters = header.parameters
    .filter(({ prefix, node }) => !anyArguments && prefix !== "&" && node.type !== "hash_splat_nil")
    .map((parameter) => ({
      kind: kindOf(parameter),
      ...(parameter.name && { name: parameter.name }),
      type: method.parameters.get(keyOf(parameter)) ?? untyped,
    }));
  return {
    typeParameters: method.typeParameters,
    function: { parameters, anyArguments, ...(block && { block }), returns: method.returns ?? untyped },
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
