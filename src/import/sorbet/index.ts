import { annotateSorbet } from "../../frameworks/sorbet/annotate.js";
import { callOnT } from "../../frameworks/sorbet/vocabulary.js";
import { emptyAnnotations } from "../../frontend/ruby/annotations.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { endOf, walk } from "../../frontend/ruby/walk.js";
import type { TextEdit } from "../../source/edits.js";
import type { Importing, Move } from "../move.js";
import { assertionMove } from "./assertions.js";
import { sigMoves } from "./methods.js";
import { aliasMove, headerMoves, helperMoves, type SorbetUses } from "./modules.js";
import { blankAfter } from "./text.js";

export type { SorbetUses };

/** Turns `sig` blocks and `T` calls into Gloss's own forms. What has no such form stays as it is, and keeps its meaning. */
export function sorbetMoves(importing: Importing, uses: SorbetUses): Move[] {
  const { file } = importing;
  const types = annotateSorbet({ ...file, annotations: emptyAnnotations() });
  const unread = [...types.unread, ...types.strayParameters];
  const isWhole = ({ location }: ruby.Node, from = location.startOffset): boolean =>
    !unread.some((each) => from <= each.location.startOffset && each.location.startOffset < endOf(location));
  const moves: Move[] = [];
  const add = (move: Move | undefined): void => void (move && moves.push(move));
  const ownerOf = (node: ruby.Node | undefined): string =>
    node instanceof ruby.ClassNode || node instanceof ruby.ModuleNode
      ? node.name
      : node
        ? ownerOf(importing.parentOf(node))
        : "";

  walk(file.program, (node) => {
    if (file.annotations.typeCalls.get(node) === "declaration") return false;
    const isModule = node instanceof ruby.ClassNode || node instanceof ruby.ModuleNode;
    if (node instanceof ruby.StatementsNode) moves.push(...sigMoves(importing, node.body, (each) => isWhole(each)));
    if (isModule) moves.push(...headerMoves(importing, node, uses, (each) => isWhole(each)));
    if (isModule || node instanceof ruby.SingletonClassNode)
      moves.push(...helperMoves(importing, node, ownerOf(node), uses));
    if (node instanceof ruby.ConstantWriteNode && isWhole(node)) add(aliasMove(importing, node, uses));
    if (node instanceof ruby.CallNode && callOnT(node) !== undefined) {
      const value = node.arguments_?.arguments_[0];
      if (value && isWhole(node, endOf(value.location))) add(assertionMove(importing, node));
    }
    return true;
  });
  return moves;
}

/** Edits of whitespace alone that tidy up after some moves, leaving out those that would touch another edit. */
export function layoutEdits(text: string, moves: readonly Move[]): TextEdit[] {
  const made = moves
    .flatMap(({ edits, rewrites = [] }) => [...edits, ...rewrites])
    .sort((a, b) => a.span.start - b.span.start);
  const runs: { start: number; end: number }[] = [];
  for (const { span, text: replacement } of made.filter(({ span }) => text[span.end - 1] === "\n")) {
    const last = runs.at(-1);
    if (replacement !== "" || span.end === span.start) continue;
    if (last?.end === span.start) last.end = span.end;
    else runs.push({ ...span });
  }
  const wanted = [...moves.flatMap(({ layout = [] }) => layout), ...runs.flatMap((run) => blankAfter(text, run))];
  const taken = made.map(({ span }) => span);
  return wanted.filter(({ span }) => {
    if (taken.some(({ start, end }) => start < span.end && span.start < end)) return false;
    taken.push(span);
    return true;
  });
}
