import type { Environment, ValueInfo } from "../../resolve/environment.js";
import { lastSegment, OTHER_RUBIES, qualify, SHARED_MODULES } from "../../resolve/names.js";
import { needsRequire, plainlyMeant } from "../../diagnostics/suggest.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { checkConstantUse } from "../definitions/constant-use.js";
import { asInferred } from "../relations/contents.js";
import { declaredAs } from "./expectations.js";
import { narrowedType } from "../flow/references.js";
import { suggestSpelling } from "../messages.js";
import { withoutSelfVariable } from "../relations/shape.js";
import { checkConstantVersion } from "../versions/index.js";
import { reportUninferredValue } from "./strictness.js";
import { holdTo, type Named, type Variable } from "./variables.js";
import { isAdapter, isToolsConstant } from "../leniency/hosted-files.js";
import { isProbed } from "../leniency/is-probed.js";

function constantType(checker: Checker, info: ValueInfo): Type {
  const name = lastSegment(info.name);
  return info.type ?? asInferred(checker.world.inferred({ kind: "constant", owner: info.owner, name }));
}

function use(checker: Checker, node: ruby.Node, range: ByteRange, info: ValueInfo): Type {
  const type = narrowedType(checker, node) ?? constantType(checker, info);
  checker.recorder?.name(range, { kind: "constant", value: info }, type);
  checkConstantVersion(checker, range, info);
  if (!info.type) checker.undeclaredReads.add(node);
  checkConstantUse(checker, node, range, info);
  return type;
}

export function readConstant(checker: Checker, node: ruby.ConstantReadNode): Type {
  const { nesting } = checker.body.scope;
  const info = checker.environment.findConstant(node.name, nesting);
  if (info) return use(checker, node, node.location, info);
  return unknownConstant(checker, node.location, node.name, [...nesting, "Object"], node.name);
}

export function readConstantPath(checker: Checker, node: ruby.ConstantPathNode): Type {
  const { name, nameLoc } = node;
  const parent = node.parent && checker.typeOf(node.parent);
  const owner = moduleName(parent);
  if (owner === undefined || name === null) return UNTYPED;
  const info = checker.environment.findConstantIn(owner, name);
  // A subclass may define the constant of `self.class::NAME`.
  if (!info && parent?.kind === "variable") return UNTYPED;
  if (info) return use(checker, node, nameLoc, info);
  return unknownConstant(checker, nameLoc, name, [owner], parent ? `${owner}::${name}` : name);
}

function moduleName(parent: Type | null): string | undefined {
  const module = parent && withoutSelfVariable(parent);
  if (!module) return "Object";
  return module.kind === "singleton" ? module.name : undefined;
}

function unknownConstant(checker: Checker, range: ByteRange, name: string, owners: string[], label: string): Type {
  const { environment } = checker;
  // A walk for an editor's facts meets a half-typed name at each keystroke, and does not use its error.
  if (!checker.isReporting || checker.recorder || (OTHER_RUBIES.has(label) && checker.allows("other-rubies")))
    return UNTYPED;
  const isType = (full: string): boolean =>
    environment.module(full)?.kind === "interface" || environment.alias(full) !== undefined;
  if (owners.some((owner) => isType(qualify(owner, name)))) {
    if (isProbed(checker, name, range)) return UNTYPED;
    checker.report(
      range,
      "unknown-constant",
      `\`${label}\` is a type, which exists only for the checker and not when the program runs`,
    );
    return UNTYPED;
  }
  const isTopLevel = owners.at(-1) === "Object";
  if (isTopLevel && isToolsConstant(checker, name)) return UNTYPED;
  const feature = environment.featureWith(owners.at(-1) ?? "Object", "constants", name);
  const open = owners.filter((owner) => environment.hasOpenConstants(owner));
  // A library may define any name, but one that is a single typo away from a known name is still reported.
  const mayBeSlip = feature === undefined && open.every((owner) => isOpenedByLibrary(environment, owner));
  if (open.length > 0 && (!mayBeSlip || (isTopLevel && environment.isUnreadLibrary(name)))) return UNTYPED;
  const inherited = environment.ancestry(owners[0] ?? "Object", "instance").chain.map((ancestor) => ancestor.name);
  const candidates = ([] as string[]).concat(
    ...[...new Set([...owners, ...inherited])].map((owner) => environment.ownConstantNames(owner)),
  );
  if (isProbed(checker, name, range)) return UNTYPED;
  // After `if defined?(Curl)`, the module is someone else's, and the project only adds to it.
  const isOthers = (): boolean =>
    isTopLevel ? isAdapter(checker) : isProbed(checker, lastSegment(owners[0] ?? ""), range);
  const mayExist = open.length > 0 || (feature === undefined && isOthers());
  if (mayExist && !plainlyMeant(name, candidates)) return UNTYPED;
  const suggestion =
    feature === undefined ? suggestSpelling(checker, range, name, candidates) : { clause: needsRequire(feature) };
  checker.report(range, "unknown-constant", `unknown constant \`${label}\`${suggestion.clause}`, suggestion);
  return UNTYPED;
}

function isOpenedByLibrary(environment: Environment, module: string): boolean {
  const { chain, incomplete } = environment.ancestry(module, "instance");
  const inherited = chain.filter(({ name }) => name === module || !SHARED_MODULES.has(name));
  return incomplete || inherited.some(({ name }) => environment.module(name)?.origin === "library");
}

type ConstantPath = ruby.ConstantPathNode | ruby.ConstantPathTargetNode;

/** The constant that a definition or assignment names. */
export function definedConstant(checker: Checker, target: Named | ConstantPath): ValueInfo | undefined {
  const isPath = target instanceof ruby.ConstantPathNode || target instanceof ruby.ConstantPathTargetNode;
  const owner = isPath
    ? moduleName(target.parent && checker.typeOf(target.parent))
    : (checker.body.scope.nesting[0] ?? "Object");
  return owner === undefined || target.name === null
    ? undefined
    : checker.environment.findConstantIn(owner, target.name);
}

export function constantVariable(checker: Checker, node: ruby.Node, target: Named | ConstantPath): Variable {
  const info = definedConstant(checker, target);
  const range = target.nameLoc ?? target.location;
  const name = target.name ?? "";
  const annotation = checker.file.annotations.variables.get(node.location.startOffset);
  // A module or an enum member takes its type from this very assignment.
  const isDerived = info?.type?.kind === "singleton" || info?.type?.kind === "enumMember" || info?.origin === "library";
  const declared = annotation ? checker.resolve(annotation) : isDerived ? undefined : info?.type;
  const expectation = declared && declaredAs(name, declared, annotation ? undefined : info);
  return {
    expectation,
    read: () => (info ? constantType(checker, info) : UNTYPED),
    write(given, value) {
      if (expectation) holdTo(checker, expectation, range, given, value);
      if (!info || !(checker.recorder ?? checker.isAtLeast("strict"))) return given;
      const type = constantType(checker, info);
      checker.recorder?.name(range, { kind: "constant", value: info }, type, true);
      if (!info.type && value) reportUninferredValue(checker, name, range, type, value);
      return given;
    },
  };
}
