import type { AddedMethod, Additions, Framework, FrameworkInputs, ProgramView } from "../frameworks/framework.js";
import type { FileSummary, Opening } from "../index/file-summary.js";
import { movedSpans } from "../index/moved-spans.js";
import type { MethodMember, MethodTypeSyntax, Side } from "../signatures/ast.js";
import { parseWith } from "../signatures/parse.js";
import { readMethodType } from "../signatures/read-type.js";
import type { SignatureEntry, SignatureSet } from "../signatures/signature-set.js";
import { cached, once, pushTo } from "../source/maps.js";
import { NOWHERE } from "../source/span.js";
import { hiddenName, isAdded, isHidden, ownerOf } from "./names.js";

/** The frameworks that are switched on, with the files that they read. */
export interface ActiveFrameworks extends FrameworkInputs {
  readonly frameworks: readonly Framework[];
  /** Stands for the frameworks and the text of every input. */
  readonly fingerprint: string;
}

function parseOverloads(text: string): MethodTypeSyntax[] {
  const parsed = parseWith((cursor) => {
    const overloads = [readMethodType(cursor)];
    while (cursor.accept("|")) overloads.push(readMethodType(cursor));
    return overloads;
  }, text);
  if (!parsed.ok) throw new SyntaxError(`A framework declared the type ${text}: ${parsed.error.message}`);
  return parsed.value;
}

/** What frameworks add to each module. Its methods are served as the signatures of a hidden mixin. */
export class FrameworkAdditions {
  readonly signatures: SignatureSet = {
    origin: "library",
    has: (name) => isAdded(name) && this.addedModule(ownerOf(name)) !== undefined,
    entries: (name) => this.entriesOf(name),
    names: () => [],
  };
  private view: ((inputs: FrameworkInputs) => ProgramView) | undefined;
  private declarers: ((module: string) => Additions | undefined)[] | undefined;
  private readonly additions = new Map<string, readonly Additions[]>();
  private readonly overloads = new Map<string, readonly MethodTypeSyntax[]>();
  /** By file, the modules whose added methods are placed in it. */
  private readonly placedIn = new Map<string, Set<string>>();
  /** Modules whose additions still hold, but must be declared again to learn where their methods have moved. */
  private readonly misplaced = new Set<string>();

  constructor(private readonly active: ActiveFrameworks | undefined) {}

  /** The catalog needs `signatures` before it exists, so this comes after the constructor. */
  attach(view: (inputs: FrameworkInputs) => ProgramView): void {
    this.view = view;
  }

  /** The hidden module that holds a module's added methods, if it has any. */
  addedModule(module: string): string | undefined {
    return this.of(module).some(({ methods }) => methods?.length) ? hiddenName(module, "added") : undefined;
  }

  methodNames(module: string): string[] {
    return this.of(module).flatMap(({ methods = [] }) => methods.map(({ name }) => name));
  }

  isOpen(module: string, opening: Opening): boolean {
    return this.of(module).some(({ open }) => open?.includes(opening));
  }

  mayHave(module: string, side: Side, name: string): boolean {
    return this.ofOwner(module).some(({ mayHave }) => mayHave?.(side, name));
  }

  mayHaveAny(module: string): boolean {
    return this.ofOwner(module).some(({ mayHave }) => mayHave);
  }

  explains(module: string, call: string, side: Side): boolean {
    return this.of(module).some(
      ({ explained, explainedForInstances }) =>
        explained?.includes(call) || (side === "instance" && explainedForInstances?.includes(call)),
    );
  }

  isNamespace(module: string): boolean {
    return this.of(module).some(({ isNamespace }) => isNamespace);
  }

  hostOf(module: string): string | undefined {
    return this.of(module).find(({ host }) => host !== undefined)?.host;
  }

  fact(module: string, key: string): unknown {
    return this.of(module).find(({ facts }) => facts && Object.hasOwn(facts, key))?.facts?.[key];
  }

  /** After an edit that moved a file's declarations. Gives the hidden modules whose positions are out of date. */
  followMove(before: FileSummary, after: FileSummary): readonly string[] {
    this.declarers = undefined;
    const modules = [...(this.placedIn.get(after.path) ?? [])];
    const moves = once(() => movedSpans(before, after));
    for (const module of modules) {
      const move = (method: AddedMethod): AddedMethod => {
        const { file, span } = method.place;
        if (file !== after.path) return method;
        const moved = typeof method.type === "string" ? moves().get(span) : undefined;
        if (!moved) this.misplaced.add(module);
        return moved ? { ...method, place: { file, span: moved } } : method;
      };
      this.additions.set(
        module,
        this.of(module).map((each) => ({ ...each, methods: each.methods?.map(move) })),
      );
    }
    return modules.map((module) => hiddenName(module, "added"));
  }

  /** The names that a module may have lie where its added methods do, so `super` reaches them. */
  private ofOwner(module: string): readonly Additions[] {
    return this.of(isAdded(module) ? ownerOf(module) : module);
  }

  private of(module: string): readonly Additions[] {
    const { active, view } = this;
    if (!active?.frameworks.length || !view || isHidden(module)) return [];
    return cached(this.additions, module, () => {
      if (!this.declarers) {
        const program = view(active);
        this.declarers = active.frameworks.flatMap(({ declare }) => declare?.(program) ?? []);
      }
      const additions = this.declarers.flatMap((declare) => declare(module) ?? []);
      for (const { place } of additions.flatMap(({ methods }) => methods ?? []))
        cached(this.placedIn, place.file, () => new Set<string>()).add(module);
      return additions;
    });
  }

  /** A later method replaces an earlier one of the same name. */
  private entriesOf(name: string): SignatureEntry[] {
    const module = ownerOf(name);
    if (this.misplaced.delete(module)) this.additions.delete(module);
    const methods = this.of(module).flatMap(({ methods }) => methods ?? []);
    const byFile = new Map<string, MethodMember[]>();
    for (const method of new Map(methods.map((each) => [`${each.side} ${each.name}`, each])).values()) {
      pushTo(byFile, method.place.file, this.memberOf(method));
    }
    return [...byFile].map(([file, members]) => {
      const declaration = { name, span: NOWHERE, typeParameters: [], selfTypes: [], members, declarations: [] };
      return { file, nesting: [], uses: [], declaration: { kind: "module", ...declaration } };
    });
  }

  private memberOf({ name, side, type, place, visibility = "public", annotations }: AddedMethod): MethodMember {
    const overloads = typeof type === "string" ? cached(this.overloads, type, () => parseOverloads(type)) : type;
    return {
      kind: "method",
      name,
      side,
      span: place.span,
      visibility,
      annotations,
      overloads,
      extendsOverloads: false,
    };
  }
}
