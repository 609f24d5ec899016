import { matchAt } from "../../source/match-at.js";
import type { RegexpGroup } from "../../types/type.js";

/** A pair of parentheses, or the whole pattern. */
interface OpenGroup {
  /** The index of the first group inside it, itself included. */
  readonly first: number;
  readonly captures: boolean;
  readonly isNegative: boolean;
  hasAlternatives: boolean;
}

interface Found {
  readonly name?: string;
  presence: RegexpGroup["presence"];
}

const OPENING = /\((?:\?(?:<([^>=!][^>]*)>|'([^']+)'|(<?!|~)|<?=|>|[imxadu-]*:))?/y;
/** `(?i)` and the like. Others, such as conditionals or a switch to extended mode, are beyond this reader. */
const OPTIONS = /\(\?[imadu-]*\)|\(\?#[^)]*\)/y;
const MAY_REPEAT_NEVER = /[?*]|\{0*,\d*\}|\{0+\}/y;

/** The index of the `]` that ends a character class. */
function endOfClass(source: string, start: number): number {
  let depth = 0;
  for (let index = start; index < source.length; index++) {
    if (source[index] === "\\") index++;
    else if (source[index] === "[") {
      depth++;
      index += /^\^?\]/.exec(source.slice(index + 1, index + 3))?.[0].length ?? 0;
    } else if (source[index] === "]" && --depth === 0) return index;
  }
  return source.length;
}

/** The capturing groups of a pattern, in order. Nothing if it uses a form that this reader does not know. */
export function readGroups(source: string, isExtended: boolean): readonly RegexpGroup[] | undefined {
  const groups: Found[] = [];
  const open: OpenGroup[] = [{ first: 0, captures: false, isNegative: false, hasAlternatives: false }];
  const mark = (from: number, presence: Found["presence"]): void => {
    for (const group of groups.slice(from))
      if (presence === "linked" || group.presence === "always") group.presence = presence;
  };
  for (let index = 0; index < source.length; index++) {
    const character = source[index];
    const level = open.at(-1) as OpenGroup;
    if (character === "\\") index++;
    else if (character === "[") index = endOfClass(source, index);
    else if (character === "#" && isExtended) index += /.*/.exec(source.slice(index))?.[0].length ?? 0;
    else if (character === "|") level.hasAlternatives = true;
    else if (character === "(") {
      const options = matchAt(OPTIONS, source, index);
      const [text = "", angled, quoted, negation] = options ?? matchAt(OPENING, source, index) ?? [];
      if ((text === "(" && source[index + 1] === "?") || /^\(\?[a-z-]*x[a-z-]*:/.test(text)) return undefined;
      index += text.length - 1;
      if (options) continue;
      const name = angled ?? quoted;
      const captures = text === "(" || name !== undefined;
      open.push({ first: groups.length, captures, isNegative: negation !== undefined, hasAlternatives: false });
      if (captures) groups.push(name === undefined ? { presence: "always" } : { name, presence: "always" });
    } else if (character === ")") {
      if (open.length === 1) return undefined;
      open.pop();
      if (level.hasAlternatives || level.isNegative) mark(level.first + Number(level.captures), "linked");
      const next = isExtended ? index + 1 + (/^\s*/.exec(source.slice(index + 1))?.[0].length ?? 0) : index + 1;
      // `(a*)?` matches where there is no `a`, so it is seldom left out.
      const mayBeEmpty = /[*?]/.test(source[index - 1] ?? "");
      if (matchAt(MAY_REPEAT_NEVER, source, next))
        mark(level.first, groups.length - level.first === 1 && !mayBeEmpty ? "optional" : "linked");
    }
  }
  if (open.length > 1) return undefined;
  if (open[0]?.hasAlternatives) mark(0, "linked");
  // Beside a named group, plain parentheses capture nothing.
  return groups.some(({ name }) => name !== undefined) ? groups.filter(({ name }) => name !== undefined) : groups;
}
