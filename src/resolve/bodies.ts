import { cached } from "../source/maps.js";
import { instance, singleton } from "../types/construct.js";
import type { Type } from "../types/type.js";
import type { BodyInfo, MethodInfo, NodeAddress } from "./environment.js";
import type { Definition, Region } from "../index/file-summary.js";
import type { Catalog, Part, Slot } from "./catalog.js";
import { type Definitions, hasWrittenTypes } from "./definitions.js";
import type { MethodTables, Written } from "./method-tables.js";
import { hiddenName, ownerOf } from "./names.js";
import type { OwnMethods } from "./own-methods.js";
import type { TypeResolver, TypeScope } from "./types.js";

type DefinitionInfo = Pick<BodyInfo, "scope" | "method" | "implementation" | "hasSignature">;

/** Tells the checker where a `def` or module body stands. */
export class Bodies {
  private readonly regions = new Map<Slot, ReadonlyMap<number, Region>>();
  private readonly infos = new Map<Region, BodyInfo>();

  constructor(
    private readonly catalog: Catalog,
    private readonly tables: MethodTables,
    private readonly types: TypeResolver,
    private readonly definitions: Definitions,
    private readonly own: OwnMethods,
  ) {}

  at({ file, offset }: NodeAddress): BodyInfo | undefined {
    const slot = this.catalog.slots.get(file);
    if (!slot) return undefined;
    const byOffset = cached(this.regions, slot, () => new Map(slot.file.regions.map((each) => [each.offset, each])));
    const region = byOffset.get(offset);
    return region && this.of(slot, region);
  }

  of(slot: Slot, region: Region): BodyInfo {
    return cached(this.infos, region, () => {
      const part = slot.parts[region.body] as Part;
      const { nesting } = slot.parts[region.lexicalBody] as Part;
      const declaration = region.method === undefined ? undefined : part.body.methods[region.method];
      const side = declaration?.side ?? (region.self === "singletonClass" ? "singleton" : "instance");
      const scope = { ...this.types.scopeOf(part, side), nesting };
      const owner = part.name ?? nesting[0] ?? "Object";
      const own = declaration?.kind === "def" ? this.definition({ part, declaration }, scope) : undefined;
      return {
        scope: own?.scope ?? scope,
        owner,
        self: part.name === undefined ? "unknown" : region.self,
        hostSelf: this.hostSelf(owner, region),
        hasSignature: own?.hasSignature ?? false,
        method: own?.method,
        implementation: own?.implementation,
      };
    });
  }

  private hostSelf(owner: string, { self, selfInHook }: Region): Type | undefined {
    const isClassMethod = self === "instance" && owner.endsWith("::ClassMethods");
    const side = isClassMethod ? "singleton" : owner === hiddenName(ownerOf(owner), "included") && selfInHook;
    const host = side === "instance" || side === "singleton" ? this.catalog.added.hostOf(ownerOf(owner)) : undefined;
    return host === undefined ? undefined : side === "instance" ? instance(host) : singleton(host);
  }

  private definition(written: Written<Definition>, outer: TypeScope): DefinitionInfo {
    const { declaration } = written;
    const method = this.definitions.method(written);
    const signed = this.signatureOf(written);
    const { definition, assigns } = method;
    const isOverloaded = declaration.overloads.length > 0;
    const implementation = signed || isOverloaded ? this.definitions.spelledOut(written) : undefined;
    if (signed) {
      const own = signed.overloads.flatMap((overload) => overload.typeParameters);
      const scope = { ...outer, typeParameters: [...own, ...outer.typeParameters] };
      return {
        scope,
        method: { ...signed, side: method.side, definition, assigns },
        implementation,
        hasSignature: true,
      };
    }
    const hasSignature = isOverloaded && !hasWrittenTypes(declaration);
    const syntax = hasSignature ? declaration.overloads : [declaration.signature];
    const scope = this.types.withParameters(
      syntax.flatMap((each) => each.typeParameters),
      outer,
    );
    return { scope, method, implementation, hasSignature };
  }

  /** A module function is often declared on the module alone. */
  private signatureOf({ part: { name }, declaration }: Written<Definition>): MethodInfo | undefined {
    if (name === undefined) return undefined;
    const own = this.own.projectSignature({ name, side: declaration.side }, declaration.name);
    if (own || declaration.side === "singleton") return own;
    const copies = this.tables.of(name, "singleton").get(declaration.name)?.written ?? [];
    const isCopied = copies.some(
      ({ declaration }) => declaration.kind === "alias" && declaration.originalSide === "instance",
    );
    return isCopied ? this.own.projectSignature({ name, side: "singleton" }, declaration.name) : undefined;
  }
}
