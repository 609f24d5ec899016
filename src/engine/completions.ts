import { type CompletedOutput, completeOutput } from "../complete/index.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Environment } from "../resolve/environment.js";
import { cached } from "../source/maps.js";
import { isFatal } from "./report.js";
import type { Unit, Units } from "./units.js";

/** The parts of outputs that need resolved types. They may depend on any file, so every change discards them. */
export class CompletedOutputs {
  private readonly current = new Map<Unit, CompletedOutput>();
  /** As JSON, by path. */
  private readonly reported = new Map<string, string>();

  constructor(
    private readonly units: Units,
    private readonly environment: () => Environment,
  ) {}

  forget(): void {
    this.current.clear();
  }

  of(unit: Unit): CompletedOutput | undefined {
    if (!unit.needsTypes || unit.diagnostics.some(isFatal)) return undefined;
    return cached(this.current, unit, () => completeOutput(this.units.tree(unit), this.environment()));
  }

  report(unit: Unit): readonly Diagnostic[] {
    const diagnostics = this.of(unit)?.diagnostics;
    if (diagnostics) this.reported.set(unit.path, JSON.stringify(diagnostics));
    return diagnostics ?? [];
  }

  /** Whether `report` would now say something else than it last did. */
  isStale(unit: Unit | undefined): boolean {
    const completion = unit && this.of(unit);
    return completion !== undefined && this.reported.get(unit?.path ?? "") !== JSON.stringify(completion.diagnostics);
  }
}
