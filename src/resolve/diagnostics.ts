import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { pushTo } from "../source/maps.js";
import type { Span } from "../source/span.js";
import { TOP_SCOPE } from "./environment.js";
import type { Aliases } from "./aliases.js";
import type { Bodies } from "./bodies.js";
import type { Entry, NamedEntry, Part, Slot } from "./catalog.js";
import { MAX_INHERITANCE_DEPTH } from "./chains.js";
import { scopeOfEntry } from "./lookup.js";
import type { Methods } from "./methods.js";
import { RbsRefusals } from "./rbs-refusals.js";
import { type FaultContext, TypeFaults } from "./type-faults.js";
import { varianceInEntry, varianceInSource } from "./variance-faults.js";

export interface DiagnosticContext extends FaultContext {
  readonly aliases: Aliases;
  readonly bodies: Bodies;
  readonly methods: Methods;
}

/** Faults in what the project's files declare. */
export class DeclarationDiagnostics {
  private signatureFiles: Map<string, NamedEntry[]> | undefined;
  private readonly depths = new Map<string, number>();

  constructor(private readonly context: DiagnosticContext) {}

  of(file: string): Diagnostic[] {
    const faults = new TypeFaults(file, this.context);
    const slot = this.context.catalog.slots.get(file);
    if (slot) this.source(slot, faults);
    else for (const { name, entry } of this.entriesOf(file)) this.entry(name, entry, faults);
    // A macro repeats its template, and an `@name : T` parameter declares two things.
    const unique = new Map(faults.diagnostics.map((each) => [`${each.span.start} ${each.message}`, each]));
    return [...unique.values()].sort((a, b) => a.span.start - b.span.start);
  }

  private entriesOf(file: string): readonly NamedEntry[] {
    if (!this.signatureFiles) {
      this.signatureFiles = new Map();
      for (const set of this.context.catalog.sets.filter(({ origin }) => origin === "project")) {
        for (const name of set.names()) {
          for (const entry of set.entries(name))
            pushTo(this.signatureFiles, entry.file, { name, entry: { ...entry, origin: set.origin } });
        }
      }
    }
    return this.signatureFiles.get(file) ?? [];
  }

  private source(slot: Slot, faults: TypeFaults): void {
    for (const part of slot.parts) this.part(part, faults);
    for (const { region, type } of slot.file.typeUses) {
      const around = region === undefined ? undefined : slot.file.regions[region];
      faults.type(type, around ? this.context.bodies.of(slot, around).scope : TOP_SCOPE);
    }
  }

  private part(part: Part, faults: TypeFaults): void {
    const { types } = this.context;
    const { superclass, mixins, methods, typeParameters = [], selfTypes = [], span, target } = part.body;
    const scope = types.scopeOf(part, "instance");
    faults.parameters(typeParameters, scope);
    for (const type of [...selfTypes, ...(part.body.interfaces ?? [])]) faults.type(type, scope);
    for (const link of [superclass, ...mixins.map((mixin) => mixin.target)]) {
      if (typeof link === "object") faults.arguments(link.path, link.args, link.span, scope);
    }
    for (const method of methods) {
      if (method.kind !== "def") continue;
      const outer = types.scopeOf(part, method.side);
      for (const signature of [method.signature, ...method.overloads]) faults.method(signature, outer);
      if (method.blockType) faults.type(method.blockType, types.withParameters(method.signature.typeParameters, outer));
    }
    for (const index of part.body.types.keys()) {
      const { name, entry } = part.embedded(index);
      this.entry(name, entry, faults);
    }
    faults.diagnostics.push(...varianceInSource(types, part));
    const inherits = superclass !== undefined || mixins.length > 0;
    if (part.name !== undefined && span && inherits && target.kind !== "record")
      this.inheritance(part.name, part.path, span, faults);
  }

  private entry(name: string, entry: Entry, faults: TypeFaults): void {
    const { declaration, file } = entry;
    const { span } = declaration;
    const scope = this.context.types.scopeIn(name, entry);
    if ("typeParameters" in declaration) faults.parameters(declaration.typeParameters, scope);
    if ("type" in declaration) faults.type(declaration.type, scope);
    if (declaration.kind === "moduleAlias")
      faults.type({ kind: "named", name: declaration.original, args: [], span }, scope);
    if (declaration.kind === "typeAlias" && this.context.aliases.isCyclic(name)) {
      const message = `the type \`${name}\` is defined as itself; it may hold itself only inside another type, as in \`Array[${declaration.name}]\``;
      faults.diagnostics.push({ file, span, code: "cycle", message });
    }
    faults.diagnostics.push(...varianceInEntry(this.context.types, name, entry));
    if (!entry.inSource) faults.diagnostics.push(...new RbsRefusals(this.context, name, entry).diagnostics);
    if (!("members" in declaration)) return;
    faults.type(declaration.superclass, { ...scope, ...scopeOfEntry(entry) });
    for (const type of declaration.selfTypes) faults.type(type, scope);
    for (const member of declaration.members) {
      if (member.kind === "method") for (const overload of member.overloads) faults.method(overload, scope);
      else if (member.kind === "mixin") faults.type(member.target, scope);
      else if (member.kind !== "alias") faults.type(member.type, scope);
    }
    this.inheritance(name, file, span, faults);
  }

  private parentNames(name: string): (string | undefined)[] {
    const { superclass, mixins } = this.context.lookup.parentsOf(name);
    const included = mixins.filter(({ side }) => side === "instance");
    return (superclass ? [superclass, ...included] : included).map((link) => link.name);
  }

  /** The most levels above a module, or `Infinity` where a cycle or the limit keeps them from being counted. */
  private depthOf(name: string | undefined, below = 0): number {
    if (name === undefined) return 0;
    let depth = this.depths.get(name);
    if (depth !== undefined || below > MAX_INHERITANCE_DEPTH) return depth ?? Infinity;
    this.depths.set(name, Infinity);
    depth = 0;
    for (const parent of this.parentNames(name)) depth = Math.max(depth, this.depthOf(parent, below + 1) + 1);
    this.depths.set(name, depth);
    return depth;
  }

  /** Searches the ancestors level by level, for the module itself or for too many levels. */
  private inheritance(name: string, file: string, span: Span, { diagnostics }: TypeFaults): void {
    if (this.depthOf(name) <= MAX_INHERITANCE_DEPTH) return;
    const routes = new Map<string, readonly string[]>([[name, [name]]]);
    for (const [module, route] of routes) {
      for (const parent of this.parentNames(module)) {
        if (parent === name) {
          const message = `\`${name}\` is its own ancestor: ${[...route, name].join(" < ")}`;
          return void diagnostics.push({ file, span, code: "cycle", message });
        }
        if (route.length > MAX_INHERITANCE_DEPTH) {
          const message = `\`${name}\` has more than ${MAX_INHERITANCE_DEPTH} levels of superclasses and mixins, which is as many as Gloss follows`;
          return void diagnostics.push({ file, span, code: "limit", message });
        }
        if (parent !== undefined && !routes.has(parent)) routes.set(parent, [...route, parent]);
      }
    }
  }
}
