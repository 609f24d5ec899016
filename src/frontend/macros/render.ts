import { MultiTargetNode } from "../ruby/nodes.js";
import { bindTargets, evaluate, type Variables } from "./evaluate.js";
import { MacroError, type Budget } from "./limits.js";
import { elementsOf } from "./methods/sequence.js";
import type { Piece } from "./output.js";
import type { Body, Branch, Part } from "./template.js";
import { classOf, isArray, isTruthy, toText } from "./value.js";

/** Runs one template. */
export class Renderer {
  readonly pieces: Piece[] = [];
  /** The loop variables in force; after an error, those that it arose under. */
  variables: Variables = new Map();

  constructor(private readonly budget: Budget) {}

  render(parts: readonly Part[]): void {
    for (const part of parts) {
      if (part.kind === "text") this.write({ source: part.span });
      else if (part.kind === "for") this.loop(part);
      else if (part.kind === "if") this.body(part.branches.find((branch) => this.holds(branch)) ?? { parts: [] });
      else this.write({ source: part.span, value: toText(evaluate(part.expression, this.variables, this.budget)) });
    }
  }

  private holds({ condition }: Branch): boolean {
    return !condition || isTruthy(evaluate(condition.expression, this.variables, this.budget)) !== condition.negated;
  }

  private loop({ expression, loop, body }: Extract<Part, { kind: "for" }>): void {
    const outer = this.variables;
    try {
      for (const element of elementsOf(evaluate(expression, outer, this.budget, loop.collection))) {
        this.budget.iterate();
        if (loop.index instanceof MultiTargetNode && !isArray(element)) {
          throw new MacroError(
            `Several loop variables need a hash or an array of arrays, but an element is ${classOf(element)}. ` +
              "For positions, loop over `.each_with_index`",
          );
        }
        this.variables = bindTargets([loop.index], element, outer);
        this.body(body);
      }
    } catch (error) {
      if (error instanceof MacroError) error.span ??= expression.spanOf(loop.collection.location);
      throw error;
    }
    this.variables = outer;
  }

  private body({ parts, line }: Body): void {
    const before = this.pieces.length;
    if (line) this.write({ source: line.indentation });
    const afterIndentation = this.pieces.length;
    this.render(parts);
    if (!line) return;
    if (this.pieces.length === afterIndentation) this.pieces.length = before;
    // The last line of a file may have no newline to copy.
    else this.write({ source: line.newline, value: line.newline.start === line.newline.end ? "\n" : undefined });
  }

  private write({ source, value }: Piece): void {
    const length = value?.length ?? source.end - source.start;
    this.budget.write(length);
    if (length > 0) this.pieces.push({ source, value, variables: this.variables });
  }
}
