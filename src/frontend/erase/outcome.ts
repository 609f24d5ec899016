import { findTooDeep, TOO_DEEP } from "../ruby/nesting.js";
import { Lines } from "../../source/lines.js";
import type { Span } from "../../source/span.js";
import { emptySpan } from "./edits.js";
import { type PositionMap, SAME_POSITIONS } from "./position-map.js";
import { moveProblem, type SyntaxProblem } from "./problem.js";
import type { Reading } from "./reading.js";
import { withHiddenCause } from "./recovery/hints.js";
import { Recovery } from "./recovery/index.js";
import type { Translator } from "./translator.js";

/** What is read from a text whose macros have been expanded. */
export interface ReadResult {
  readonly reading: Reading;
  /** From the text that was read, which recovery may have changed, to the expanded text. */
  readonly map: PositionMap;
  /** In the expanded text. */
  readonly problems: readonly SyntaxProblem[];
}

export function read(translator: Translator, text: string, origin: PositionMap): ReadResult {
  const { reading, broken } = translator.translateVersion(text, origin);
  if (!broken) return readFrom(translator, reading);
  const mended = !findTooDeep(reading.program) && new Recovery(translator).recoverDraft(reading, broken.isUntouched);
  return mended ? withAllProblems(mended, text) : readFrom(translator, translator.translate(text, origin));
}

export function readAsItIs(translator: Translator, text: string, origin: PositionMap): ReadResult {
  return readFrom(translator, translator.translate(text, origin), "giveUp");
}

function readFrom(translator: Translator, first: Reading, ifBroken: "recover" | "giveUp" = "recover"): ReadResult {
  const tooDeep = findTooDeep(first.program);
  if (tooDeep) return refusal(translator, TOO_DEEP, emptySpan(first.spanOf(tooDeep.location).start));
  const outcome =
    first.errors.length === 0
      ? { reading: first, map: SAME_POSITIONS, problems: [] }
      : new Recovery(translator)[ifBroken](first);
  return withAllProblems(outcome, first.erasure.text);
}

/** Adds the erasure's problems to those that recovery found. */
function withAllProblems({ reading, map, problems }: ReadResult, text: string): ReadResult {
  // Where Ruby's parser needed a repair, an annotation that belongs to nothing is most likely caused by the same mistake.
  const strays = problems.length === 0 ? reading.erasure.strays : [];
  const remaining = (reading.errors.length === 0 ? [...reading.erasure.problems, ...strays] : []).map((each) =>
    moveProblem(each, (span) => map.toSource(span)),
  );
  const all = [...problems, ...withoutEchoes(remaining, problems, text)];
  return { reading, map, problems: all.map((problem) => withHiddenCause(problem, text)) };
}

/** What a repair leaves of a broken line may not be a type. A misspelling is a mistake of its own. */
function withoutEchoes(remaining: SyntaxProblem[], repaired: readonly SyntaxProblem[], text: string): SyntaxProblem[] {
  if (repaired.length === 0) return remaining;
  const lines = new Lines(text);
  const broken = new Set(repaired.filter(({ fix }) => !fix).map(({ span }) => lines.lineOf(span.start)));
  return remaining.filter(
    ({ span, fix }) => fix || ![0, 1].some((back) => broken.has(lines.lineOf(span.start) - back)),
  );
}

/** Past a limit the program is empty, so that no later phase meets the input. */
export function refusal(translator: Translator, message: string, span: Span = emptySpan(0)): ReadResult {
  const map = { toSource: () => span, fromSource: () => 0 };
  return { reading: translator.translate(""), map, problems: [{ span, message, code: "limit" }] };
}
