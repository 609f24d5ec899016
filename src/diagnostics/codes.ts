export const LEVELS = ["lenient", "default", "strict"] as const;
export type Level = (typeof LEVELS)[number];

/** The level at which each code becomes an error. A `warning` code is a warning at every level. */
export const CODE_LEVELS = {
  syntax: "lenient",
  macro: "lenient",
  untestable: "lenient",
  "unknown-type": "lenient",
  "assignment-type": "lenient",
  "return-type": "lenient",
  "argument-type": "lenient",
  "argument-count": "lenient",
  keyword: "lenient",
  "block-type": "lenient",
  "frozen-mutation": "lenient",
  abstract: "lenient",
  override: "lenient",
  assertion: "lenient",
  enum: "lenient",
  "ruby-version": "lenient",
  "unresolved-require": "lenient",
  cycle: "lenient",
  limit: "lenient",
  unreadable: "lenient",
  "no-method": "default",
  "possibly-nil": "default",
  "unknown-constant": "default",
  "unknown-variable": "default",
  "unknown-attribute": "default",
  "never-equal": "default",
  "element-type": "default",
  variance: "default",
  visibility: "default",
  "non-exhaustive": "default",
  "missing-annotation": "strict",
  "implicit-untyped": "strict",
  unreachable: "strict",
  "unused-ignore": "strict",
  "hidden-method": "warning",
  "unlikely-method": "warning",
  "unlikely-variable": "warning",
  "unlikely-attribute": "warning",
  "revealed-type": "warning",
  deprecated: "warning",
  signature: "warning",
  unchecked: "warning",
} as const satisfies Record<string, Level | "warning">;

export type Code = keyof typeof CODE_LEVELS;

export function isAtLeast(level: Level, minimum: Level): boolean {
  return LEVELS.indexOf(level) >= LEVELS.indexOf(minimum);
}
