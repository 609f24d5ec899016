import type { BodyInfo, Environment } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { printSignature } from "../../types/print.js";
import { mapSignature } from "../../types/substitute.js";
import type { Signature, Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { declaredHere, methodLabel, suggestSpelling } from "../messages.js";
import { findMember, memberFrom } from "../relations/members.js";
import { isAnnotated, overloadsOn } from "../relations/overloads.js";
import { shapeOf } from "../relations/shape.js";
import { arityOf, isPositional, standsIn } from "../relations/signatures.js";
import { isSubtype, overlaps } from "../relations/subtype.js";
import { presentType } from "../relations/widen.js";
import { ownInstance } from "./self.js";
import { hasExactTypes } from "../relations/exact-types.js";

/** A method that says `override`, implements an abstract one, or has types as the one above it has, must be usable wherever that one is. */
export function checkOverride(checker: Checker, node: ruby.DefNode, { method, owner }: BodyInfo): void {
  const { environment, body } = checker;
  const annotation = checker.file.annotations.methods.get(node.location.startOffset);
  const shape = shapeOf(environment, body.self);
  if (!method || !shape) return;
  const module = environment.module(owner);
  if (annotation?.abstract && checker.file.language === "gloss" && module?.kind === "class" && !module.abstract) {
    checker.report(node.nameLoc, "abstract", `\`${node.name}\` is abstract, so write \`abstract class ${owner}\``);
  }
  const isGloss = checker.file.language === "gloss";
  if (!isGloss && !annotation?.override && !isAnnotated(method)) return;
  const found = environment.findMethod(owner, method.side, method.name, { name: owner, side: method.side });
  if (!found) {
    const { chain, open } = environment.ancestry(owner, method.side);
    if (!annotation?.override || open || (module?.kind === "module" && module.selfTypes.length > 0)) return;
    // Every class has a `new`, though no signature declares it.
    if (method.name === "new" && method.side === "singleton") return;
    if (chain.some(({ name }) => needsOfIncluders(environment, name, method.name))) return;
    const inherited = chain
      .filter(({ name }) => name !== owner)
      .flatMap(({ name, side }) => environment.ownMethodNames(name, side));
    const suggestion = suggestSpelling(checker, node.nameLoc, node.name, inherited);
    const message = `\`${node.name}\` overrides nothing: no ancestor of \`${owner}\` has it${suggestion.clause}`;
    return checker.report(node.nameLoc, "override", message, suggestion);
  }
  if (found.method.fromSource) return;
  const isMarked = annotation?.override === true || (isGloss && found.method.abstract);
  // Only these can be called on an object that is known as its ancestor.
  const isSubstitutable =
    hasExactTypes(found.method) &&
    found.method.visibility !== "private" &&
    (method.side === "instance" ||
      (isAnnotated(method) && method.name !== "new" && !checker.allows("class-method-override")));
  if (!isMarked && (!isSubstitutable || !checker.isAtLeast("default"))) return;
  // A method that is removed or replaced afterwards overrides nothing.
  const current = environment.findMethod(owner, method.side, method.name)?.method;
  const isLive =
    current?.definition?.file === checker.file.path && current.definition.offset === node.location.startOffset;
  const isWritten = isLive && isAnnotated(method) && isAnnotated(found.method) && !annotation?.mayDiffer;
  if (!isMarked && !isWritten && (!isGloss || checker.allows("unannotated-override"))) return;
  if (isGloss && isSubstitutable && found.method.visibility === "public" && current?.visibility === "private") {
    const message = `\`${node.name}\` is private, so it cannot stand in for ${methodLabel(found.method)}, which is public`;
    return checker.report(node.nameLoc, "override", message);
  }
  const inferred =
    method.inferFrom?.kind === "body" &&
    checker.world.inferred({ kind: "return", definition: method.inferFrom.definition });
  const overloads = method.overloads.map((each) => ({ ...each, returns: inferred || each.returns }));
  const own = overloadsOn(
    environment,
    { method: { ...method, overloads }, bindings: new Map(), doubtful: false },
    body.self,
  );
  const inherited = overloadsOn(environment, memberFrom(environment, shape, found), body.self);
  const isLibrary = !hasExactTypes(found.method);
  const relate = (source: Type, target: Type): boolean =>
    isSubtype(environment, source, target, { overlap: isLibrary });
  const takesFewer = (signature: Signature, wanted: Signature): boolean =>
    !isGloss &&
    !isMarked &&
    // Types that only describe callers are not compared unless the method is marked `override`.
    (annotation?.describesCallers
      ? standsIn(signature, wanted, () => true)
      : relate(signature.returns, wanted.returns) &&
        standsIn(signature, wanted, (source, target) => overlaps(environment, source, target))) &&
    checker.allows("rbs-override-types");
  const isMet = (wanted: Signature): boolean =>
    own.some(
      (signature) =>
        (standsIn(signature, wanted, relate) || takesFewer(signature, wanted)) &&
        (isLibrary || !isGloss || !dropsKeywordRest(signature, wanted)),
    );
  const unmet = isLibrary && inherited.some(isMet) ? undefined : inherited.find((wanted) => !isMet(wanted));
  if (!unmet || !own[0]) return;
  const show = (signature: Signature): string =>
    printSignature(mapSignature(signature, (type) => presentType(environment, type)));
  const label = methodLabel(found.method);
  const message = `\`${node.name}\` is \`${show(own[0])}\`, which cannot stand in for ${label}: \`${show(unmet)}\``;
  checker.report(node.nameLoc, "override", message, { notes: isLibrary ? [] : declaredHere(label, found.method) });
}

/** Whether a mixin asks for this method, as `Enumerable` does for `each`. */
function needsOfIncluders(environment: Environment, mixin: string, name: string): boolean {
  const { selfTypes = [] } = environment.module(mixin) ?? {};
  return selfTypes.some((type) => typeof findMember(environment, type, name) === "object");
}

/** Without keywords of its own, a method gets them as a Hash in a spare parameter. */
function dropsKeywordRest(own: Signature, wanted: Signature): boolean {
  const hasRest = ({ parameters }: Signature): boolean => parameters.some(({ kind }) => kind === "keywordRest");
  const takesHash = own.parameters.every(isPositional) && arityOf(own).most > arityOf(wanted).most;
  const takesAll = own.anyArguments || arityOf(own).most === Infinity;
  return hasRest(wanted) && !hasRest(own) && !takesHash && !takesAll;
}

/** A typed `attr_reader` must give what the method that it replaces promises. */
export function checkReaderOverrides(checker: Checker, node: ruby.ClassNode, owner: string): void {
  const { environment, file } = checker;
  if (file.language !== "gloss" || !checker.isAtLeast("default")) return;
  const self = ownInstance(environment, owner);
  const shape = shapeOf(environment, self);
  const { start, end } = file.spanOf(node.location);
  for (const name of environment.ownReaderNames(owner)) {
    const method = environment.findMethod(owner, "instance", name)?.method;
    const place = method?.attribute && !name.endsWith("=") ? method.place : undefined;
    if (!method || place?.file !== file.path || place.span.start < start || place.span.start > end) continue;
    const found = environment.findMethod(owner, "instance", name, { name: owner, side: "instance" });
    if (!shape || !found || !hasExactTypes(found.method) || found.method.visibility === "private") continue;
    const [own] = overloadsOn(environment, { method, bindings: new Map(), doubtful: false }, self);
    const unmet = overloadsOn(environment, memberFrom(environment, shape, found), self).find(
      ({ returns }) => own && !isSubtype(environment, own.returns, returns),
    );
    if (!own || !unmet) continue;
    const label = methodLabel(found.method);
    const message = `\`${name}\` gives ${checker.show(own.returns)}, but ${label} promises ${checker.show(unmet.returns)}`;
    checker.diagnostics.push({ ...place, code: "override", message, notes: declaredHere(label, found.method) });
  }
}
