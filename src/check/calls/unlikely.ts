import { distance } from "fastest-levenshtein";
import { SUSPECT_CALLS } from "../../frameworks/facts.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { stemOf } from "../../index/mentions.js";
import type { OpenCause } from "../../resolve/environment.js";
import { slipsFrom } from "../../resolve/vocabulary.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import { methodNames } from "../relations/members.js";
import { shapeOf } from "../relations/shape.js";
import type { Call } from "./arguments.js";
import { checkAfterConversion } from "./conversions.js";
import { localsMeant } from "./missing.js";
import { isAdapter, mayBeToolsMethod } from "../leniency/hosted-files.js";
import { isProbed } from "../leniency/is-probed.js";

// A call whose receiver is untyped or open can still be judged by its name: nothing anywhere may define it.

/** Operators are left alone, and so are functions that are named like classes. */
const ORDINARY_NAME = /^[a-z_]\w*[?!=]?$/;

/** Among shorter names, one that differs by a letter is mostly a name of its own: `css` and `cos`. */
const MIN_TELLING_LENGTH = 5;

/** These add methods under names that appear nowhere in the code that Gloss has read. */
const INVENTS_NAMES: ReadonlySet<OpenCause["kind"]> = new Set([
  "unknown-ancestor",
  "unknown-library",
  "partial-signatures",
  "method-missing",
]);

/** `members` are those of the receiver's type. None is known to have the method. */
export function checkUnlikelyName(checker: Checker, call: Call, members: readonly Type[]): void {
  const { environment } = checker;
  const { name, node } = call;
  if (!checker.isReporting || !(node instanceof ruby.CallNode) || !ORDINARY_NAME.test(name)) return;
  if (checkAfterConversion(checker, call) || environment.isMethodName(name)) return;
  if (checker.diagnostics.at(-1)?.span.start === checker.file.spanOf(call.nameRange).start) return;
  if (call.receiverNode === null && mayBeToolsMethod(checker, name, localsMeant(checker, call))) return;
  const suspects = call.receiverNode === null && environment.frameworkFact("Object", SUSPECT_CALLS);
  const mayExist =
    !(Array.isArray(suspects) && suspects.includes(name)) &&
    (environment.mayBeSupplied(name, checker.file.path) ||
      comesFromUnknownConstant(checker, node) ||
      members.some((each) => inventsNames(checker, each)) ||
      isAdapter(checker));
  // Where the name may well exist, a slip counts only if it makes no word.
  if (mayExist && environment.isMadeOfWords(name)) return;
  const meant = nameMeant(checker, call, members);
  if (mayExist && !isPlainSlip(name, meant)) return;
  // As in `hooks[:on_save].each { _1.on_save }`, where the project's users define the method.
  if (checker.survey.spellsAsSymbol(stemOf(name)) || isProbed(checker, name, call.nameRange)) return;
  const suggestion = suggestSpelling(checker, call.nameRange, name, meant === undefined ? [] : [meant]);
  const message = `nothing that Gloss can see defines a method \`${name}\`${suggestion.clause}`;
  checker.report(call.nameRange, "unlikely-method", message, suggestion);
}

/** The likeliest name that is one slip away: a local's, then one of the receiver's methods, then any. */
function nameMeant(checker: Checker, call: Call, members: readonly Type[]): string | undefined {
  const { environment } = checker;
  const { name } = call;
  const locals = localsMeant(checker, call);
  const local = locals.find((each) => distance(each, name) <= 2 && [...slipsFrom(each)].includes(name));
  if (local !== undefined) return local;
  const slips = environment.slipsOf(name);
  const own = new Set(slips.length > 1 ? members.flatMap((member) => methodNames(environment, member)) : []);
  return slips.find((each) => own.has(each)) ?? slips[0];
}

function isPlainSlip(name: string, meant: string | undefined): boolean {
  if (meant === undefined || differsByNumber(name, meant)) return false;
  const lettersOf = (text: string): string => [...new Set(text)].sort().join("");
  const isSwappedOrDoubled = name.length >= meant.length && lettersOf(name) === lettersOf(meant);
  return isSwappedOrDoubled || Math.max(stemOf(name).length, stemOf(meant).length) >= MIN_TELLING_LENGTH;
}

/** A number makes a name of its own: `sha384` is no slip of `sha284`, nor `capture2` of `captures`. */
function differsByNumber(name: string, meant: string): boolean {
  const [letters, meantLetters] = [name.replace(/\d/g, ""), meant.replace(/\d/g, "")];
  return letters === meantLetters || name.length - letters.length > meant.length - meantLetters.length;
}

function inventsNames({ environment }: Checker, member: Type): boolean {
  const shape = shapeOf(environment, member);
  const cause = shape && environment.openCause(shape.name, shape.side);
  if (!cause) return false;
  // A library's computed definitions take their names from its users' data.
  const isLibrarys = cause.kind === "computed-definition" && environment.module(cause.module)?.origin === "library";
  return isLibrarys || INVENTS_NAMES.has(cause.kind);
}

/** Whether a chain of calls starts at a constant that Gloss knows nothing of, or that answers to any name. */
function comesFromUnknownConstant(checker: Checker, call: ruby.CallNode): boolean {
  for (let node = call.receiver; node; node = node instanceof ruby.CallNode ? node.receiver : null) {
    const type = checker.typeSeen(node);
    const isConstant = isConstantNode(node);
    // A cast to `untyped`, such as `T.unsafe`, is how code calls what is defined out of sight.
    const isCast = checker.file.annotations.assertions.get(endOf(node.location))?.type?.kind === "base";
    if ((isConstant || isCast) && type.kind === "untyped") return true;
    if (type.kind !== "untyped") return inventsNames(checker, type);
  }
  return false;
}
