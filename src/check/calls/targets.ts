import { CallNode } from "../../frontend/ruby/nodes.js";
import { isConstantNode } from "../../frontend/ruby/parts.js";
import { BOT, DERIVED_PENDING, NIL, UNTYPED, variableBehind } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { isPending } from "../relations/alternatives.js";
import { type BoundMethod, findMember, isSharedModule, type MethodLookup } from "../relations/members.js";
import { withRegexpGroups } from "../regexps/matches.js";
import { shapeOf } from "../relations/shape.js";
import { type Call } from "./arguments.js";
import { type Callee, constructorCallee, methodCallee, signatureCallee } from "./callee.js";
import { checkComparable } from "./elements.js";
import { forwardedTo } from "./framework-rules.js";
import { withOtherMembers } from "./intersections.js";
import { PROC_CALLS } from "./method-objects.js";
import { checkVisibility, mayStillHave } from "./missing.js";
import { shapedResult } from "./shapes.js";
import { structResult } from "./struct-members.js";
import { subclassTakes } from "./subclass-initialize.js";

// Which method a call reaches on one member of its receiver's type.

/** What one member of the receiver does: it runs a method, or its result is known at once. */
type CallTarget = Callee | Type | "missing";

export function targetOf(checker: Checker, member: Type, call: Call): CallTarget {
  const { environment } = checker;
  if (member.kind === "untyped") return isPending(member) ? DERIVED_PENDING : member;
  if (member.kind === "nil" && call.safe) return member.implicit ? member : NIL;
  if (member.kind === "proc" && PROC_CALLS.has(call.name))
    return signatureCallee("this proc", member.signature, member);
  const found = findMember(environment, member, call.name);
  const behind = forwardedTo(environment, member, found);
  if (behind) return targetOf(checker, behind, call);
  if (member.kind === "nil") {
    if (typeof found !== "object" || found.method.visibility !== "public") return "missing";
    // The nil of `a[i]` is not expected, so its own result for the call is left out.
    if (member.implicit && call.receiver !== member && call.name !== "nil?") return BOT;
  }
  const isLibrary = typeof found === "object" && found.method.origin === "library";
  const shaped =
    (isLibrary ? shapedResult(checker, member, call) : undefined) ??
    (typeof found === "object" ? structResult(checker, member, found, call) : undefined);
  if (typeof found === "object" && found.method.owner === "Comparable") checkComparable(checker, member, call);
  return shaped ?? constructorOf(checker, member, call, found) ?? calleeOf(checker, member, call, found);
}

function calleeOf(checker: Checker, member: Type, call: Call, found: MethodLookup): CallTarget {
  if (found === undefined) return mayStillHave(checker, member, call) ? UNTYPED : "missing";
  if (found === "open") return UNTYPED;
  if (!checkVisibility(checker, call, member, found.method)) return UNTYPED;
  if (isMeantForIncluder(checker, call, found) && checker.allows("shadowed-kernel-method")) return UNTYPED;
  if (isSettingOfBlock(checker, call, found) && checker.allows("setting-named-like-reader")) return UNTYPED;
  const own = withRegexpGroups(checker, methodCallee(checker, member, found), member, call);
  const callee = member.kind === "intersection" ? withOtherMembers(checker, member, call.name, own) : own;
  return isShadowable(checker, call, found) && checker.allows("shadowed-kernel-method")
    ? { ...callee, doubtful: true }
    : callee;
}

/** No one writes `self.open` for Kernel's function. In a module, it is a method of whatever the module is mixed into. */
function isMeantForIncluder(
  { body, environment }: Checker,
  { node, receiverNode }: Call,
  { method }: BoundMethod,
): boolean {
  if (receiverNode !== null || method.owner !== "Kernel" || method.visibility !== "private") return false;
  const shape = node instanceof CallNode && node.receiver ? shapeOf(environment, body.self) : undefined;
  return shape?.side === "instance" && environment.module(shape.name)?.kind === "module";
}

/** `Type.define { name "Post" }`, written in a class that has an `attr_reader :name`. */
function isSettingOfBlock({ body }: Checker, { receiverNode, args }: Call, { method }: BoundMethod): boolean {
  const hasArguments = args.positional.length > 0 || args.hash !== undefined;
  return receiverNode === null && !body.selfIsCertain && hasArguments && method.attribute && !method.name.endsWith("=");
}

/** A DSL's `format` or `system`, or an includer's, is not Kernel's. */
function isShadowable({ body, environment }: Checker, { receiverNode, block }: Call, { method }: BoundMethod): boolean {
  if (receiverNode !== null) return false;
  if (block?.kind === "literal" && method.owner === "Kernel" && !method.overloads.some((each) => each.block))
    return true;
  if (!body.selfIsCertain) {
    // What the top level has from a mixin, as from Rake or Sinatra, is no surer to be meant than Kernel's.
    const { chain } = environment.ancestry("Object", "instance");
    return isSharedModule(method.owner) || chain.some(({ name }) => name === method.owner);
  }
  const shape = shapeOf(environment, body.self);
  if (!isSharedModule(method.owner) || shape?.side !== "instance" || environment.module(shape.name)?.kind !== "module")
    return false;
  return environment.descendants(shape.name).some(({ name, side }) => {
    const owner = environment.findMethod(name, side, method.name)?.method.owner;
    return owner !== method.owner || environment.ancestry(name, side).incomplete;
  });
}

function constructorOf(checker: Checker, member: Type, call: Call, found: MethodLookup): CallTarget | undefined {
  const { environment } = checker;
  if (call.name !== "new") return undefined;
  const shape = shapeOf(environment, member);
  const info = shape?.side === "singleton" ? environment.module(shape.name) : undefined;
  if (info?.kind !== "class") return variableBehind(member);
  // A `new` of its own may choose a subclass.
  const hasOwnNew =
    typeof found === "object" && found.method.origin === "project" && found.method.definition !== undefined;
  if (
    info.abstract &&
    !hasOwnNew &&
    member.kind === "singleton" &&
    call.receiverNode !== null &&
    isNamedDirectly(call)
  ) {
    checker.report(call.nameRange, "abstract", `\`${info.name}\` is abstract, so only its subclasses can be made`);
  }
  if (typeof found !== "object" || found.method.owner === "Class")
    return constructorCallee(checker, member, info.name, (...below) => subclassTakes(...below, call.args));
  // A library's own `new` ends in the subclass's `initialize`.
  const initialize = environment.findMethod(info.name, "instance", "initialize")?.method;
  const isInherited =
    found.method.origin === "library" && initialize?.origin === "project" && found.method.visibility === "public";
  return isInherited ? constructorCallee(checker, member, info.name) : undefined;
}

/** A variable of type `singleton(Shape)` holds one of the subclasses. */
export function isNamedDirectly({ receiverNode }: Call): boolean {
  return isConstantNode(receiverNode);
}
