import * as ruby from "../../frontend/ruby/nodes.js";
import type { ByteRange } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, isOnSelf } from "../../frontend/ruby/parts.js";
import type { Ancestor } from "../../resolve/environment.js";
import type { Side } from "../../signatures/ast.js";
import { singleton, UNTYPED } from "../../types/construct.js";
import { bind, mapType, substitute } from "../../types/substitute.js";
import type { Type } from "../../types/type.js";
import type { Call } from "../calls/arguments.js";
import type { Checker } from "../checker.js";
import { alternatives } from "../relations/alternatives.js";
import { findMember, receiverReplacer } from "../relations/members.js";
import { overloadsOn } from "../relations/overloads.js";
import { anyInstance, inherits, instanceOf, type Shape, shapeOf } from "../relations/shape.js";
import { isSubtype, unmetMethod } from "../relations/subtype.js";
import { ownInstance } from "./self.js";

// What a class owes to the modules that it mixes in, and to the interfaces that it names.

export const MIXES_IN: ReadonlySet<string> = new Set(["include", "prepend", "extend"]);

type NamedModule = ruby.ClassNode | ruby.ModuleNode;

/** Why a value is not of a type, as the end of a sentence about it. */
function shortfall(checker: Checker, value: Type, wanted: Type): string | undefined {
  const { environment } = checker;
  if (isSubtype(environment, value, wanted)) return undefined;
  const name = wanted.kind === "interface" ? unmetMethod(environment, value, wanted) : undefined;
  if (name === undefined) return "is not";
  const found = findMember(environment, value, name);
  if (typeof found !== "object") return `has no \`${name}\``;
  return `has a \`${name}\` that ${found.method.visibility === "private" ? "is private" : "does not fit"}`;
}

/** `class Cat : Named`. For a module these are self types, as in RBS, so its includers supply what it lacks. */
export function checkInterfaces(checker: Checker, node: NamedModule, name: string): void {
  const { environment } = checker;
  const self = ownInstance(environment, name);
  for (const syntax of checker.file.annotations.modules.get(node.location.startOffset)?.interfaces ?? []) {
    const { scope } =
      environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset }) ?? checker.body;
    const type = mapType(environment.resolveType(syntax, scope), receiverReplacer(environment, self));
    const report = (code: "unknown-type" | "abstract", message: string): void =>
      void checker.diagnostics.push({ ...checker.placeOf(syntax.span), code, message });
    const parts = alternatives(environment, type).flatMap((each) =>
      each.kind === "intersection" ? each.members : [each],
    );
    if (node instanceof ruby.ClassNode && parts.some(({ kind }) => kind !== "interface" && kind !== "untyped")) {
      report(
        "unknown-type",
        `${checker.show(type)} is not an interface; inherit a class with \`<\`, and a module with \`include\``,
      );
      continue;
    }
    const fault = isSubtype(environment, self, type)
      ? undefined
      : parts.map((part) => shortfall(checker, self, part)).find(Boolean);
    if (fault) report("abstract", `\`${name}\` must fit ${checker.show(type)}, but ${fault}`);
  }
}

/** The modules that a body itself mixes in, each with the argument that names it. */
function mixinsIn(checker: Checker, node: NamedModule): Map<string, ByteRange> {
  const statementsOf = ({ body }: NamedModule | ruby.SingletonClassNode): ruby.Node[] =>
    (body instanceof ruby.StatementsNode ? body.body : []).flatMap((each) =>
      each instanceof ruby.SingletonClassNode ? statementsOf(each) : [each],
    );
  const calls = statementsOf(node).filter(
    (each): each is ruby.CallNode => each instanceof ruby.CallNode && MIXES_IN.has(each.name) && isOnSelf(each),
  );
  return new Map(
    calls.flatMap(argumentNodes).flatMap((argument) => {
      const type = checker.typeSeen(argument);
      return type.kind === "singleton" ? [[type.name, argument.location] as const] : [];
    }),
  );
}

/** The modules in a chain that come before the superclass's. */
function ownMixins({ environment }: Checker, name: string, side: Side): Ancestor[] {
  const { chain } = environment.ancestry(name, side);
  const isClass = (each: Ancestor): boolean => environment.module(each.name)?.kind === "class";
  const parent = chain.find((each) => each.name !== name && isClass(each));
  const inherited = new Set(
    parent ? environment.ancestry(parent.name, parent.side).chain.map((each) => each.name) : [],
  );
  return chain.filter(
    (each) => each.side === "instance" && each.name !== name && !isClass(each) && !inherited.has(each.name),
  );
}

/** Enumerable calls `each` with any block, even a private `each`, and takes several values as one array. */
function enumerableFault(checker: Checker, value: Type, element: Type | undefined): string | undefined {
  const { environment } = checker;
  const found = findMember(environment, value, "each");
  if (found === undefined) return `needs an \`each\`, but ${checker.show(value)} has none`;
  const block =
    typeof found === "object" ? overloadsOn(environment, found, value).find((each) => each.block)?.block : undefined;
  const [only, other] = block?.signature.parameters ?? [];
  if (!element || only?.kind !== "required" || other || isSubtype(environment, only.type, element)) return undefined;
  return `needs an \`each\` that yields ${checker.show(element)}, but that of ${checker.show(value)} yields ${checker.show(only.type)}`;
}

function mixinFault(checker: Checker, value: Type, { name, args }: Ancestor): string | undefined {
  const { environment } = checker;
  const forValue = (type: Type): Type => mapType(type, receiverReplacer(environment, value));
  if (name === "Enumerable") return enumerableFault(checker, value, args[0] && forValue(args[0]));
  const module = environment.module(name);
  if (module?.origin !== "project") return undefined;
  for (const selfType of module.selfTypes) {
    const wanted = forValue(substitute(selfType, bind(module.typeParameters, args)));
    const fault = shortfall(checker, value, wanted);
    if (fault)
      return `is only for ${checker.show(wanted)}, but ${checker.show(value)} ${fault === "is not" ? "is none" : fault}`;
  }
  return undefined;
}

/** Holds a class, or a module that is extended, to the self types of the mixins in one of its bodies, once that is walked. */
export function checkMixins(checker: Checker, node: NamedModule, name: string): void {
  const { environment } = checker;
  const written = [...mixinsIn(checker, node)];
  const module = written.length > 0 ? environment.module(name) : undefined;
  if (!module || !checker.isAtLeast("default")) return;
  const sides: Side[] = module.kind === "class" && !module.abstract ? ["instance", "singleton"] : ["singleton"];
  for (const side of sides) {
    const value = side === "instance" ? ownInstance(environment, name) : singleton(name);
    for (const mixin of ownMixins(checker, name, side)) {
      const [, range] = written.find(([each]) => inherits(environment, each, mixin.name)) ?? [];
      const fault = range && mixinFault(checker, value, mixin);
      if (!range || fault === undefined) continue;
      if (!isMetBelow(checker, { name, side }, mixin)) checker.report(range, "abstract", `\`${mixin.name}\` ${fault}`);
    }
  }
}

function isMetBelow(checker: Checker, { name, side }: Pick<Shape, "name" | "side">, mixin: Ancestor): boolean {
  const { environment } = checker;
  const supplies = (heir: { name: string }): boolean =>
    heir.name !== name &&
    !mixinFault(checker, side === "instance" ? anyInstance(environment, heir.name) : singleton(heir.name), mixin);
  return environment.descendants(name).some(supplies) && checker.allows("mixin-need-met-below");
}

/** A mixin from outside a `class` body: `Cart.include(Priced)`, `cart.extend(Priced)`, or in the block of `Struct.new`. */
export function checkMixinCall(checker: Checker, { name, receiver, receiverNode, args }: Call): void {
  const { environment, body } = checker;
  const isInBody = body.node instanceof ruby.ClassNode || body.node instanceof ruby.ModuleNode;
  if (!checker.isAtLeast("default") || (receiverNode === null && (isInBody || !body.selfIsCertain))) return;
  const own = shapeOf(environment, receiver);
  const module = own && environment.module(own.name);
  if (!own || module?.origin !== "project" || module.kind !== "class" || module.abstract) return;
  // Modules that an object gets together may supply each other.
  if (own.side === "instance" && (name !== "extend" || args.positional.length > 1)) return;
  const side = name === "extend" ? own.side : "instance";
  const value = name === "extend" ? receiver : instanceOf(environment, receiver);
  for (const { type, range } of args.positional) {
    const info = type.kind === "singleton" ? environment.module(type.name) : undefined;
    const mixin = info && { name: info.name, side: "instance" as const, args: info.typeParameters.map(() => UNTYPED) };
    const fault = mixin && mixinFault(checker, value, mixin);
    if (mixin && fault !== undefined && !isMetBelow(checker, { name: own.name, side }, mixin))
      checker.report(range, "abstract", `\`${mixin.name}\` ${fault}`);
  }
}
