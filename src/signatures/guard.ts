import type { GuardSyntax, GuardTiming } from "./ast.js";
import type { Cursor, ParseOptions } from "./cursor.js";
import { annotationText } from "./gloss-annotations.js";
import { type Parsed, parseWith } from "./parse.js";
import { readType } from "./read-type.js";

// In RBS a guard is `%a{gloss:guard value is String}`, on a method or on one overload.

const NAME = /[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[?!]?/y;
/** A name or variable, and then any readers: `user.email`. */
const SUBJECT = /@?[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*[?!]?(?:\.@?[\w\u0080-\uffff]+)*/y;
const ASSERTS = /asserts(?=\s+(?!is\b))/y;

function readTiming(cursor: Cursor): GuardTiming {
  if (cursor.take(ASSERTS)) return "returns";
  return cursor.take(/true:/y) ? "true" : cursor.take(/false:/y) ? "false" : "always";
}

function readGuard(cursor: Cursor): GuardSyntax {
  const when = readTiming(cursor);
  const start = cursor.position;
  const subject = cursor.take(SUBJECT) ?? cursor.expected("a parameter, a reader or `self`");
  const span = cursor.span(start);
  if (cursor.take(/matches\b/y)) {
    return { when, subject, span, negated: false, claim: cursor.take(NAME) ?? cursor.expected("a parameter") };
  }
  if (!cursor.take(/is\b/y)) cursor.expected("`is`");
  const negated = cursor.take(/not\b/y) !== undefined;
  return { when, subject, span, negated, claim: readType(cursor) };
}

/** `[asserts | true: | false:] SUBJECT (is [not] TYPE | matches PARAMETER)` */
export function parseGuard(text: string, options?: ParseOptions): Parsed<GuardSyntax> {
  return parseWith(readGuard, text, options);
}

/** The guards among the texts of some `%a{...}` annotations. */
export function guardsIn(annotations: readonly string[] = []): GuardSyntax[] {
  return annotations.flatMap((text) => {
    const [, inferred, guard] = /^(inferred )?(.*)/s.exec(annotationText(text, "guard") ?? "") ?? [];
    const parsed = guard ? parseGuard(guard, { gloss: true }) : undefined;
    return parsed?.ok ? [{ ...parsed.value, ...(inferred && { inferred: true }) }] : [];
  });
}
