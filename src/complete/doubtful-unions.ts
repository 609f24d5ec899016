import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { ambiguousBar } from "../frontend/erase/block-bars.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { type BodyInfo, type Environment, TOP_SCOPE } from "../resolve/environment.js";
import { lastSegment } from "../resolve/names.js";
import type { TypeSyntax } from "../signatures/ast.js";

/** Refuses `{ | n : Integer | MASK | n }` if `MASK` is a value, which the user meant for the body. */
export function doubtfulUnionFault(
  file: ParsedFile,
  environment: Environment,
  [first, ...others]: readonly TypeSyntax[],
  body: BodyInfo | undefined,
): Diagnostic[] {
  const scope = body?.scope ?? TOP_SCOPE;
  const kindOf = (member: TypeSyntax): string => environment.resolveType(member, scope).kind;
  for (const member of others) {
    if (member.kind !== "named" || !first) continue;
    const kind = kindOf(member);
    // Of a name that Gloss cannot resolve, only one that is spelled like a class is taken for a class.
    const isValue =
      kind === "enumMember"
        ? kindOf(first) !== "enumMember"
        : kind === "untyped" &&
          (!/^\p{Lu}.*\p{Ll}/u.test(lastSegment(member.name)) ||
            environment.findConstant(member.name, scope.nesting)?.assignments[0] !== undefined);
    if (isValue) return [{ file: file.path, span: member.span, code: "syntax", message: ambiguousBar(member.name) }];
  }
  return [];
}
