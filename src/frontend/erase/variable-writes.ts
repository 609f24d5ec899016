import { cached, pushTo } from "../../source/maps.js";
import type { SyntaxNode } from "../syntax/gloss-grammar.js";
import type { Parameter } from "../syntax/method-header.js";
import type { Erasure } from "./erasure.js";

// A guess from the text, which may only err towards yes: that costs a needless assignment in the output.

const VARIABLE = /@@?[\w\u0080-\uffff]+/g;
/** An assignment operator, perhaps after a type or after other targets. */
const ASSIGNED = /(?:[ \t]*,[^\n=]{0,200}| : [^\n=]{0,200}|[ \t)]*)(?:\|\||&&|\*\*|<<|>>|[-+*/%|&^])?=(?![=~>])/y;
/** `rescue => @name`, `for @name in` and the parameters of a method. */
const TARGET_BEFORE = /(?<=(?:=>|\bfor)[ \t]*|\bdef [^\s(]+\([^()]*)/y;
const MAX_LOOK_BACK = 400;
const OTHER_WRITERS =
  /\bclass [^\n<]+<(?!<)|^[ \t]*(?:include|prepend|extend)\b|\b(?:attr_writer|attr_accessor|(?:instance|class)_variable_set)\b/m;

interface Writes {
  /** The offsets at which each variable may be assigned. */
  readonly places: ReadonlyMap<string, readonly number[]>;
  /** The text inherits code, or makes methods, that could assign any. */
  readonly hasOtherWriters: boolean;
}

const known = new WeakMap<Erasure, Writes>();

function writesIn(text: string): Writes {
  const places = new Map<string, number[]>();
  for (const { 0: variable, index } of text.matchAll(VARIABLE)) {
    const before = text.slice(Math.max(0, index - MAX_LOOK_BACK), index);
    [ASSIGNED.lastIndex, TARGET_BEFORE.lastIndex] = [index + variable.length, before.length];
    if (ASSIGNED.test(text) || TARGET_BEFORE.test(before)) pushTo(places, variable, index);
  }
  return { places, hasOtherWriters: OTHER_WRITERS.test(text) };
}

function surveyWrites(text: string): string {
  const { places, hasOtherWriters } = writesIn(text);
  return hasOtherWriters ? "any" : Array.from(places, ([variable, offsets]) => `${variable} ${offsets.length}`).join();
}

/** Whether working out a default may assign an earlier parameter's variable: by itself, or through a method that it calls. */
export function mayChangeVariable(
  erasure: Erasure,
  value: SyntaxNode,
  parameter: Parameter,
  callsSelf: boolean,
): boolean {
  const { places, hasOtherWriters } = cached(known, erasure, () => writesIn(erasure.text));
  const offsets = places.get(parameter.sigil + parameter.name) ?? [];
  const isIn = (node: SyntaxNode, offset: number): boolean => node.startIndex <= offset && offset < node.endIndex;
  if (offsets.some((offset) => isIn(value, offset))) return true;
  if (!callsSelf) return false;
  erasure.surveys.add(surveyWrites);
  const list = parameter.node.parent ?? parameter.node;
  return hasOtherWriters || offsets.some((offset) => !isIn(list, offset));
}
