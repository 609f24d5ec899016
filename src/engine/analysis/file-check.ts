import type { Level } from "../../diagnostics/codes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { IgnoreComment } from "../../frontend/ruby/annotations.js";
import type { DefNode } from "../../frontend/ruby/nodes.js";
import { checkAlone, checkAround } from "./by-definition.js";
import type { Run, Snapshot } from "./snapshot.js";
import { holds, type Trace } from "./trace.js";

/** What checking one file found, before the configuration has its say. */
export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly ignores: readonly IgnoreComment[];
}

export interface FileCheck {
  readonly findings: Findings;
  /** While all of these hold, so do the findings. */
  readonly traces: readonly Trace[];
  /** By name, each `def` without findings. Those hold positions, so a `def` that has any is checked with its file. */
  readonly clean: ReadonlyMap<string, Trace>;
}

/** Checks a file a `def` at a time, passing over those that were clean `before` and that no change has touched. */
export function checkInParts(snapshot: Snapshot, path: string, level: Level, before?: FileCheck): FileCheck {
  const file = snapshot.tree(path);
  const leftOut = new Map<string, DefNode>();
  const leavesOut = (node: DefNode): boolean => {
    const name = snapshot.names.nameOf({ file: path, offset: node.location.startOffset });
    if (name !== undefined) leftOut.set(name, node);
    return name !== undefined;
  };
  const around = snapshot.record((world) => [
    ...world.environment.declarationDiagnostics(path),
    ...(file ? checkAround(file, world, { level }, leavesOut).diagnostics : []),
  ]);
  const parts: Run<readonly Diagnostic[]>[] = [around];
  const clean = new Map<string, Trace>();
  if (file) {
    for (const [name, node] of leftOut) {
      const known = before?.clean.get(name);
      const part =
        known && holds(known, snapshot)
          ? { value: [], trace: known }
          : snapshot.record((world) => {
              world.fileAt({ file: path, offset: node.location.startOffset });
              return checkAlone(node, file, world, level);
            });
      parts.push(part);
      if (part.trace && part.value.length === 0) clean.set(name, part.trace);
    }
  }
  const diagnostics = parts.flatMap(({ value }) => value);
  // A note's position moves with any edit to its file.
  const noted = diagnostics.flatMap(({ notes = [] }) => notes.flatMap(({ place }) => place?.file ?? []));
  for (const each of [path, ...noted]) snapshot.dependOn(each, around.trace);
  return {
    findings: { diagnostics, ignores: file?.annotations.ignores ?? [] },
    traces: parts.flatMap(({ trace }) => trace ?? []),
    clean,
  };
}
