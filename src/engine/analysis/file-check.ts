import type { World } from "../../check/world.js";
import type { Level } from "../../diagnostics/codes.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { IgnoreComment } from "../../frontend/ruby/annotations.js";
import { DefNode } from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { walk } from "../../frontend/ruby/walk.js";
import { NOWHERE } from "../../source/span.js";
import { checkAlone, checkAround } from "./by-definition.js";
import { type Fragment, OUTSIDE } from "./fragments.js";
import { liesWithin, movedBy, notedFiles } from "./moved-findings.js";
import type { Run, Snapshot } from "./snapshot.js";
import { holds, type Trace } from "./trace.js";

/** What checking one file found, before the configuration has its say. */
export interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  readonly ignores: readonly IgnoreComment[];
}

export interface FragmentCheck {
  readonly trace: Trace;
  /** Its findings are those from `first` up to `end` among the file's. */
  readonly first: number;
  readonly end: number;
  /** Where the fragment's text started. Only one with findings needs it. */
  readonly start: number;
}

export interface FileCheck {
  readonly findings: Findings;
  /** A file's own text can change it, as Sorbet's sigil does. */
  readonly level: Level;
  /** While all of these hold, so do the findings. The first reads the whole file. */
  readonly traces: readonly Trace[];
  /** By the fragment's name. One whose findings point to the rest of its file is not here, and is always checked again. */
  readonly reusable: ReadonlyMap<string, FragmentCheck>;
  /** The `def`s that the check of the code outside them left to checks of their own. */
  readonly leftOut: readonly string[];
}

type Diagnostics = readonly Diagnostic[];

/** Checks a file a fragment at a time, passing over those that no change has touched since `before`. */
export function checkInParts(snapshot: Snapshot, path: string, level: Level, before?: FileCheck): FileCheck {
  const file = snapshot.tree(path);
  const declarations = snapshot.record((world) => world.environment.declarationDiagnostics(path));
  const diagnostics = [...declarations.value];
  const traces = declarations.trace ? [declarations.trace] : [];
  const reusable = new Map<string, FragmentCheck>();
  const checkFragment = (name: string, check: (world: World) => Diagnostics): void => {
    const fragment = { file: path, name };
    const { value, trace } = (before?.level === level && reuse(snapshot, fragment, before)) || snapshot.record(check);
    const first = diagnostics.length;
    for (const finding of value) diagnostics.push(finding);
    if (!trace) return;
    traces.push(trace);
    // A note's position moves with any edit to its file.
    for (const noted of notedFiles(value)) if (noted !== path) snapshot.dependOn(noted, trace);
    const text = value.length > 0 ? snapshot.definitionText(fragment)?.span : NOWHERE;
    if (text && value.every((finding) => liesWithin(finding, text)))
      reusable.set(name, { trace, first, end: diagnostics.length, start: text.start });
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
  for (const each of [path, ...notedFiles(declarations.value)]) snapshot.dependOn(each, declarations.trace);
  return { findings: { diagnostics, ignores: file?.annotations.ignores ?? [] }, level, traces, reusable, leftOut };
}

/** A fragment's earlier findings, at the place where it stands now. Nothing if something that it read has changed. */
function reuse(snapshot: Snapshot, fragment: Fragment, before: FileCheck): Run<Diagnostics> | undefined {
  const known = before.reusable.get(fragment.name);
  if (!known || !holds(known.trace, snapshot)) return undefined;
  const { trace, first, end, start } = known;
  if (first === end) return { value: [], trace };
  const text = snapshot.definitionText(fragment);
  const findings = before.findings.diagnostics.slice(first, end);
  return text && { value: findings.map((finding) => movedBy(finding, text.span.start - start)), trace };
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
