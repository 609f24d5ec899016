import type { TypeParameterSyntax } from "../signatures/ast.js";
import type { Signature, Type, TypeParameter } from "../types/type.js";
import type { TypeResolver } from "./types.js";

type Variance = TypeParameter["variance"];

const OPPOSITE: Readonly<Record<Variance, Variance>> = {
  covariant: "contravariant",
  contravariant: "covariant",
  invariant: "invariant",
};

/** Finds the type parameters that are used against their `out` or `in`. */
export class VarianceCheck {
  private readonly marked: ReadonlyMap<string, Variance>;

  /** `written` are the parameters of one declaration, and `resolved` the same as types name them. */
  constructor(
    private readonly types: TypeResolver,
    written: readonly TypeParameterSyntax[],
    resolved: readonly TypeParameter[],
  ) {
    this.marked = new Map(
      written.flatMap(({ variance, unchecked, name }, index) =>
        variance === "invariant" || unchecked ? [] : [[resolved[index]?.name ?? name, variance]],
      ),
    );
  }

  get isNeeded(): boolean {
    return this.marked.size > 0;
  }

  /** What is wrong with the first such use in a type that stands where values go out (`covariant`) or come in. */
  inType(type: Type, position: Variance): string | undefined {
    const first = (parts: readonly Type[]): string | undefined =>
      parts.map((part) => this.inType(part, position)).find(Boolean);
    switch (type.kind) {
      case "variable": {
        const variance = this.marked.get(type.name);
        if (variance === undefined || variance === position) return undefined;
        return variance === "covariant"
          ? `takes in a \`${type.name}\`, which is marked \`out\``
          : `gives out a \`${type.name}\`, which is marked \`in\``;
      }
      case "instance":
      case "interface":
      case "alias": {
        const parameters = type.args.length > 0 ? this.types.typeParametersOf(type.name) : [];
        const positionOf = (index: number): Variance => {
          const { variance = "covariant" } = parameters[index] ?? {};
          return variance === "covariant" ? position : variance === "invariant" ? variance : OPPOSITE[position];
        };
        return type.args.map((arg, index) => this.inType(arg, positionOf(index))).find(Boolean);
      }
      case "union":
      case "intersection":
        return first(type.members);
      case "tuple":
        return first(type.elements);
      case "record":
        return first(type.fields.map((field) => field.type));
      case "proc":
        return this.inSignature(type.signature, position);
      default:
        return undefined;
    }
  }

  inSignature({ parameters, block, returns }: Signature, position: Variance = "covariant"): string | undefined {
    return (
      parameters.map(({ type }) => this.inType(type, OPPOSITE[position])).find(Boolean) ??
      (block && this.inSignature(block.signature, OPPOSITE[position])) ??
      this.inType(returns, position)
    );
  }
}
