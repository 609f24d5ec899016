import * as ruby from "../../src/frontend/ruby/nodes.js";
import type { ParsedFile } from "../../src/frontend/ruby/parsed-file.js";
import { walk } from "../../src/frontend/ruby/walk.js";
import type { Span } from "../../src/source/span.js";
import type { Random } from "../../test/support/random.js";

// Gives calls wrong names. The calls are chosen from the syntax tree alone, never by asking the checker.

export const MISNAMINGS = ["slip", "unrelated"] as const;

export interface CallSite {
  readonly file: string;
  /** The method's name, without a final `?`, `!` or `=`. */
  readonly span: Span;
  readonly name: string;
  /** The `def` around it, or else the outermost call. One fault can hide another in the same code. */
  readonly within: object;
}

export interface Planted {
  readonly kind: (typeof MISNAMINGS)[number];
  readonly site: CallSite;
  readonly name: string;
}

const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];
const SYLLABLES = "bok dru fex glo hap jin kru lom muz nib plo quv ryx sna tev vul wom yig zad".split(" ");
const KEYWORDS =
  `alias and begin break case class def defined do else elsif end ensure false for if in it module next nil
  not or redo rescue retry return self super then true undef unless until when while yield`.split(/\s+/);

export function callSitesIn(file: ParsedFile): CallSite[] {
  const sites: CallSite[] = [];
  const visit = (root: ruby.Node, within: object | undefined): void =>
    walk(root, (node) => {
      const startsGroup = node instanceof ruby.DefNode || (!within && node instanceof ruby.CallNode && !node.block);
      if (startsGroup && node !== root) {
        visit(node, node);
        return false;
      }
      if (!(node instanceof ruby.CallNode) || !node.messageLoc) return true;
      const { start } = file.spanOf(node.messageLoc);
      const name = /^([a-z_]\w+)[?!=]?$/.exec(node.name)?.[1];
      // In `f(name:)` the name is a keyword too.
      if (name !== undefined && file.text.startsWith(name, start) && !/^:[^:]/.test(textAfter(file, start, name)))
        sites.push({ file: file.path, span: { start, end: start + name.length }, name, within: within ?? node });
      return true;
    });
  visit(file.program, undefined);
  return sites;
}

function textAfter({ text }: ParsedFile, start: number, name: string): string {
  return text.slice(start + name.length, start + name.length + 2);
}

/** One letter, at any place, is dropped, doubled, replaced, or swapped with the next. */
function slipOf(name: string, random: Random): string {
  const at = random.below(name.length);
  const [before, letter, after] = [name.slice(0, at), name.charAt(at), name.slice(at + 1)];
  return random.pick([
    before + after,
    before + letter + letter + after,
    before + random.pick(LETTERS) + after,
    before + after.charAt(0) + letter + after.slice(1),
  ]);
}

function unrelatedName(random: Random): string {
  return `${random.pick(SYLLABLES)}${random.pick(SYLLABLES)}_${random.pick(SYLLABLES)}${random.pick(SYLLABLES)}`;
}

/** A short name may have few slips that are not words already. */
const MAX_TRIES = 20;

/** Up to `count` faults of each kind, at most one in a method. A new name is none of `words`, so the call is wrong. */
export function plant(
  sites: readonly CallSite[],
  count: number,
  words: ReadonlySet<string>,
  random: Random,
): Planted[] {
  const pool = [...sites];
  const taken = new Set<object>();
  const planted: Planted[] = [];
  const isFresh = (name: string): boolean => /^[a-z_]\w*$/.test(name) && !words.has(name) && !KEYWORDS.includes(name);
  while (planted.length < count * MISNAMINGS.length && pool.length > 0) {
    const [site] = pool.splice(random.below(pool.length), 1);
    if (taken.has(site.within)) continue;
    const kind = MISNAMINGS[planted.length % MISNAMINGS.length];
    const make = (): string => (kind === "slip" ? slipOf(site.name, random) : unrelatedName(random));
    const name = Array.from({ length: MAX_TRIES }, make).find(isFresh);
    if (name === undefined) continue;
    taken.add(site.within);
    planted.push({ kind, site, name });
  }
  return planted;
}

/** The text with one file's faults in it, and where each of them then starts. */
export function withFaults(text: string, faults: readonly Planted[]): { text: string; starts: Map<Planted, number> } {
  const starts = new Map<Planted, number>();
  let [result, done] = ["", 0];
  for (const fault of faults.toSorted((a, b) => a.site.span.start - b.site.span.start)) {
    result += text.slice(done, fault.site.span.start);
    starts.set(fault, result.length);
    result += fault.name;
    done = fault.site.span.end;
  }
  return { text: result + text.slice(done), starts };
}
