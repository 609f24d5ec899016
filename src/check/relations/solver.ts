import type { Environment } from "../../resolve/environment.js";
import { UNTYPED } from "../../types/construct.js";
import { mapType } from "../../types/substitute.js";
import type { Type, VariableType } from "../../types/type.js";
import { join } from "./join.js";

/** No written name ends in this, so a call's unknowns never meet the caller's own type variables. */
const UNKNOWN_MARK = "'";

export function unknownFor(name: string, bound?: Type): VariableType {
  return { kind: "variable", name: name + UNKNOWN_MARK, bound };
}

export function isUnknown(type: Type): boolean {
  return type.kind === "variable" && type.name.endsWith(UNKNOWN_MARK);
}

interface Constraint {
  readonly name: string;
  readonly type: Type;
  readonly direction: "lower" | "upper";
}

/** Collects what the arguments and block of one call tell about its type variables. */
export class ConstraintSolver {
  private readonly constraints: Constraint[] = [];

  constructor(private readonly environment: Environment) {}

  add(name: string, direction: Constraint["direction"], type: Type): void {
    this.constraints.push({ name, direction, type });
  }

  /** What is known so far to lie below or above an unknown. */
  boundsOf(name: string, direction: Constraint["direction"]): Type[] {
    return this.constraints.flatMap((each) => (each.name === name && each.direction === direction ? [each.type] : []));
  }

  mark(): number {
    return this.constraints.length;
  }

  rewind(mark: number): void {
    this.constraints.length = mark;
  }

  /** An untyped value was given for this type, so its unknowns may be anything. */
  blur(type: Type): void {
    mapType(type, (part) => {
      if (part.kind === "variable" && isUnknown(part)) this.add(part.name, "lower", UNTYPED);
      return undefined;
    });
  }

  /** `fallback` stands for an unknown that nothing was learnt about. */
  resolve(type: Type, fallback: Type = UNTYPED): Type {
    return mapType(type, (part) => {
      if (part.kind !== "variable" || !isUnknown(part)) return undefined;
      const lower: Type[] = [];
      let upper: Type | undefined;
      for (const constraint of this.constraints) {
        if (constraint.name !== part.name) continue;
        if (constraint.direction === "lower") lower.push(constraint.type);
        else upper ??= constraint.type;
      }
      return lower.length > 0 ? join(this.environment, lower) : (upper ?? fallback);
    });
  }
}
