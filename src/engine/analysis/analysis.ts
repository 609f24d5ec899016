import type { Level } from "../../diagnostics/codes.js";
import type { Type } from "../../types/type.js";
import type { Program } from "../program.js";
import type { Units } from "../units.js";
import { Answers } from "./answers.js";
import { DefinitionNames } from "./definition-names.js";
import { checkInParts, checkWhole, type FileCheck, type Findings } from "./file-check.js";
import { Snapshot, type Traced } from "./snapshot.js";

interface Checked extends FileCheck {
  /** The last of `Analysis.revision` at which it was known to hold. */
  revision: number;
}

/** Checks files on demand, and keeps each result until something that it read has changed. */
export class Analysis {
  private readonly checked = new Map<string, Checked>();
  private readonly inferences: Map<string, Required<Traced<Type>>> | undefined;
  private readonly names: DefinitionNames;
  private revision = 0;
  private current: Snapshot;

  constructor(
    program: Program,
    private readonly units: Units,
    incremental: boolean,
  ) {
    this.inferences = incremental ? new Map() : undefined;
    this.names = new DefinitionNames((file) => this.current.program.units.get(file)?.declarations);
    this.current = new Snapshot(program, new Answers(program.environment, this.names), units, this.inferences);
  }

  get snapshot(): Snapshot {
    return this.current;
  }

  moveTo(program: Program): void {
    const isSameEnvironment = program.environment === this.current.answers.environment;
    const answers = isSameEnvironment ? this.current.answers : new Answers(program.environment, this.names);
    this.current = new Snapshot(program, answers, this.units, this.inferences);
    this.revision++;
    if (isSameEnvironment) return;
    // Files and methods may have gone, and no one would ask about them again.
    for (const path of this.checked.keys()) if (!this.current.versionOf(path)) this.checked.delete(path);
    for (const [key, { trace }] of this.inferences ?? []) {
      if (!trace.hasSameFiles(this.current)) this.inferences?.delete(key);
    }
  }

  /** The same object for as long as the file has not been checked again. */
  findings(path: string, level: Level): Findings {
    const known = this.checked.get(path);
    if (known && this.holds(known)) return known.findings;
    const { current, revision } = this;
    const check = this.inferences ? checkInParts(current, path, level, known) : checkWhole(current, path, level);
    this.checked.set(path, { ...check, revision });
    return check.findings;
  }

  /** After a change to declarations, finding out for certain would take too long, so it errs towards yes. */
  mayHaveChanged(path: string): boolean {
    const known = this.checked.get(path);
    if (known?.revision === this.revision) return false;
    return !known?.traces.every((trace) => trace.hasSameEnvironment(this.current)) || !this.holds(known);
  }

  private holds(checked: Checked): boolean {
    if (checked.revision === this.revision) return true;
    if (!this.inferences || !checked.traces.every((trace) => trace.holds(this.current))) return false;
    checked.revision = this.revision;
    return true;
  }
}
