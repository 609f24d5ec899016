import { annotated } from "../signatures/gloss-annotations.js";
import { cached } from "../source/maps.js";
import { singleton, UNTYPED } from "../types/construct.js";
import { marksOf } from "./constant-marks.js";
import type { Declared, ModuleInfo, ValueInfo } from "./environment.js";
import type { Catalog } from "./catalog.js";
import { evidentType } from "./evident-types.js";
import { exportedEnumMember, exportedSealedCases, moduleAnnotation } from "./exported.js";
import { type ConstantLookup, placeIn, scopeOfEntry } from "./lookup.js";
import type { Methods } from "./methods.js";
import { ownerOf, qualify } from "./names.js";
import type { TypeResolver } from "./types.js";
import { assignmentAt } from "./variables.js";
import type { Place } from "../source/span.js";

/** Describes modules and constants, by full name. */
export class Constants {
  private readonly modules = new Map<string, ModuleInfo | undefined>();
  private readonly values = new Map<string, ValueInfo>();

  constructor(
    private readonly catalog: Catalog,
    private readonly lookup: ConstantLookup,
    private readonly types: TypeResolver,
    private readonly methods: Methods,
  ) {}

  module(name: string): ModuleInfo | undefined {
    return (
      this.modules.get(name) ??
      cached(this.modules, name, () => {
        const kind = this.catalog.kindOf(name);
        if (!kind) return undefined;
        const parts = this.catalog.partsOf(name);
        const sealedCases = exportedSealedCases(this.catalog, name);
        const declarations = [
          ...this.catalog.moduleEntries(name).map((from) => ({ from, selfTypes: from.declaration.selfTypes })),
          ...parts.map((from) => ({
            from,
            selfTypes: from.body.selfTypes ?? ((kind === "module" && from.body.interfaces) || []),
          })),
        ];
        return {
          name,
          kind,
          origin: this.catalog.isLibrary(name) ? "library" : "project",
          host: kind === "module" ? this.catalog.added.hostOf(name) : undefined,
          typeParameters: this.types.typeParametersOf(name),
          abstract:
            parts.some((part) => part.body.abstract) || moduleAnnotation(this.catalog, name, "abstract") !== undefined,
          sealed: parts.some((part) => part.body.sealed) || sealedCases !== undefined,
          sealedCases,
          instances: parts
            .find(({ body }) => body.instances)
            ?.body.instances?.map((each) => this.types.enumMember(qualify(name, each))),
          isExported: moduleAnnotation(this.catalog, name, "exported") !== undefined,
          selfTypes: declarations
            .filter(({ selfTypes }) => selfTypes.length > 0)
            .slice(0, 1)
            .flatMap(({ from, selfTypes }) =>
              selfTypes.map((each) => this.types.type(each, this.types.scopeIn(name, from))),
            ),
          members: kind === "class" ? this.methods.recordOf(name)?.members : undefined,
          ...this.placesOfModule(name),
        };
      })
    );
  }

  firstDefinition(name: string): Place | undefined {
    const sites = this.catalog.constantSites(name);
    const places = [
      ...this.catalog
        .partsOf(name)
        .filter(({ body }) => body.target.kind !== "reference")
        .map(({ path, body }) => placeIn(path, body.span)),
      ...sites.map(({ part, constant }) => constant.write && placeIn(part.path, constant.span)),
    ];
    if (this.catalog.isLibrary(name) || places.some((place) => !place || place.file !== places[0]?.file))
      return undefined;
    return places.toSorted((a, b) => (a?.span.start ?? 0) - (b?.span.start ?? 0))[0];
  }

  value(name: string): ValueInfo {
    return cached(this.values, name, () => ({ ...this.describe(name), ...marksOf(this.catalog, name) }));
  }

  /** A project's class is where its source is, and a library's where its signature is. */
  private placesOfModule(name: string): Declared {
    const written = this.catalog.partsOf(name).map(({ path, body: { span, doc } }) => ({ file: path, span, doc }));
    const signed = this.catalog
      .moduleEntries(name)
      .map(({ file, declaration: { span, doc } }) => ({ file, span, doc }));
    const all = this.catalog.isLibrary(name) ? [...signed, ...written] : [...written, ...signed];
    const documented = all.find(({ doc }) => doc);
    const placed = all.find(({ span }) => span);
    return {
      place: placed && placeIn(placed.file, placed.span),
      doc: documented && placeIn(documented.file, documented.doc),
    };
  }

  private describe(name: string): ValueInfo {
    const plain = { name, owner: ownerOf(name), assignments: [], assignedElsewhere: false, initialized: true };
    const module = this.module(name);
    if (module) return { ...plain, origin: module.origin, place: module.place, doc: module.doc, type: singleton(name) };

    const [entry] = this.catalog.entries(name);
    const sites = this.catalog.constantSites(name);
    const site =
      sites.find(({ constant }) => constant.type) ?? sites.find(({ constant }) => constant.write) ?? sites[0];
    const held = this.lookup.heldBy(name);
    const isWritten = site?.constant.write !== undefined || site?.constant.type !== undefined;
    if (entry && (entry.origin === "project" || !isWritten || site.part.slot.isLibrary)) {
      const { declaration, file } = entry;
      const scope = { ...scopeOfEntry(entry), typeParameters: [] };
      const written =
        declaration.kind === "constant" ? this.types.type(declaration.type, scope) : held ? singleton(held) : UNTYPED;
      const isFrozen =
        annotated(declaration, "frozen") !== undefined && /^(?:instance|record|tuple)$/.test(written.kind);
      const type = exportedEnumMember(this.catalog, name)
        ? this.types.enumMember(name)
        : isFrozen
          ? { ...written, frozen: true }
          : written;
      const origin = entry.origin === "project" ? "project" : "library";
      return { ...plain, origin, place: placeIn(file, declaration.span), doc: placeIn(file, declaration.doc), type };
    }
    if (!site) return { ...plain, origin: "library", type: UNTYPED };

    const { part, constant } = site;
    const own = {
      ...plain,
      origin: part.slot.isLibrary ? "library" : "project",
      place: placeIn(part.path, constant.span),
      doc: placeIn(part.path, constant.doc),
    } as const;
    if (constant.enumValue) {
      const assignments = constant.write ? [assignmentAt(part.path, constant.write)] : [];
      return { ...own, type: this.types.enumMember(name), assignments };
    }
    if (constant.type)
      return { ...own, type: this.types.type(constant.type, { nesting: part.nesting, typeParameters: [] }) };
    if (held !== undefined) return { ...own, type: singleton(held) };
    if (part.slot.isLibrary && constant.evident && sites.length === 1) {
      const scope = { nesting: part.nesting, typeParameters: [] };
      return {
        ...own,
        type: evidentType(constant.evident, scope, this.types, (...args) => this.methods.find(...args)),
      };
    }
    if (!isWritten || part.slot.isLibrary) return { ...own, type: UNTYPED };
    const assignments = sites.flatMap(({ part, constant }) =>
      constant.write ? [assignmentAt(part.path, constant.write)] : [],
    );
    return { ...own, assignments };
  }
}
