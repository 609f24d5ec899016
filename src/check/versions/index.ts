import { isOlderRuby, type RubyVersion } from "../../config/ruby-version.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import type { RubyTarget, ValueInfo, VersionGap } from "../../resolve/environment.js";
import { lastSegment } from "../../resolve/names.js";
import { cached } from "../../source/maps.js";
import type { Type } from "../../types/type.js";
import type { Call } from "../calls/arguments.js";
import { mayStillHave } from "../calls/missing.js";
import type { Checker } from "../checker.js";
import { isProbed } from "../leniency/is-probed.js";
import { type Shape, shapeOf } from "../relations/shape.js";
import { isGuardedWithin } from "./guards.js";
import { newArgumentsIn } from "./new-arguments.js";

// Reports the methods, arguments and constants of Ruby's own that the project's `ruby_version` lacks.

const nameSets = new WeakMap<RubyTarget, ReadonlySet<string>>();

function dependsOnVersion(target: RubyTarget, name: string): boolean {
  return cached(nameSets, target, () => new Set(target.names)).has(name);
}

/** `members` are those of the receiver's type. */
export function checkCallVersion(checker: Checker, call: Call, members: readonly Type[]): void {
  const { environment, rubyTarget: target } = checker;
  if (!target) return;
  const isVersioned = dependsOnVersion(target, call.name);
  const tooNew = newArgumentsIn(call.name, call.args).filter(({ since }) => isOlderRuby(target.version, since));
  if (!isVersioned && tooNew.length === 0) return;
  for (const member of members.map(knownPartOf)) {
    const shape = member.kind === "nil" ? undefined : shapeOf(environment, member);
    if (!shape || mayHaveItsOwn(checker, call, member, shape)) continue;
    const gap =
      (isVersioned ? environment.methodGap(shape.name, shape.side, call.name) : undefined) ??
      argumentGap(checker, call, shape, tooNew);
    if (gap) return report(checker, call.nameRange, call.name, gap, target.version);
  }
}

/** `Object.new` is `Object & untyped`, as it is often given methods of its own. Those are hardly named like Ruby's. */
function knownPartOf(type: Type): Type {
  const known = type.kind === "intersection" ? type.members.filter(({ kind }) => kind !== "untyped") : [];
  return known.length === 1 && known[0] ? known[0] : type;
}

/** A class of the project or of a gem may have a `trust` or `descendants` that Gloss cannot see. */
function mayHaveItsOwn(checker: Checker, call: Call, member: Type, { name, side }: Shape): boolean {
  const { environment } = checker;
  const cause = environment.openCause(name, side);
  const isExtendedCoreClass = cause?.kind === "unknown-library" && environment.module(name)?.origin === "library";
  return (cause !== undefined && !isExtendedCoreClass) || mayStillHave(checker, member, call);
}

function argumentGap(
  { environment }: Checker,
  { name }: Call,
  shape: Shape,
  tooNew: ReturnType<typeof newArgumentsIn>,
): VersionGap | undefined {
  if (tooNew.length === 0) return undefined;
  const own =
    environment.findMethod(shape.name, shape.side, name) ??
    (name === "new" ? environment.findMethod(shape.name, "instance", "initialize") : undefined);
  if (own?.method.origin === "project" || own?.method.definition) return undefined;
  const labels = environment
    .ancestry(shape.name, shape.side)
    .chain.map((each) => `${each.name}${each.side === "instance" ? "#" : "."}${name}`);
  for (const { methods, since, form } of tooNew) {
    const label = labels.find((each) => methods.includes(each));
    if (label !== undefined)
      return { label, since, detail: "keyword" in form ? `with \`${form.keyword}:\`` : "with these arguments" };
  }
  return undefined;
}

export function checkConstantVersion(checker: Checker, range: ByteRange, { name, origin }: ValueInfo): void {
  const { environment, body, rubyTarget: target } = checker;
  if (!target || origin !== "library" || !dependsOnVersion(target, lastSegment(name))) return;
  // An unknown superclass or mixin may hold a constant of the same name.
  const [inside] = body.scope.nesting;
  if (!name.includes("::") && inside !== undefined && environment.ancestry(inside, "instance").incomplete) return;
  const gap = environment.constantGap(name);
  if (gap) report(checker, range, lastSegment(name), gap, target.version);
}

function report(checker: Checker, range: ByteRange, name: string, gap: VersionGap, version: RubyVersion): void {
  const { survey, body } = checker;
  const isGuarded = isGuardedWithin(body.root, name, range) || survey.guardsDefinitionUsing(name);
  if ((isGuarded && checker.allows("version-guard")) || isProbed(checker, name, range)) return;
  const what = `\`${gap.label}\`${gap.detail === undefined ? "" : ` ${gap.detail}`}`;
  const orRequire = gap.feature === undefined ? "" : `, or \`require "${gap.feature}"\``;
  const fact = gap.since ? `needs Ruby ${gap.since}${orRequire}` : `was removed in Ruby ${gap.removedIn}`;
  checker.report(range, "ruby-version", `${what} ${fact}, ${gap.since ? "but" : "and"} \`ruby_version\` is ${version}`);
}
