import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import type { MethodTypeSyntax, ParameterKind, ParameterSyntax, TypeSyntax } from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import { type Collector, type Context, type GivenName, methodEntry } from "../collector.js";
import { constantPath, givenName, option, spread, withoutOptions } from "../literal-nodes.js";
import { baseSyntax, methodSyntax, namedSyntax, UNKNOWN_BLOCK_SYNTAX, UNTYPED_SYNTAX } from "../syntax.js";

// `Struct.new` and `Data.define`. Their methods go in a superclass of their own, where `super` finds them.

type RecordBase = "Struct" | "Data";

interface RecordMember extends GivenName {
  readonly type?: TypeSyntax;
}

export function recordBase(call: ruby.CallNode): RecordBase | undefined {
  if (call.name !== "new" && call.name !== "define") return undefined;
  const receiver = constantPath(call.receiver)?.replace(/^::/, "");
  if (call.name === "new") return receiver === "Struct" ? receiver : undefined;
  return receiver === "Data" ? receiver : undefined;
}

function typeOf(member: RecordMember): TypeSyntax {
  return member.type ?? UNTYPED_SYNTAX;
}

function parameters(members: readonly RecordMember[], kind: ParameterKind): ParameterSyntax[] {
  return members.map((member) => ({ kind, name: member.name, type: typeOf(member) }));
}

/** A Struct's member that is left out is nil. */
function structInitializer(members: readonly RecordMember[], kind: ParameterKind): MethodTypeSyntax {
  const list = parameters(members, kind).map((each) => ({ ...each, default: baseSyntax("nil") }));
  return methodSyntax(list, baseSyntax("void"));
}

function initializers(base: RecordBase, members: readonly RecordMember[], keywordInit?: ruby.Node): MethodTypeSyntax[] {
  const taking = (kind: ParameterKind): MethodTypeSyntax => methodSyntax(parameters(members, kind), baseSyntax("void"));
  if (members.length === 0) return [taking("required")];
  if (base === "Data") return [taking("required"), taking("keyword")];
  const [byPosition, byName] = [structInitializer(members, "optional"), structInitializer(members, "optionalKeyword")];
  if (keywordInit instanceof ruby.FalseNode) return [byPosition];
  return keywordInit instanceof ruby.TrueNode ? [byName] : [byPosition, byName];
}

function symbolSyntax(value: string, span: Span): TypeSyntax {
  return { kind: "literal", literal: { base: "Symbol", value }, span };
}

function memberMethods(
  base: RecordBase,
  members: readonly RecordMember[],
  span: Span,
): Record<string, MethodTypeSyntax[]> {
  const tuple: TypeSyntax = { kind: "tuple", elements: members.map(typeOf), frozen: false, span };
  const fields = members.map((member) => ({
    key: { base: "Symbol", value: member.name } as const,
    type: typeOf(member),
    optional: false,
  }));
  const record: TypeSyntax = { kind: "record", fields, span };
  const anyHash = namedSyntax("::Hash", UNTYPED_SYNTAX, UNTYPED_SYNTAX);
  const isTyped = members.some((member) => member.type);
  const shared = {
    deconstruct: [methodSyntax([], tuple)],
    deconstruct_keys: [methodSyntax([{ kind: "required", name: "keys", type: UNTYPED_SYNTAX }], record)],
    to_h: [
      methodSyntax([], isTyped ? record : namedSyntax("::Hash", namedSyntax("::Symbol"), UNTYPED_SYNTAX)),
      methodSyntax([], anyHash, { ...UNKNOWN_BLOCK_SYNTAX, required: true }),
    ],
  };
  if (base === "Data")
    return { ...shared, with: [methodSyntax(parameters(members, "optionalKeyword"), baseSyntax("self"))] };
  const byKey = members
    .filter((member) => member.type)
    .map((member) => methodSyntax([{ kind: "required", type: symbolSyntax(member.name, span) }], typeOf(member)));
  const byAnyKey = methodSyntax([{ kind: "required", type: UNTYPED_SYNTAX }], UNTYPED_SYNTAX);
  return { ...shared, to_a: shared.deconstruct, "[]": [...byKey, byAnyKey] };
}

/** Gives the class of body `of` the superclass that `call` makes, and returns that superclass's body. */
export function declareRecord(collector: Collector, call: ruby.CallNode, of: number, outer: Context): number {
  const base = recordBase(call) ?? "Struct";
  const context = { ...outer, conditional: false };
  const args = argumentNodes(call);
  // A leading string names the class, under `Struct`.
  const nodes = spread(withoutOptions(args)).filter(
    (node, index) => !(index === 0 && base === "Struct" && node instanceof ruby.StringNode),
  );
  const members = nodes.flatMap((node): RecordMember[] => {
    const given = givenName(collector, node);
    if (given) collector.addSymbol(context, "attribute", given.name, given.span, node);
    return given ? [{ ...given, type: collector.file.annotations.members.get(given.offset) }] : [];
  });
  // `Data.define(x: Integer)` is reported as a slip, and its members must not be missed as well.
  const hasStrayOptions = withoutOptions(args).length < args.length && !option(args, "keyword_init");
  const isKnown = members.length === nodes.length && !hasStrayOptions;
  const names = isKnown ? members.map((member) => member.name) : undefined;
  const body = collector.addBody({ kind: "record", of, base, members: names }, context.lexicalBody);
  collector.body(body).typeParameters = collector.body(of).typeParameters;
  if (!isKnown) collector.open(body, "instance");

  const instance = { body, side: "instance" } as const;
  const singleton = { body, side: "singleton" } as const;
  const span = collector.body(of).span ?? collector.file.spanOf(call.location);
  const named = (name: string): GivenName => ({ name, span, offset: call.location.startOffset });
  const methods = {
    initialize: isKnown ? initializers(base, members, option(args, "keyword_init")) : [],
    ...(isKnown ? memberMethods(base, members, span) : {}),
  };
  for (const [name, overloads] of Object.entries(methods)) {
    collector.addMethod(instance, { kind: "generated", ...methodEntry(named(name), instance, context), overloads });
  }
  for (const member of members) {
    const entry = { ...methodEntry(member, instance, context), type: member.type };
    collector.addMethod(instance, { kind: "reader", ...entry });
    if (base === "Struct") collector.addMethod(instance, { kind: "writer", ...entry, name: `${member.name}=` });
  }
  for (const name of ["new", "[]"]) {
    collector.addMethod(singleton, { kind: "constructor", ...methodEntry(named(name), singleton, context) });
  }
  const overloads = [methodSyntax([], namedSyntax("::Array", namedSyntax("::Symbol")))];
  collector.addMethod(singleton, {
    kind: "generated",
    ...methodEntry(named("members"), singleton, context),
    overloads,
  });
  return body;
}
