import type { Insertion } from "../emit/index.js";
import type { Facts } from "../check/facts.js";
import type { FileSummary } from "../index/file-summary.js";
import { nameBodies } from "../export/program.js";
import * as nodes from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { childrenOf, walk } from "../frontend/ruby/walk.js";
import { applyEdits, insertion, type TextEdit } from "../source/edits.js";
import { newlineOf } from "../source/lines.js";
import { readPreamble } from "../source/magic-comments.js";
import { pushTo } from "../source/maps.js";
import { commentMoves, variableCommentMoves } from "./comment-moves.js";
import { TypeComments } from "./comments.js";
import { findDuplicates } from "./duplicates.js";
import { inferredMoves } from "./infer.js";
import { methodMoves } from "./methods.js";
import { moduleMoves } from "./modules.js";
import { type Importing, type ImportView, keyOfItem, type Move } from "./move.js";
import { completeImported } from "./complete.js";
import { sorbetCommentMoves } from "./sorbet/comments.js";
import { layoutEdits, sorbetMoves, type SorbetUses } from "./sorbet/index.js";
import { shapeOf } from "./same-ruby.js";

export type { ImportView };
export { type LeftoverSignature, residueOf } from "./residue.js";

export interface ImportOptions {
  readonly infer: boolean;
  /** The project would freeze the string literals of a file that does not say. */
  readonly freezesStrings: boolean;
  /** Given for a project that uses Sorbet. */
  readonly sorbet?: SorbetUses;
  /** Reads a text as the Gloss file that it is to become. */
  parse(text: string): ParsedFile;
}

export type Imported =
  | {
      readonly ok: true;
      readonly gloss: ParsedFile;
      /** The tests of its checked assertions. */
      readonly insertions: readonly Insertion[];
      readonly moved: Readonly<Record<Move["origin"], number>>;
      /** Keys of the signatures that the file now holds itself. */
      readonly taken: readonly string[];
      /** Keys of the signatures that contradict one of its comments. */
      readonly disputed: readonly string[];
    }
  | { readonly ok: false; readonly reason: string };

function startImporting(
  program: ImportView,
  file: ParsedFile,
  taken: ReadonlySet<string>,
  disputed: ReadonlySet<string>,
): Importing {
  const starting = new Map<number, nodes.Node[]>();
  const parents = new Map<nodes.Node, nodes.Node>();
  walk(file.program, (node) => {
    pushTo(starting, node.location.startOffset, node);
    for (const child of childrenOf(node)) parents.set(child, node);
  });
  let facts: Facts | undefined;
  return {
    facts: () => (facts ??= program.factsOf(file.path)),
    program,
    environment: program.world.environment,
    file,
    taken,
    disputed,
    nodeAt: (offset, kind) =>
      starting.get(offset)?.find((node): node is InstanceType<typeof kind> => node instanceof kind),
    parentOf: (node) => parents.get(node),
  };
}

/** Keeps a file's string literals as changeable as they were. */
function pragmaEdits(file: ParsedFile): TextEdit[] {
  let hasStrings = false;
  walk(file.program, (node) => !(hasStrings ||= node instanceof nodes.StringNode));
  const newline = newlineOf(file.text);
  const pragma = insertion(readPreamble(file.text).end, `# frozen_string_literal: false${newline}${newline}`);
  return hasStrings && file.frozenStringLiteral === undefined ? [pragma] : [];
}

/** The moves that hold together, found by halving those that do not. */
function soundMoves(
  kept: readonly Move[],
  moves: readonly Move[],
  isSound: (moves: readonly Move[]) => boolean,
): readonly Move[] {
  if (isSound([...kept, ...moves])) return [...kept, ...moves];
  if (moves.length <= 1) return kept;
  const half = moves.length >> 1;
  return soundMoves(soundMoves(kept, moves.slice(0, half), isSound), moves.slice(half), isSound);
}

/**
 * Turns a Ruby file into Gloss that builds to the same Ruby, less Sorbet's forms.
 * `taken` holds the keys of the signatures that other files have written inline.
 */
export function importFile(
  program: ImportView,
  file: ParsedFile,
  declarations: FileSummary,
  taken: ReadonlySet<string>,
  options: ImportOptions,
): Imported {
  const fault = file.diagnostics.find(({ code }) => code !== "signature");
  if (fault) return { ok: false, reason: fault.message };
  const claimed = new Set(taken);
  const disputed = new Set<string>();
  const takenHere: string[] = [];
  const importing = startImporting(program, file, claimed, disputed);
  const comments = new TypeComments(file);
  const moves = variableCommentMoves(importing, comments, declarations);
  for (const named of nameBodies(importing.environment, declarations)) {
    if (!named) continue;
    for (const { written, differs } of findDuplicates(importing, named)) {
      const key = keyOfItem(written.entry.file, written.item);
      claimed.add(key);
      if (differs) disputed.add(key);
      else takenHere.push(key);
    }
    const own = moduleMoves(importing, named);
    for (const { takes } of own) if (takes) claimed.add(keyOfItem(takes.entry.file, takes.item));
    const methods = methodMoves(importing, comments, named);
    moves.push(...own, ...commentMoves(importing, comments, named), ...methods);
    if (options.infer) moves.push(...inferredMoves(importing, named, methods));
  }
  moves.push(
    ...sorbetCommentMoves(importing, comments),
    ...(options.sorbet ? sorbetMoves(importing, options.sorbet) : []),
  );

  const shape = shapeOf(file.program);
  const pragma = options.freezesStrings ? pragmaEdits(file) : [];
  let gloss: ParsedFile | undefined;
  let insertions: readonly Insertion[] = [];
  const isSound = (chosen: readonly Move[]): boolean => {
    const rewrites = chosen.flatMap((move) => move.rewrites ?? []);
    const edits = [...pragma, ...rewrites, ...chosen.flatMap((move) => move.edits), ...layoutEdits(file.text, chosen)];
    const candidate = options.parse(applyEdits(file.text, edits));
    if (candidate.diagnostics.some(({ code }) => code !== "signature")) return false;
    const plain = [...rewrites, ...chosen.flatMap((move) => move.withoutTypes ?? [])];
    const wanted = plain.length > 0 ? shapeOf(options.parse(applyEdits(file.text, plain)).program) : shape;
    const completion = shapeOf(candidate.program) === wanted ? completeImported(importing, candidate) : undefined;
    if (completion?.diagnostics.length !== 0) return false;
    [gloss, insertions] = [candidate, completion.insertions];
    return true;
  };
  // A rewritten file is compared with another reading by Gloss, so Gloss must first be known to read it as Ruby does.
  const isReadable = !moves.some(({ rewrites }) => rewrites) || isSound([]);
  const kept = isReadable && isSound(moves) ? moves : isSound([]) ? soundMoves([], moves, isSound) : [];
  if (!gloss)
    return {
      ok: false,
      reason: "Gloss would read it differently from Ruby (see the list in the language manual, and `named_tuples`)",
    };
  const moved = { signature: 0, comment: 0, inference: 0, sorbet: 0 };
  for (const { origin, takes } of kept) {
    if (takes) takenHere.push(keyOfItem(takes.entry.file, takes.item));
    if (!takes || !("members" in takes.item)) moved[origin]++;
  }
  return { ok: true, gloss, insertions, moved, taken: takenHere, disputed: [...disputed] };
}
