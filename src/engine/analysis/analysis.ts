import type { Level } from "../../diagnostics/codes.js";
import type { Program } from "../program.js";
import type { Units } from "../units.js";
import { Fragments } from "./fragments.js";
import { checkInParts, type FileCheck, type Findings } from "./file-check.js";
import { Snapshot } from "./snapshot.js";
import { holds, type InferenceMemory, queryBehind } from "./trace.js";

/** Results with their traces. They may come from an earlier process, and any of them may be out of date. */
export interface Memory {
  /** By path. */
  readonly checks: Map<string, FileCheck>;
  readonly inferences: InferenceMemory;
}

/** The keys of the inferences that the checks lead to. */
function inferencesUsed({ checks, inferences }: Memory): Set<string> {
  const used = new Set<string>();
  for (const { traces } of checks.values()) {
    for (const trace of traces) for (const key of trace.inferences.keys()) used.add(queryBehind(key));
  }
  // Iteration reaches the keys that it adds.
  for (const key of used) for (const next of inferences.get(key)?.trace.inferences.keys() ?? []) used.add(next);
  return used;
}

/** Checks files on demand, and keeps each result until something that it read has changed. */
export class Analysis {
  /** Rises whenever `memory` changes in a way that is worth saving. */
  updates = 0;
  private readonly checks: Map<string, FileCheck>;
  /** The last `revision` at which each file's check was known to hold. */
  private readonly confirmed = new Map<string, number>();
  private readonly fragments = new Fragments((file) => {
    const unit = this.current.program.units.get(file);
    return unit && this.units.summary(unit);
  });
  private revision = 0;
  private current: Snapshot;

  /** Without `memory` nothing is recorded, and a change discards every result. */
  constructor(
    program: Program,
    private readonly units: Units,
    readonly memory: Memory | undefined,
  ) {
    this.checks = memory?.checks ?? new Map<string, FileCheck>();
    this.current = new Snapshot(program, this.fragments, units, memory?.inferences);
  }

  get snapshot(): Snapshot {
    return this.current;
  }

  moveTo(program: Program): void {
    const isSameHierarchy = program.hierarchyDigest() === this.current.program.hierarchyDigest();
    this.current = new Snapshot(program, this.fragments, this.units, this.memory?.inferences);
    this.revision++;
    if (!isSameHierarchy) this.forgetUnused();
  }

  /** The same object for as long as the file has not been checked again. */
  findings(path: string, level: Level): Findings {
    const known = this.checks.get(path);
    return known && this.confirm(path, known) ? known.findings : this.recheck(path, level, known);
  }

  /** Without an earlier check to go by, it checks every `def`. */
  recheck(path: string, level: Level, known?: FileCheck): Findings {
    const check = checkInParts(this.current, path, level, known);
    this.checks.set(path, check);
    this.confirmed.set(path, this.revision);
    this.updates++;
    return check.findings;
  }

  /** After a change to declarations it says yes without looking, since that would take too long. */
  mayHaveChanged(path: string): boolean {
    const known = this.checks.get(path);
    if (!known || !this.confirmed.has(path)) return true;
    if (this.confirmed.get(path) === this.revision) return false;
    return !this.hasSameEnvironment(known) || !this.confirm(path, known);
  }

  /** Whether the file has no check, or only one of another text. It asks nothing of the environment. */
  isEdited(path: string): boolean {
    return this.checks.get(path)?.traces[0]?.files.get(path) !== this.current.versionOf(path);
  }

  /** The checks of some files, and the inferences that they lead to. */
  memoryOf(paths: readonly string[]): Memory {
    const wanted = new Set(paths);
    const checks = new Map([...this.checks].filter(([path]) => wanted.has(path)));
    const inferences: InferenceMemory = this.memory?.inferences ?? new Map<string, never>();
    const used = inferencesUsed({ checks, inferences });
    return { checks, inferences: new Map([...inferences].filter(([key]) => used.has(key))) };
  }

  /** Takes in results from elsewhere. Like those from the cache, each is confirmed before it is used. */
  add({ checks, inferences }: Memory): void {
    for (const [path, check] of checks) {
      this.checks.set(path, check);
      this.confirmed.delete(path);
    }
    for (const [key, inference] of inferences) this.memory?.inferences.set(key, inference);
    this.updates++;
  }

  /** Drops the checks of files that are gone, and the inferences that no remaining check leads to. */
  forgetUnused(): void {
    const { units, ownSignatures } = this.current.program;
    for (const path of this.checks.keys()) {
      if (units.has(path) || ownSignatures.units.has(path)) continue;
      this.checks.delete(path);
      this.confirmed.delete(path);
    }
    if (!this.memory) return;
    const { inferences } = this.memory;
    const used = inferencesUsed(this.memory);
    for (const key of inferences.keys()) if (!used.has(key)) inferences.delete(key);
  }

  private hasSameEnvironment({ traces }: FileCheck): boolean {
    return traces.every(({ environment }) => environment === this.current.environmentDigest);
  }

  private confirm(path: string, check: FileCheck): boolean {
    if (this.confirmed.get(path) === this.revision) return true;
    if (!this.memory) return false;
    if (!this.hasSameEnvironment(check)) this.updates++;
    if (!check.traces.every((trace) => holds(trace, this.current))) return false;
    this.confirmed.set(path, this.revision);
    return true;
  }
}
