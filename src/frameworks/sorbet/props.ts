import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { constantPath, option } from "../../index/literal-nodes.js";
import { baseSyntax, methodSyntax, UNTYPED_SYNTAX } from "../../index/syntax.js";
import type { AttributeMember, MethodMember, ParameterSyntax, TypeSyntax } from "../../signatures/ast.js";
import type { TypeReader } from "./types.js";
import { fromRoot, type ModuleNode, statementsOf } from "./vocabulary.js";

const STRUCT_CLASSES = /^T::(Immutable|Inexact)?Struct$/;

/** `const :name, Type` or `prop :name, Type`, in a `T::Struct` or a class that includes `T::Props`. */
export function isProp(node: ruby.Node): node is ruby.CallNode {
  if (!(node instanceof ruby.CallNode) || node.receiver || (node.name !== "const" && node.name !== "prop"))
    return false;
  const [name, type] = argumentNodes(node);
  return name instanceof ruby.SymbolNode && type !== undefined && !(type instanceof ruby.KeywordHashNode);
}

/** Declares each prop's reader, writer and variable, and a struct's `initialize`. */
export function annotateProps(file: ParsedFile, types: TypeReader, node: ModuleNode): void {
  const { embeddedMembers, typeCalls } = file.annotations;
  const keywords: ParameterSyntax[] = [];
  for (const call of statementsOf(node).filter(isProp)) {
    const args = argumentNodes(call);
    const [symbol, written] = args;
    if (!(symbol instanceof ruby.SymbolNode) || !written) continue;
    const { value: name } = symbol.unescaped;
    const type = types.type(written);
    const isFixed = call.name === "const" || option(args, "immutable") instanceof ruby.TrueNode;
    const member: AttributeMember = {
      kind: "attribute",
      name,
      span: file.spanOf(symbol.contentLoc ?? symbol.location),
      access: isFixed ? "reader" : "accessor",
      side: "instance",
      visibility: "public",
      type,
      variable: `@${name}`,
    };
    embeddedMembers.push({ at: call.location.startOffset, member });
    typeCalls.set(call, "declaration");
    const hasDefault = option(args, "default") ?? option(args, "factory");
    keywords.push({ kind: hasDefault || mayBeNil(type) ? "optionalKeyword" : "keyword", name, type });
  }
  const superclass = node instanceof ruby.ClassNode ? node.superclass : null;
  const isStruct = STRUCT_CLASSES.test(fromRoot(constantPath(superclass)) ?? "");
  const hasOwn = statementsOf(node).some((each) => each instanceof ruby.DefNode && each.name === "initialize");
  if (!superclass || hasOwn || (!isStruct && keywords.length === 0)) return;
  // The props of a superclass are in another body.
  const inherited: ParameterSyntax[] = isStruct ? [] : [{ kind: "keywordRest", type: UNTYPED_SYNTAX }];
  const initialize: MethodMember = {
    kind: "method",
    name: "initialize",
    span: file.spanOf(superclass.location),
    side: "instance",
    visibility: "private",
    overloads: [methodSyntax([...keywords, ...inherited], baseSyntax("void"))],
    extendsOverloads: false,
  };
  embeddedMembers.push({ at: (node.body ?? superclass).location.startOffset, member: initialize });
}

function mayBeNil(type: TypeSyntax): boolean {
  if (type.kind === "union") return type.members.some(mayBeNil);
  return type.kind === "optional" || (type.kind === "base" && (type.name === "nil" || type.name === "untyped"));
}
