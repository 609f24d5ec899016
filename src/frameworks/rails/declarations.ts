import type { Opening } from "../../index/file-summary.js";
import type { Side } from "../../signatures/ast.js";
import type { Place } from "../../source/span.js";
import type { AddedMethod, Additions } from "../framework.js";

export const ANY_CALL = "(?) ?{ (?) -> untyped } -> untyped";
export const READER = "() -> untyped";
export const WRITER = "(untyped value) -> untyped";
export const PREDICATE = "() -> bool";
export const RELATION = "::ActiveRecord::Relation[instance]";

/** Matches no name. */
export const NOTHING = /(?!)/;

/** A name that a declaration gives, and where. */
export interface Name {
  readonly name: string;
  readonly place: Place;
}

export function rule(name: string): string[] {
  return [`gloss:rule rails/${name}`];
}

/** Gathers what Rails adds to one module. */
export class Declarations {
  readonly facts: Record<string, unknown> = {};
  readonly explained: string[] = [];
  readonly explainedForInstances: string[] = [];
  host: string | undefined;
  isNamespace = false;
  private readonly methods: AddedMethod[] = [];
  private readonly openings = new Set<Opening>();
  private readonly tests: Record<Side, ((name: string) => boolean)[]> = { instance: [], singleton: [] };

  method(name: string, type: string, place: Place, annotations?: readonly string[]): void {
    this.methods.push({ name, side: "instance", type, place, annotations });
  }

  classMethod(name: string, type: string, place: Place, annotations?: readonly string[]): void {
    this.methods.push({ name, side: "singleton", type, place, annotations });
  }

  accessor({ name, place }: Name, side: Side = "instance", reader = READER): void {
    this.methods.push({ name, side, type: reader, place }, { name: `${name}=`, side, type: WRITER, place });
  }

  add(method: AddedMethod): void {
    this.methods.push(method);
  }

  open(...openings: Opening[]): void {
    for (const opening of openings) this.openings.add(opening);
  }

  /** Methods that may exist, of which only the form of the name is known. */
  allow(side: Side, test: RegExp | ((name: string) => boolean)): void {
    if (test !== NOTHING) this.tests[side].push(test instanceof RegExp ? (name): boolean => test.test(name) : test);
  }

  result(): Additions {
    const { methods, facts, explained, explainedForInstances, host, isNamespace, tests } = this;
    // A gem's `*password*` must not take away the type of the column `password_hint`.
    const mayHave = (side: Side, name: string): boolean =>
      tests[side].some((test) => test(name)) && !methods.some((each) => each.name === name && each.side === side);
    const additions = { methods, facts, explained, explainedForInstances, host, isNamespace, open: [...this.openings] };
    return tests.instance.length + tests.singleton.length > 0 ? { ...additions, mayHave } : additions;
  }
}
