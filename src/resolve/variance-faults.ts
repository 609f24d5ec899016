import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { TypeSyntax } from "../signatures/ast.js";
import type { Span } from "../source/span.js";
import type { Entry, Part } from "./catalog.js";
import { finalMethodOf } from "./method-tables.js";
import { declaredParameters, type TypeResolver } from "./types.js";
import { VarianceCheck } from "./variance.js";

/** The methods and ancestors of a class in source that go against its `out` or `in`. */
export function varianceInSource(types: TypeResolver, part: Part): Diagnostic[] {
  const { name, body } = part;
  if (name === undefined || body.target.kind === "record") return [];
  const scope = types.scopeOf(part, "instance");
  const check = new VarianceCheck(types, declaredParameters(part), scope.typeParameters);
  if (!check.isNeeded) return [];
  const faults: Diagnostic[] = [];
  const report = (label: string, span: Span, fault: string | undefined): void => {
    if (fault) faults.push({ file: part.path, span, code: "variance", message: `\`${label}\` ${fault}` });
  };
  const methods = body.methods.filter(({ side }) => side === "instance").sort((a, b) => a.offset - b.offset);
  for (const method of methods) {
    const namesakes = methods.filter((each) => each.name === method.name).map((declaration) => ({ part, declaration }));
    if ((finalMethodOf(namesakes).visibility ?? method.visibility) === "private") continue;
    if (method.kind === "def") {
      const signatures = method.overloads.length > 0 ? method.overloads : [method.signature];
      const block =
        method.blockType && types.type(method.blockType, types.withParameters(method.signature.typeParameters, scope));
      const fault = signatures.map((each) => check.inSignature(types.method(each, scope))).find(Boolean);
      report(method.name, method.span, fault ?? (block && check.inType(block, "contravariant")));
    } else if (method.kind === "reader" || method.kind === "writer") {
      const syntax = method.type ?? body.variables.find((each) => each.name === method.variable && each.type)?.type;
      const position = method.kind === "reader" ? "covariant" : "contravariant";
      report(method.name, method.span, syntax && check.inType(types.type(syntax, scope), position));
    }
  }
  for (const link of [body.superclass, ...body.mixins.map((mixin) => mixin.side === "instance" && mixin.target)]) {
    if (typeof link !== "object") continue;
    const { path, args, span } = link;
    report(path, span, check.inType(types.type({ kind: "named", name: path, args, span }, scope), "covariant"));
  }
  return faults;
}

/** The same for an interface or alias in source, and for any declaration in RBS, where it is a warning. */
export function varianceInEntry(types: TypeResolver, name: string, entry: Entry): Diagnostic[] {
  const { declaration, file } = entry;
  const scope = types.scopeIn(name, entry);
  const check = new VarianceCheck(types, declaredParameters(entry), scope.typeParameters);
  if (!check.isNeeded) return [];
  const faults: Diagnostic[] = [];
  const report = (label: string, span: Span, fault: string | undefined): void => {
    if (fault)
      faults.push({ file, span, code: entry.inSource ? "variance" : "signature", message: `\`${label}\` ${fault}` });
  };
  const givenOut = (syntax: TypeSyntax): string | undefined => check.inType(types.type(syntax, scope), "covariant");
  if (declaration.kind === "typeAlias") report(declaration.name, declaration.span, givenOut(declaration.type));
  if (!("members" in declaration)) return faults;
  if (declaration.superclass)
    report(declaration.superclass.name, declaration.superclass.span, givenOut(declaration.superclass));
  for (const member of declaration.members) {
    if (member.kind === "mixin" && member.how !== "extend")
      report(member.target.name, member.span, givenOut(member.target));
    if (
      (member.kind !== "method" && member.kind !== "attribute") ||
      member.side === "singleton" ||
      member.name === "initialize"
    )
      continue;
    if (member.kind === "method") {
      report(
        member.name,
        member.span,
        member.overloads.map((each) => check.inSignature(types.method(each, scope))).find(Boolean),
      );
    } else {
      const position = ({ reader: "covariant", writer: "contravariant", accessor: "invariant" } as const)[
        member.access
      ];
      report(member.name, member.span, check.inType(types.type(member.type, scope), position));
    }
  }
  return faults;
}
