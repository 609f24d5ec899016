import type { BaseTypeName, BlockSyntax, MethodTypeSyntax, ParameterSyntax, TypeSyntax } from "../signatures/ast.js";
import { NOWHERE } from "../source/span.js";

// Types that no one wrote, for the declarations that idioms make.

export function baseSyntax(name: BaseTypeName): TypeSyntax {
  return { kind: "base", name, span: NOWHERE };
}

export function namedSyntax(name: string, ...args: TypeSyntax[]): TypeSyntax {
  return { kind: "named", name, args, span: NOWHERE };
}

export const UNTYPED_SYNTAX = baseSyntax("untyped");

/** Whether it is `UNTYPED_SYNTAX`. A summary from the cache holds copies, so `===` cannot tell. */
export function isUnwritten(type: TypeSyntax): boolean {
  return type.kind === "base" && type.name === "untyped" && type.span.end === NOWHERE.end;
}

export const UNKNOWN_BLOCK_SYNTAX: BlockSyntax = {
  required: false,
  function: { parameters: [], anyArguments: true, returns: UNTYPED_SYNTAX },
};

export function methodSyntax(
  parameters: readonly ParameterSyntax[],
  returns: TypeSyntax,
  block?: BlockSyntax,
): MethodTypeSyntax {
  const signature = { parameters, anyArguments: false, block, returns };
  return { typeParameters: [], function: signature, annotations: [], span: NOWHERE };
}
