import type { Environment, Scope } from "../../resolve/environment.js";
import { lastSegment } from "../../resolve/names.js";
import type {
  Declaration,
  Member,
  MethodTypeSyntax,
  Side,
  SignatureFile,
  TypeParameterSyntax,
} from "../../signatures/ast.js";
import { fullNameOf } from "../../signatures/create-set.js";
import { lineEndAt, lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { narrowTo, withoutEquals, type Occurrence } from "./entity.js";
import type { FileNames } from "./file-names.js";
import { resolveName, segmentOccurrences, typeNamesIn } from "./type-names.js";

const OVERLOAD_HEAD = /^\s*(?:[a-z_]+\s+)*?def\s+(?:self\.)?/;

/** The definitions that a method's name, or a variable's with its sigil, makes in a module. */
export function memberOccurrences(
  environment: Environment,
  text: string,
  owner: string,
  { name, side, span }: { readonly name: string; readonly side: Side; readonly span: Span },
): Occurrence[] {
  if (/^[@$]/.test(name)) {
    const value = environment.findVariable(owner, side, name);
    return value ? [{ span, entity: { kind: "variable", value }, isDefinition: true }] : [];
  }
  const method = environment.findMethod(owner, side, name)?.method;
  if (!method) return [];
  const entity = { kind: "method", methods: [method] } as const;
  return [{ span: narrowTo(text, span, withoutEquals(name)), entity, isDefinition: true }];
}

/** The name on each line that adds an overload to a method in a Gloss source. */
export function overloadNames<Method extends { readonly name: string; readonly span: Span }>(
  text: string,
  method: Method,
  overloads: readonly MethodTypeSyntax[],
): Method[] {
  return overloads.flatMap(({ span }) => {
    const line = lineStartAt(text, span.start);
    const head = OVERLOAD_HEAD.exec(text.slice(line, lineEndAt(text, line)));
    const start = line + (head?.[0].length ?? 0);
    const isNamed = head && start !== method.span.start && text.startsWith(method.name, start);
    return isNamed ? { ...method, span: { start, end: start + method.name.length } } : [];
  });
}

/** The mention of the method that an alias copies, which follows the alias's own name. */
export function originalOccurrences(
  environment: Environment,
  text: string,
  owner: string,
  { original, side, span }: { readonly original: string; readonly side: Side; readonly span: Span },
): Occurrence[] {
  const [gap = ""] = /^["']?,?\s*(?:self\.|[:"'])?/.exec(text.slice(span.end, lineEndAt(text, span.end))) ?? [];
  const start = span.end + gap.length;
  if (!text.startsWith(original, start)) return [];
  const mention = { name: original, side, span: { start, end: start + original.length } };
  return memberOccurrences(environment, text, owner, mention).map((each) => ({ ...each, isDefinition: false }));
}

/** The methods and variables that an RBS member declares. */
export function declaredBy(member: Member): { name: string; side: Side; span: Span }[] {
  if (member.kind === "mixin") return [];
  const { name, span } = member;
  const sides: Side[] = member.side === "both" ? ["instance", "singleton"] : [member.side];
  const access = member.kind === "attribute" ? member.access : "reader";
  const names = [...(access === "writer" ? [] : [name]), ...(access === "reader" ? [] : [`${name}=`])];
  return sides.flatMap((side) => names.map((each) => ({ name: each, side, span })));
}

function withVariables(scope: Scope, parameters: readonly TypeParameterSyntax[]): Scope {
  const typeParameters = [...parameters.map(({ name, variance }) => ({ name, variance })), ...scope.typeParameters];
  return { nesting: scope.nesting, typeParameters };
}

export function signatureNames(environment: Environment, text: string, file: SignatureFile): FileNames {
  const occurrences: Occurrence[] = [];
  const typeNames: FileNames["typeNames"][number][] = [];

  const resolve = (written: string, scope: Scope): string | undefined => {
    const imported = file.uses.flatMap(({ name, as, wildcard }) => {
      const short = as ?? lastSegment(name);
      if (wildcard) return `${name}::${written}`;
      return `${written}::`.startsWith(`${short}::`) ? name + written.slice(short.length) : [];
    });
    return [...imported, written].map((name) => resolveName(environment, name, scope)).find(Boolean);
  };

  const addTypes = (data: unknown, scope: Scope): void => {
    for (const typeName of typeNamesIn(data)) {
      typeNames.push({ name: typeName.name, span: typeName.span, scope });
      occurrences.push(...segmentOccurrences(text, typeName, (written) => resolve(written, scope)));
    }
  };

  const addDeclaration = (declaration: Declaration, nesting: readonly string[]): void => {
    const { name, span } = declaration;
    const parameters = "typeParameters" in declaration ? declaration.typeParameters : [];
    const outer = withVariables({ nesting, typeParameters: [] }, parameters);
    occurrences.push(
      ...(declaration.kind === "global"
        ? memberOccurrences(environment, text, "Object", { name, span, side: "instance" })
        : segmentOccurrences(text, declaration, (written) => fullNameOf(written, nesting), true)),
    );
    if (!("members" in declaration)) return addTypes(declaration, outer);
    const owner = fullNameOf(name, nesting);
    const inner = { ...outer, nesting: [owner, ...nesting] };
    addTypes([parameters, declaration.superclass, declaration.selfTypes], outer);
    for (const member of declaration.members) {
      occurrences.push(...declaredBy(member).flatMap((each) => memberOccurrences(environment, text, owner, each)));
      if (member.kind === "alias") occurrences.push(...originalOccurrences(environment, text, owner, member));
      else if (member.kind !== "method") addTypes(member, inner);
      else for (const overload of member.overloads) addTypes(overload, withVariables(inner, overload.typeParameters));
    }
    for (const nested of declaration.declarations) addDeclaration(nested, inner.nesting);
  };

  for (const declaration of file.declarations) addDeclaration(declaration, []);
  return { occurrences, typeNames };
}
