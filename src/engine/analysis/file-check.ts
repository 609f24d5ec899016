import type { World } from "../../check/world.js";
import type { Level } from "../../diagnostics/codes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { IgnoreComment } from "../../frontend/ruby/annotations.js";
import { DefNode } from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import { checkAlone, checkAround } from "./by-definition.js";
import { OUTSIDE } from "./fragments.js";
import type { Run, Snapshot } from "./snapshot.js";
import { holds, type Trace } from "./trace.js";

/** What checking one file found, before the configuration has its say. */
export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly ignores: readonly IgnoreComment[];
}

export interface FileCheck {
  readonly findings: Findings;
  /** A file's own text can change it, as Sorbet's sigil does. */
  readonly level: Level;
  /** While all of these hold, so do the findings. The first reads the whole file. */
  readonly traces: readonly Trace[];
  /** By name, each fragment without findings. Those hold positions, so one that has any is checked after every edit. */
  readonly clean: ReadonlyMap<string, Trace>;
  /** The `def`s that the check of the code outside them left to checks of their own. */
  readonly leftOut: readonly string[];
}

type Diagnostics = readonly Diagnostic[];

/** Checks a file a fragment at a time, passing over those that were clean `before` and that no change has touched. */
export function checkInParts(snapshot: Snapshot, path: string, level: Level, before?: FileCheck): FileCheck {
  const file = snapshot.tree(path);
  const declarations = snapshot.record((world) => world.environment.declarationDiagnostics(path));
  const runs: Run<Diagnostics>[] = [declarations];
  const clean = new Map<string, Trace>();
  const checkFragment = (name: string, check: (world: World) => Diagnostics): void => {
    const known = before?.level === level ? before.clean.get(name) : undefined;
    const run = known && holds(known, snapshot) ? { value: [], trace: known } : snapshot.record(check);
    runs.push(run);
    if (run.trace && run.value.length === 0) clean.set(name, run.trace);
  };
  let leftOut = before?.leftOut ?? [];
  if (file) {
    let definitions: ReadonlyMap<string, DefNode> | undefined;
    checkFragment(OUTSIDE, (world) => {
      const met = new Map<string, DefNode>();
      const { diagnostics } = checkAround(file, world, { level }, (node) => {
        const name = nameOf(snapshot, file, node);
        if (name !== undefined) met.set(name, node);
        return name !== undefined;
      });
      [definitions, leftOut] = [met, [...met.keys()]];
      return diagnostics;
    });
    for (const name of leftOut) {
      checkFragment(name, (world) => {
        definitions ??= findDefinitions(snapshot, file, new Set(leftOut));
        return checkAlone(definitions.get(name) as DefNode, file, world, level);
      });
    }
  }
  const diagnostics = runs.flatMap(({ value }) => value);
  // A note's position moves with any edit to its file.
  const noted = diagnostics.flatMap(({ notes = [] }) => notes.flatMap(({ place }) => place?.file ?? []));
  for (const each of [path, ...noted]) snapshot.dependOn(each, declarations.trace);
  return {
    findings: { diagnostics, ignores: file?.annotations.ignores ?? [] },
    level,
    traces: runs.flatMap(({ trace }) => trace ?? []),
    clean,
    leftOut,
  };
}

function nameOf({ fragments }: Snapshot, file: ParsedFile, { location }: DefNode): string | undefined {
  return fragments.definitionAt({ file: file.path, offset: location.startOffset });
}

function findDefinitions(snapshot: Snapshot, file: ParsedFile, names: ReadonlySet<string>): Map<string, DefNode> {
  const found = new Map<string, DefNode>();
  walk(file.program, (node) => {
    const name = node instanceof DefNode ? nameOf(snapshot, file, node) : undefined;
    if (name === undefined || !names.has(name)) return true;
    found.set(name, node as DefNode);
    return false;
  });
  return found;
}
