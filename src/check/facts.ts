import type { MethodInfo, Scope, ValueInfo } from "../resolve/environment.js";
import type { Span } from "../source/span.js";
import type { Signature, Type } from "../types/type.js";

// What the checker learns on its way, for editors, statistics and `import --infer`.

export type Target =
  /** One entry for each member of a union receiver that has the method. */
  | { readonly kind: "method"; readonly methods: readonly MethodInfo[] }
  | { readonly kind: "constant" | "variable"; readonly value: ValueInfo }
  /** `declaration` is the first parameter or assignment of that local. */
  | { readonly kind: "local"; readonly name: string; readonly declaration: Span };

export interface NameFact {
  /** The name alone; a variable's includes its sigil. */
  readonly span: Span;
  readonly target: Target;
  readonly type: Type;
  readonly isDefinition: boolean;
}

export interface CallFact {
  readonly span: Span;
  readonly nameSpan: Span;
  readonly name: string;
  readonly receiver: Type;
  /** Every overload, with the receiver's type arguments and any inferred return type filled in. */
  readonly overloads: readonly Signature[];
  /** The index of the overload that matched. */
  readonly chosen: number | undefined;
  readonly result: Type;
}

/** A type that no one wrote. `at` is where ` : Type` would go. */
export interface InferredFact {
  readonly kind: "return" | "local" | "variable" | "blockParameter";
  readonly name: string;
  readonly at: number;
  readonly type: Type;
}

export interface ScopeFact {
  readonly scope: Scope;
  readonly self: Type;
  readonly locals: ReadonlyMap<string, Type>;
}

export interface Facts {
  readonly expressions: { readonly span: Span; readonly type: Type }[];
  readonly names: NameFact[];
  readonly calls: CallFact[];
  readonly inferred: InferredFact[];
  /** At the innermost expression that holds the `probe` offset. */
  atProbe?: ScopeFact;
}
