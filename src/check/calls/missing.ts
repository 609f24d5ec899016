import { constantPath } from "../../index/literal-nodes.js";
import type { Environment, MethodInfo } from "../../resolve/environment.js";
import { nearest, plainlyMeant } from "../../diagnostics/suggest.js";
import { KNOWN_BELOW } from "../../frameworks/facts.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { isSelf } from "../../frontend/ruby/parts.js";
import { lastSegment } from "../../resolve/names.js";
import { union } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import type { LocalScope } from "../flow/local-scope.js";
import { declaredHere, listOf, methodLabel, suggestSpelling } from "../messages.js";
import { hasUntyped } from "../relations/alternatives.js";
import { findMember, isOpenTo, methodNames } from "../relations/members.js";
import { inherits, isSelfVariable, type Shape, shapeOf } from "../relations/shape.js";
import type { Call } from "./arguments.js";
import { foreignFormMessage } from "./foreign-forms.js";
import { adviceFor } from "./missing-advice.js";
import { mayBeToolsMethod } from "../leniency/hosted-files.js";
import { isProbed } from "../leniency/is-probed.js";

/** What `main` has beyond other objects. */
const MAIN_METHODS = new Set(["include", "using", "public", "private", "define_method", "ruby2_keywords"]);

/** Whether a receiver may have a method that its type lacks. */
export function mayStillHave(checker: Checker, member: Type, call: Call): boolean {
  const { environment, body } = checker;
  const isSelf = call.receiverNode === null;
  if (isSelf && (!body.selfIsCertain || (body.root instanceof ruby.ProgramNode && MAIN_METHODS.has(call.name))))
    return true;
  if (isSelf && comesFromUnknownCode(checker, member, call)) return true;
  if (isSelf && mayBeToolsMethod(checker, call.name, localsMeant(checker, call))) return true;
  if (isOnReplacedStream(checker, call) && checker.allows("replaced-stream")) return true;
  const constant = member.kind === "singleton" ? undefined : constantPath(call.receiverNode ?? null);
  if (constant && environment.isExtendedConstant(lastSegment(constant)) && checker.allows("extended-constant"))
    return true;
  const shape = shapeOf(environment, member);
  if (shape && isSelfVariable(member) && suppliedBelow(checker, shape, call.name) && checker.allows("supplied-below"))
    return true;
  if (shape && environment.isAddedToHeldModule(shape.side, call.name) && checker.allows("added-through-variable"))
    return true;
  if (member.kind === "instance" && mayBeSubclass(checker, member.name, call) && checker.allows("may-be-a-subclass"))
    return true;
  return (
    member.kind !== "nil" && checker.isReporting && isProbed(checker, call.name, call.nameRange, call.receiverNode)
  );
}

function isOnReplacedStream({ environment, survey }: Checker, { receiverNode: node, name }: Call): boolean {
  return (
    node instanceof ruby.GlobalVariableReadNode &&
    /^\$std(in|out|err)$/.test(node.name) &&
    environment.findMethod("StringIO", "instance", name) !== undefined &&
    survey.assignsGlobal(node.name)
  );
}

/** Whether the receiver's class is only a guess, and one of its subclasses has the method. */
function mayBeSubclass({ environment, undeclaredReads }: Checker, module: string, call: Call): boolean {
  const { receiverNode: node, name } = call;
  if (!node || (node instanceof ruby.CallNode && node.name === "new")) return false;
  const isElement = node instanceof ruby.CallNode && node.name === "[]" && node.receiver;
  const isGuess =
    environment.isSourceOnly(module) || hasUntyped(call.receiver) || (isElement && undeclaredReads.has(isElement));
  return Boolean(isGuess) && environment.someSubclassHas(module, name);
}

/** A gem without signatures may add a DSL to the top level, and functions that are named like classes. */
function comesFromUnknownCode(checker: Checker, self: Type, call: Call): boolean {
  const { environment, body } = checker;
  const { name } = call;
  const isInEveryObject = environment.ancestry("Object", "instance").open;
  if (!isInEveryObject && !environment.hasOpenConstants("Object")) return false;
  if (/^[A-Z]/.test(name)) return environment.findConstant(name, body.scope.nesting) === undefined;
  if (!isInEveryObject && (self.kind !== "instance" || self.name !== "Object")) return false;
  return plainlyMeant(name, [...localsMeant(checker, call), ...methodNames(environment, self)]) === undefined;
}

/** Unsound: if an unannotated variable or result is of a project class or some other, accept a call that any of them takes. */
export function isChosenElsewhere(checker: Checker, { receiverNode }: Call, members: readonly Type[]): boolean {
  const isOwn = (member: Type): boolean =>
    (member.kind === "instance" || member.kind === "singleton") &&
    checker.environment.module(member.name)?.origin === "project";
  const isUndeclared =
    receiverNode && (checker.undeclaredReads.has(receiverNode) || checker.undeclaredResults.has(receiverNode));
  return Boolean(isUndeclared) && members.some(isOwn) && checker.allows("any-member-has-it");
}

/** `self` may be of a subclass, or of a class that includes the module. */
function suppliedBelow({ environment, body }: Checker, shape: Shape, name: string): boolean {
  const module = environment.module(shape.name);
  const isMixin = module?.kind === "module" && shape.side === "instance";
  if (module?.kind === "module" && !isMixin) return false;
  const below = environment
    .descendants(shape.name)
    .filter((each) => each.name !== shape.name || each.side !== "instance");
  const isClosedLeaf = (each: (typeof below)[number]): boolean =>
    !environment.ancestry(each.name, isMixin ? each.side : shape.side).open &&
    environment.module(each.name)?.kind === "class" &&
    environment.descendants(each.name).length === 0;
  const isKnown = environment.frameworkFact(shape.name, KNOWN_BELOW) === true && below.some(isClosedLeaf);
  const supplies = below.some((each) => {
    const side = isMixin ? each.side : shape.side;
    const isOpen = !isKnown && isOpenTo(environment.ancestry(each.name, side), name);
    return (
      isOpen || (side === "singleton" && name === "new") || environment.findMethod(each.name, side, name) !== undefined
    );
  });
  if (supplies || !isMixin) return supplies;
  const isModuleFunction =
    body.info?.method && environment.ownMethodNames(shape.name, "singleton").includes(body.info.method.name);
  if (isModuleFunction) return environment.findMethod(shape.name, "singleton", name) !== undefined;
  const hasHost = below.some((each) => each.side === "singleton" || environment.module(each.name)?.kind === "class");
  return !hasHost && module.selfTypes.length === 0;
}

/** The locals that a call could be a misspelling of. Only a bare name can be. */
export function localsMeant({ body }: Checker, { node }: Call): string[] {
  return node instanceof ruby.CallNode && node.isVariableCall() ? localNames(body.locals) : [];
}

function localNames(scope: LocalScope | undefined): string[] {
  return scope ? [...scope.names, ...localNames(scope.parent)] : [];
}

function receiverText(checker: Checker, { receiverNode }: Call): string {
  if (!receiverNode) return "the receiver";
  const { start, end } = checker.file.spanOf(receiverNode.location);
  const text = checker.file.text.slice(start, end);
  return text.length <= 40 && !/[\n`]/.test(text) ? `\`${text}\`` : "the receiver";
}

/** `missing` are the members of the receiver's type that lack the method; `total` counts them all. */
export function reportMissing(checker: Checker, call: Call, missing: readonly Type[], total: number): void {
  const { name, nameRange } = call;
  const others = missing.filter(({ kind }) => kind !== "nil");
  const [first] = others;
  if (!first) {
    const subject = receiverText(checker, call);
    const isImplicit = missing.every((member) => member.kind === "nil" && member.implicit);
    if (isImplicit && !checker.isAtLeast("strict")) return;
    if (total === missing.length && !isImplicit) {
      return checker.report(nameRange, "no-method", `${subject} is nil here, and nil has no method \`${name}\``);
    }
    const message = `${subject} may be nil, and nil has no method \`${name}\`; its type is ${checker.show(call.receiver)}`;
    return checker.report(nameRange, "possibly-nil", message);
  }
  if (!checker.isReporting) return;
  const foreign = foreignFormMessage(checker, call, first);
  if (foreign !== undefined) return foreign === "" ? undefined : checker.report(nameRange, "no-method", foreign);
  const isBareName = call.node instanceof ruby.CallNode && call.node.isVariableCall();
  const candidates = (): string[] => [
    ...(isBareName ? localNames(checker.body.locals) : []),
    ...callableNames(checker, call, first),
  ];
  const lacksEverywhere = missing.length === total;
  // A walk for an editor's facts meets a half-typed name at each keystroke, and has no use for advice.
  const advice = checker.recorder ? "" : adviceFor(checker, call, first, isBareName);
  const suggestion =
    lacksEverywhere && advice === undefined
      ? suggestSpelling(checker, nameRange, name, candidates())
      : { clause: advice ?? "" };
  const lacking = listOf([...new Set(others.map((member) => checker.show(member)))], "or");
  const message = isBareName
    ? `there is no local variable or method \`${name}\` in ${checker.show(first)}`
    : lacksEverywhere
      ? `${checker.show(union(others))} has no method \`${name}\``
      : `${receiverText(checker, call)} may be ${lacking}, which has no method \`${name}\`; its type is ${checker.show(call.receiver)}`;
  checker.report(nameRange, "no-method", message + suggestion.clause, suggestion);
}

/** Names to suggest. On another object, private ones are dropped; that is slow, so only the closest are tested. */
function callableNames({ environment }: Checker, { name, receiverNode }: Call, receiver: Type): Set<string> {
  const names = new Set(methodNames(environment, receiver));
  if (isSelf(receiverNode ?? null)) return names;
  for (let near = nearest(name, names); near !== undefined; near = nearest(name, names)) {
    const found = findMember(environment, receiver, near);
    if (typeof found !== "object" || found.method.visibility !== "private") break;
    names.delete(near);
  }
  return names;
}

function isKindOf(environment: Environment, self: Type, { owner, side }: MethodInfo): boolean {
  const shape = shapeOf(environment, self);
  if (!shape || side === "singleton" || environment.module(shape.name)?.kind !== "class") return true;
  return (
    inherits(environment, shape.name, owner) ||
    (isSelfVariable(self) && inherits(environment, owner, shape.name)) ||
    environment.module(owner)?.kind !== "class"
  );
}

/** Whether the call may reach the method. If not, that is reported unless `method_missing` takes it. */
export function checkVisibility(checker: Checker, call: Call, member: Type, method: MethodInfo): boolean {
  const { environment, body } = checker;
  if (method.visibility === "public" || call.receiverNode === null || call.reflective) return true;
  if (method.visibility === "protected" && (!body.selfIsCertain || isKindOf(environment, body.self, method)))
    return true;
  const shape = shapeOf(environment, member);
  const isShadowable = method.owner === "Kernel" || method.owner === "Object";
  // A subclass, or an undeclared method, may well have a public `open` or `print` of its own.
  const isOpen = !shape || member.kind === "intersection" || environment.ancestry(shape.name, shape.side).open;
  if (isOpen || (isShadowable && (shape.name === "Class" || shape.name === "Module"))) return false;
  const label = methodLabel(method);
  const rule =
    method.visibility === "private" ? "it cannot be called with a receiver" : `only a \`${method.owner}\` can call it`;
  const notes = method.origin === "project" ? declaredHere(label, method) : [];
  checker.report(call.nameRange, "visibility", `${label} is ${method.visibility}, so ${rule}`, { notes });
  return false;
}
