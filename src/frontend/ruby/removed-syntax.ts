import type { ParseError } from "@ruby/prism/src/deserialize.js";
import type { RubyVersion } from "../../config/ruby-version.js";

/** Code that an older Ruby runs, and that is an error from some version on. */
export interface RemovedSyntax extends Pick<ParseError, "location" | "message"> {
  readonly since: RubyVersion;
}

/** The kinds of error that Prism gives for the newest Ruby but may not give for the one `before`. */
const NEWER_ERRORS: readonly { type: RegExp; since: RubyVersion; before?: RubyVersion }[] = [
  // Passing on a bare `&` or `*` inside a block that has its own.
  { type: /^argument_conflict_/, since: "3.3" },
  // `table[key: 1] = 2`
  { type: /^unexpected_index_/, since: "3.4" },
  // `return` in `class << self`.
  { type: /^return_invalid/, since: "3.4", before: "3.3" },
  // Taking the value of a `case` whose branches all jump, and `break` in `END { }`.
  { type: /^(?:void_expression|invalid_block_exit)/, since: "4.1", before: "4.0" },
];

/** Tells the errors of every Ruby from those of the newer ones only. */
export function separateRemoved(
  found: readonly ParseError[],
  errorsIn: (version: RubyVersion) => readonly ParseError[],
): { errors: ParseError[]; removed: RemovedSyntax[] } {
  const removed: RemovedSyntax[] = [];
  let errors = [...found];
  for (const { type, since, before } of NEWER_ERRORS) {
    if (!errors.some((error) => type.test(error.type))) continue;
    const older = (before ? errorsIn(before) : []).filter((error) => type.test(error.type));
    const offsets = new Set(older.map(({ location }) => location.startOffset));
    errors = errors.filter((error) => {
      const isRemoved = type.test(error.type) && !offsets.has(error.location.startOffset);
      if (isRemoved) removed.push({ location: error.location, message: error.message, since });
      return !isRemoved;
    });
  }
  return { errors, removed };
}
