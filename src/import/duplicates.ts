import { declaresMethod, type NamedBody } from "../export/program.js";
import type { MethodAnnotation } from "../frontend/ruby/annotations.js";
import type { Definition } from "../index/file-summary.js";
import { qualify } from "../resolve/names.js";
import { isKeyword, type Member, type MethodTypeSyntax, type TypeSyntax } from "../signatures/ast.js";
import { printFunction, printTypeParameterList, printTypeSyntax } from "../signatures/print.js";
import { type Importing, isFromComments, moduleEntries, type Written, writtenMembers } from "./move.js";

// rbs-inline copies each type comment into `sig/generated`, so a project that uses it has every type twice.

/** A signature of something that a comment types as well. */
export interface Duplicate {
  readonly written: Written;
  /** A person wrote it, and it says something else. It overrides the comment, so it has to stay. */
  readonly differs: boolean;
}

/** Neither `::` before a name nor the names of positional parameters change a type. */
function plain(printed: string): string {
  return printed.replace(/(?<!\w)::/g, "");
}

function printMethod({ typeParameters, function: signature }: MethodTypeSyntax): string {
  const parameters = signature.parameters.map((each) => (isKeyword(each) ? each : { ...each, name: undefined }));
  return plain(printTypeParameterList(typeParameters) + printFunction({ ...signature, parameters }));
}

function isSameType(a: TypeSyntax | undefined, b: TypeSyntax | undefined): boolean {
  return a !== undefined && b !== undefined && plain(printTypeSyntax(a)) === plain(printTypeSyntax(b));
}

function saysTheSame(item: Member, { signature }: Definition, { signatures }: MethodAnnotation): boolean {
  if (item.kind !== "method" || item.extendsOverloads || item.annotations?.length) return false;
  const commented = signatures.length > 0 ? signatures : [signature];
  return item.overloads.map(printMethod).join("|") === commented.map(printMethod).join("|");
}

export function findDuplicates(importing: Importing, { body, owner, nesting }: NamedBody): Duplicate[] {
  const { annotations } = importing.file;
  const members = writtenMembers(importing, owner);
  const found = new Map<Written["item"], Duplicate>();
  const add = (written: Written, isSame: boolean): void => {
    found.set(written.item, { written, differs: !isSame && !isFromComments(importing, written) });
  };
  const embedded = new Set(annotations.embeddedMembers.flatMap(({ member }) => ("name" in member ? member.name : [])));
  for (const method of body.methods) {
    for (const written of members.filter(({ item }) => declaresMethod(item, method.side, method.name))) {
      const { item } = written;
      const annotation = method.kind === "def" && annotations.methods.get(method.offset);
      if (method.kind === "def" && annotation) add(written, saysTheSame(item, method, annotation));
      else if ((method.kind === "reader" || method.kind === "writer") && method.type)
        add(written, item.kind === "attribute" && isSameType(item.type, method.type));
      else if (method.kind === "generated" && "name" in item && embedded.has(item.name)) add(written, false);
    }
  }
  const commented = new Set(annotations.declarations.map(({ declaration }) => declaration.name));
  for (const { name, type, side, implied } of body.variables) {
    if (!type || implied || !commented.has(name)) continue;
    for (const written of members) {
      const { item } = written;
      if (
        item.kind === "variable" &&
        item.name === name &&
        (item.side === "singleton") === (side === "singleton" && !name.startsWith("@@"))
      )
        add(written, isSameType(item.type, type));
    }
  }
  const declared = [
    ...body.constants.filter(({ type }) => type),
    ...body.types.filter(({ inside }) => inside.length === 0).map(({ declaration }) => declaration),
  ];
  for (const each of declared) {
    for (const entry of moduleEntries(importing, qualify(nesting[0], each.name))) {
      const item = entry.declaration;
      if (item.kind === "class" || item.kind === "module") continue;
      add({ item, entry }, "type" in item && "type" in each && isSameType(item.type, each.type));
    }
  }
  return [...found.values()];
}
