import { FOREIGN_FORMS } from "../../diagnostics/foreign-forms.js";
import { lineStartAt } from "../../source/lines.js";

const ELSEWHERE =
  "A type can be written on a parameter, a variable or a member of `attr_*`, `Data.define` or `Struct.new`. " +
  "To assert the type of an expression, give it parentheses of its own: `(value : Type)`";

export const AFTER_DEFAULT =
  "A parameter's type comes before its default: write `name : Type = value`, or `name: : Type = value` for a keyword";
export const SEVERAL_TARGETS =
  "An assignment to several variables cannot give them types. Declare each on a line before it: `name : Type`";

/** By what comes before the colon on its line. */
const PLACES: readonly (readonly [before: RegExp, message: string])[] = [
  [/\breadonly @?\w+\s*$/, FOREIGN_FORMS.readonly],
  [/\bfinal @?\w+\s*$/, FOREIGN_FORMS.final],
  [/^\s*$/, "An annotation's colon goes on the same line as what it describes"],
  [
    /->\s*(?:\([^{}]*\)\s*)?$/,
    "A lambda's return type is inferred. To state it, type the variable: `name : ^(Integer) -> String = ->(n) { ... }`",
  ],
  [/(?:\{|\bdo)\s*\|[^|]*\|\s*$/, "A block's return type is inferred, and cannot be written"],
  [
    /(?:\||\bdef [^\s(]+\().*(?<![\w?!])\([\w, *]+\)\s*$/,
    "Give each part its own type: `(name : String, age : Integer)`",
  ],
  [/^\s*for [\w, ]+$/, "A `for` variable has the type of the collection's elements, which cannot be written here"],
  [
    /(?:^|;)\s*rescue (?:.*=>)?\s*[a-z_]\w*\s*$/,
    "The exception's class comes first: write `rescue SomeError => error`",
  ],
  [/^\s*(?:[@$]*\w+(?: : [^,=]+)?, *)+[@$]*\w+\s*$/, SEVERAL_TARGETS],
  [
    /^\s*[@$]*\w+ = [^([{]*(?:[([{].*[)\]}] *)?$/,
    "A variable's type comes before its value: write `name : Type = value`",
  ],
];

/** The patterns backtrack, and only look at the end of a line. */
const MAX_LOOK_BACK = 200;

/** What to say about ` : Type` where no annotation can stand. */
export function misplacedAnnotation(text: string, colon: number): string {
  const before = text.slice(Math.max(lineStartAt(text, colon), colon - MAX_LOOK_BACK), colon);
  const after = text.slice(colon, colon + MAX_LOOK_BACK);
  if (/^\s*[@$]*\w+\s*$/.test(before) && /^:[^\n=]*,[^\n=]*=/.test(after)) return SEVERAL_TARGETS;
  const key = /^: *[A-Z]/.test(after) ? undefined : /[({, ]([a-z_]\w*) +$/.exec(before)?.[1];
  const asKey = key ? `. For a keyword argument or a hash key, write \`${key}:\` without the space` : "";
  return PLACES.find(([pattern]) => pattern.test(before))?.[1] ?? ELSEWHERE + asKey;
}
