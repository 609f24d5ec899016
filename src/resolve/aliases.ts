import { cached } from "../source/maps.js";
import { membersOf, union, UNTYPED } from "../types/construct.js";
import type { Type } from "../types/type.js";
import type { Environment } from "./environment.js";
import type { Catalog } from "./catalog.js";
import { exportedEnumMembers } from "./exported.js";
import { placeIn } from "./lookup.js";
import { qualify } from "./names.js";
import type { TypeResolver } from "./types.js";
import { unknownNameIn } from "./unresolved-type-name.js";

type AliasInfo = ReturnType<Environment["alias"]>;

/** The aliases that a type is, rather than holds: expanding them makes no progress. */
function aliasesAtTop(type: Type): string[] {
  return membersOf(type).flatMap((member) => {
    if (member.kind === "intersection") return member.members.flatMap(aliasesAtTop);
    return member.kind === "alias" ? [member.name] : [];
  });
}

/** Type aliases and enums. */
export class Aliases {
  private readonly written = new Map<string, AliasInfo>();
  private readonly usable = new Map<string, AliasInfo>();

  constructor(
    private readonly catalog: Catalog,
    private readonly types: TypeResolver,
  ) {}

  alias(name: string): AliasInfo {
    return cached(this.usable, name, () => {
      const info = this.asWritten(name);
      return info && this.isCyclic(name) ? { ...info, body: UNTYPED, unknownName: name } : info;
    });
  }

  isCyclic(name: string): boolean {
    const next = (alias: string): string[] => aliasesAtTop(this.asWritten(alias)?.body ?? UNTYPED);
    const reached = new Set(next(name));
    for (const alias of reached) for (const each of next(alias)) reached.add(each);
    return reached.has(name);
  }

  private asWritten(name: string): AliasInfo {
    return cached(this.written, name, () => {
      const [entry] = this.catalog.entries(name);
      if (entry?.declaration.kind !== "typeAlias") return this.types.isEnum(name) ? this.enum(name) : undefined;
      const { type, span, doc } = entry.declaration;
      const scope = this.types.scopeIn(name, entry);
      const body = this.types.type(type, scope);
      return {
        typeParameters: scope.typeParameters,
        body,
        unknownName: unknownNameIn(type, (part) => this.types.type(part, scope)),
        place: placeIn(entry.file, span),
        doc: placeIn(entry.file, doc),
      };
    });
  }

  private enum(name: string): AliasInfo {
    const exported = exportedEnumMembers(this.catalog, name);
    if (exported)
      return { typeParameters: [], body: union(exported.map((each) => this.types.enumMember(qualify(name, each)))) };
    const parts = this.catalog.partsOf(name).filter((part) => part.body.enum);
    const members = parts.flatMap((part) => part.body.constants.filter((constant) => constant.enumValue));
    const body = union(members.map((member) => this.types.enumMember(qualify(name, member.name))));
    const [part] = parts;
    return (
      part && {
        typeParameters: [],
        body,
        place: placeIn(part.path, part.body.span),
        doc: placeIn(part.path, part.body.doc),
      }
    );
  }
}
