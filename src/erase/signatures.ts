import { emptyMethodAnnotation, type MethodAnnotation } from "../ruby/annotations.js";
import type { MethodTypeSyntax, ParameterKind, TypeSyntax } from "../signatures/ast.js";
import { parseBlockType } from "../signatures/parse.js";
import type { MethodHeader, Parameter } from "../syntax/method-header.js";
import { localNameOf } from "./assigning-parameters.js";
import type { Erasure } from "./erasure.js";
import { eraseAnnotation, eraseAnnotationWith, eraseTypeParameters } from "./types.js";

/** Removes the types from a method's header. */
export function eraseHeaderTypes(erasure: Erasure, header: MethodHeader): MethodAnnotation {
  const method = emptyMethodAnnotation();
  method.typeParameters = eraseTypeParameters(erasure, header.typeParameters);
  for (const parameter of header.parameters) {
    if (!parameter.annotation) continue;
    if (parameter.prefix === "&") {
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
