import type { TypeSyntax } from "../signatures/ast.js";

/** A call in a method's body whose receiver can be typed without checking that body. */
export interface InnerCall<Module = TypeSyntax> {
  readonly start:
    | { readonly kind: "self" | "super" }
    | { readonly kind: "constant"; readonly module: Module }
    | { readonly kind: "variable"; readonly name: string };
  /** The readers that lead from the start to the receiver. */
  readonly readers: readonly string[];
  readonly name: string;
}

/** A call to which a method hands the rest of its arguments untouched, as in `def self.call(...) = new(...).call`. */
export interface Forwarding<Module = TypeSyntax> extends InnerCall<Module> {
  /** For each argument before the rest, the position of the method's own parameter that it is, or else -1. */
  readonly leading: readonly number[];
  /** Keywords that the call gives itself. */
  readonly named: readonly string[];
  readonly passesRest: boolean;
  readonly passesKeywords: boolean;
  readonly passesBlock: boolean;
  /** If the method returns what the call gives: the readers that it calls on that first. */
  readonly resultReaders?: readonly string[];
}
