import type { NameFact } from "../../check/facts.js";
import { type BodyInfo, type Environment, type Scope, TOP_SCOPE } from "../../resolve/environment.js";
import type { BodyTarget, FileSummary, FileSymbol, MethodDeclaration } from "../../index/file-summary.js";
import { regionFinder } from "../../index/regions.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { fullNameOf } from "../../signatures/create-set.js";
import { lineStartAt } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { touches } from "../request.js";
import { narrowTo, type Occurrence } from "./entity.js";
import type { FileNames } from "./file-names.js";
import { declaredBy, memberOccurrences, originalOccurrences, overloadNames } from "./signature-names.js";
import { resolveName, segmentOccurrences, typeNamesIn } from "./type-names.js";

function bodyFinder(
  environment: Environment,
  file: ParsedFile,
  { regions }: FileSummary,
): (span: Span) => BodyInfo | undefined {
  const regionAt = regionFinder(regions);
  return ({ start }) => {
    const region = regions[regionAt(file.byteOffsetOf(start)) ?? -1];
    return region && environment.bodyAt({ file: file.path, offset: region.offset });
  };
}

/** The names in a file's annotations, or only those at an offset. */
export function sourceTypeNames(
  environment: Environment,
  file: ParsedFile,
  declarations: FileSummary,
  at: number | undefined,
): FileNames["typeNames"] {
  const bodyAround = bodyFinder(environment, file, declarations);
  return typeNamesIn(file.annotations)
    .filter(({ span }) => at === undefined || touches(span, at))
    .map(({ name, span }) => ({ name, span, scope: bodyAround(span)?.scope ?? TOP_SCOPE }));
}

/** What the checker met in expressions, then what only annotations and declarations tell. `at` narrows those. */
export function sourceNames(
  environment: Environment,
  file: ParsedFile,
  declarations: FileSummary,
  facts: readonly NameFact[],
  at: number | undefined,
): FileNames {
  const { text, path, annotations } = file;
  const regionAt = regionFinder(declarations.regions);
  const bodyAround = bodyFinder(environment, file, declarations);
  const scopeAt = (span: Span): Scope => bodyAround(span)?.scope ?? TOP_SCOPE;

  const isWanted = ({ span }: { readonly span: Span }): boolean => at === undefined || touches(span, at);

  const typeNames = sourceTypeNames(environment, file, declarations, at);
  const inTypes = typeNames.flatMap((each) =>
    segmentOccurrences(text, each, (written) => resolveName(environment, written, each.scope)),
  );

  const inOverloads = (method: MethodDeclaration): MethodDeclaration[] =>
    method.kind === "def" ? overloadNames(text, method, method.overloads) : [];
  // The members of a `Data` or `Struct` are written outside the class that they belong to.
  const ownerOf = (target: BodyTarget, span: Span): string => {
    const record = target.kind === "record" ? declarations.bodies[target.of]?.target : undefined;
    const name = record?.kind === "class" ? resolveName(environment, record.path, scopeAt(span)) : undefined;
    return name ?? bodyAround(span)?.owner ?? "Object";
  };
  const members = declarations.bodies.flatMap(({ target, methods, variables }) =>
    [...methods, ...methods.flatMap(inOverloads), ...variables.filter(({ write, implied }) => !write && !implied)]
      .filter(isWanted)
      .flatMap((member) => {
        const found = memberOccurrences(environment, text, ownerOf(target, member.span), member);
        const isMention = "kind" in member && ["visibility", "undef", "remove"].includes(member.kind);
        // The methods that Gloss derives, such as a Struct's `new`, are not written anywhere.
        const isWritten = ({ span }: Occurrence): boolean => {
          const written = text.slice(span.start, span.end);
          return member.name.startsWith(written) || written.includes("{{");
        };
        return found.filter(isWritten).map((each) => ({ ...each, isDefinition: !isMention }));
      }),
  );

  const originals = declarations.bodies.flatMap(({ methods }) =>
    methods.flatMap((each) =>
      each.kind === "alias"
        ? originalOccurrences(environment, text, bodyAround(each.span)?.owner ?? "Object", each)
        : [],
    ),
  );

  // `name : Type` leaves nothing in the tree. It is about the next local of that name in the same body.
  const inDeclarations = annotations.locals.flatMap(({ name, type }): Occurrence[] => {
    const span = narrowTo(text, { start: lineStartAt(text, type.span.start), end: type.span.start }, name);
    const regionOf = ({ start }: Span): number | undefined => regionAt(file.byteOffsetOf(start));
    const uses = facts.filter(
      (fact) => fact.target.kind === "local" && fact.target.name === name && regionOf(fact.span) === regionOf(span),
    );
    const use = uses.find((fact) => fact.span.start > span.start) ?? uses.at(-1);
    return use ? [{ ...fromFact(use), span, isDefinition: true }] : [];
  });

  const inInterfaces = annotations.declarations.flatMap(({ declaration }) => {
    if (declaration.kind !== "interface") return [];
    const owner = fullNameOf(declaration.name, scopeAt(declaration.span).nesting);
    const names = declaration.members.flatMap((member) =>
      declaredBy(member).flatMap((each) => [
        each,
        ...overloadNames(text, each, member.kind === "method" ? member.overloads : []),
      ]),
    );
    return names.flatMap((each) => memberOccurrences(environment, text, owner, each));
  });

  // A guard's subject is a parameter of its method, or else a reader.
  const inGuards = [...annotations.methods].flatMap(([offset, { guard, signatures }]) => {
    if (!guard && !signatures.some(({ guards }) => guards?.length)) return [];
    const region = declarations.regions.find((each) => each.offset === offset);
    const whole = region && file.spanOf({ startOffset: offset, length: region.endOffset - offset });
    const { method } = environment.bodyAt({ file: path, offset }) ?? {};
    const isInside = (span: Span): boolean => whole !== undefined && touches(whole, span.start);
    return [guard, ...signatures.flatMap(({ guards = [] }) => guards)].flatMap((each): Occurrence[] => {
      if (!each || !method || each.subject === "self") return [];
      const { subject, span } = each;
      if (!method.overloads.some(({ parameters }) => parameters.some(({ name }) => name === subject))) {
        const reader = memberOccurrences(environment, text, method.owner, { name: subject, side: method.side, span });
        return reader.map((found) => ({ ...found, isDefinition: false }));
      }
      const parameter = facts.find(
        ({ target, span: own }) => target.kind === "local" && target.name === subject && isInside(own),
      );
      // An `overload def` line has parameters of its own.
      return parameter && isInside(span) ? [{ ...fromFact(parameter), span, isDefinition: false }] : [];
    });
  });

  const constantsOf = (symbol: FileSymbol): Occurrence[] => {
    if (["method", "singletonMethod", "attribute"].includes(symbol.kind)) return [];
    // From its first character, since the name of a class stands outside the class.
    const scope = scopeAt(symbol.range);
    const resolve = (written: string): string | undefined => resolveName(environment, written, scope);
    return [...segmentOccurrences(text, symbol, resolve, true), ...symbol.children.flatMap(constantsOf)];
  };

  const declared = [
    ...members,
    ...originals,
    ...inDeclarations,
    ...inInterfaces,
    ...inGuards,
    ...declarations.symbols.flatMap(constantsOf),
  ];
  return { occurrences: [...facts.map(fromFact), ...inTypes, ...declared], typeNames };
}

function fromFact({ span, target, type, isDefinition }: NameFact): Occurrence {
  if (!("value" in target)) return { span, entity: target, type, isDefinition };
  const { kind, value } = target;
  return { span, entity: kind === "constant" ? { kind, name: value.name } : { kind, value }, type, isDefinition };
}
