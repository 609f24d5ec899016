import type { Environment } from "../../resolve/environment.js";
import { literal, union } from "../../types/construct.js";
import { keyOf } from "../../types/key.js";
import type { Type } from "../../types/type.js";
import { overlaps } from "../relations/subtype.js";

/** `self`, a positional argument by its index, or a keyword argument by its name and colon. */
export type Root = "self" | number | `${string}:`;

export interface Subject {
  readonly root: Root;
  /** Readers from the root on. The first may be an instance variable, with its `@`. */
  readonly path: readonly string[];
}

/** One thing that a call has shown: that a value has a type, or does not. */
export interface Claim extends Subject {
  readonly type: Type;
  readonly negated: boolean;
  readonly inferred?: boolean;
}

/** All that holds after one kind of result; `undefined` if the method never gives it. */
export type Claims = readonly Claim[] | undefined;

/** What a method's result tells, whether its guards are written or inferred. */
export interface Verdicts {
  readonly truthy: Claims;
  readonly falsy: Claims;
}

export const NO_VERDICTS: Verdicts = { truthy: [], falsy: [] };
export const NEVER_RETURNS: Verdicts = { truthy: undefined, falsy: undefined };

export function both(first: Claims, second: Claims): Claims {
  return first && second && [...first, ...second];
}

function isSameSubject(left: Subject, right: Subject): boolean {
  return left.root === right.root && left.path.join() === right.path.join();
}

/** What holds if only one of the two is known to. */
export function either(environment: Environment, first: Claims, second: Claims): Claims {
  if (!first || !second) return first ?? second;
  const common = (left: Claim, right: Claim): Claim[] => {
    if (!left.negated && !right.negated) return [{ ...left, type: union([left.type, right.type]) }];
    if (left.negated && right.negated) {
      // `not nil` follows from `not nil | false`.
      const [narrow, wide] = left.type.kind === "union" ? [right, left] : [left, right];
      const members = wide.type.kind === "union" ? wide.type.members : [];
      return [wide.type, ...members].some((each) => keyOf(each) === keyOf(narrow.type)) ? [narrow] : [];
    }
    const [denied, held] = left.negated ? [left, right] : [right, left];
    return overlaps(environment, held.type, denied.type) || overlaps(environment, denied.type, held.type)
      ? []
      : [denied];
  };
  const claims = first.flatMap((left) =>
    second.flatMap((right) => (isSameSubject(left, right) ? common(left, right) : [])),
  );
  return [...new Map(claims.map((claim) => [keyOf(claimAsType(claim)), claim])).values()];
}

// An inference is answered with a type, so inferred verdicts travel as nested tuples.

const text = (value: string): Type => literal({ base: "String", value });
const tuple = (elements: readonly Type[]): Type => ({ kind: "tuple", elements });

function claimAsType({ root, path, type, negated }: Claim): Type {
  const rootType = typeof root === "number" ? literal({ base: "Integer", value: root }) : text(root);
  return tuple([type, text(negated ? "not" : "is"), rootType, ...path.map(text)]);
}

export function verdictsAsType({ truthy, falsy }: Verdicts): Type {
  return tuple([truthy, falsy].map((claims) => (claims ? tuple(claims.map(claimAsType)) : text("never"))));
}

export function verdictsFromType(answer: Type): Verdicts {
  if (answer.kind !== "tuple") return NO_VERDICTS;
  const claimOf = (encoded: Type): Claim[] => {
    const [type, ...rest] = encoded.kind === "tuple" ? encoded.elements : [];
    const [sign, root, ...path] = rest.map((part) => (part.kind === "literal" ? part.literal.value : ""));
    return type ? [{ type, negated: sign === "not", root: root as Root, path: path.map(String), inferred: true }] : [];
  };
  const [truthy, falsy] = answer.elements.map((side) =>
    side.kind === "tuple" ? side.elements.flatMap(claimOf) : undefined,
  );
  return { truthy, falsy };
}
