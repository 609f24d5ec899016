import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, literalName, unwrapped } from "../../frontend/ruby/parts.js";
import { constantPath } from "../../index/literal-nodes.js";
import { UNTYPED_SYNTAX } from "../../index/syntax.js";
import type {
  BaseTypeName,
  FunctionSyntax,
  ParameterSyntax,
  RecordFieldSyntax,
  TypeSyntax,
} from "../../signatures/ast.js";
import type { Span } from "../../source/span.js";
import { callOnT, chainOf, fromRoot, isBuilderCall } from "./vocabulary.js";

const BASE_CALLS: ReadonlyMap<string, BaseTypeName> = new Map([
  ["untyped", "untyped"],
  ["anything", "top"],
  ["noreturn", "bot"],
  ["self_type", "self"],
  ["attached_class", "instance"],
] as const);

const BASE_CONSTANTS: ReadonlyMap<string, BaseTypeName> = new Map([
  ["T::Boolean", "bool"],
  ["NilClass", "nil"],
] as const);

/** How many type arguments RBS gives each of Sorbet's generic classes. Sorbet leaves out an enumerator's result. */
const GENERIC_CLASSES: ReadonlyMap<string, number> = new Map([
  ["T::Array", 1],
  ["T::Hash", 2],
  ["T::Set", 1],
  ["T::Range", 1],
  ["T::Enumerable", 1],
  ["T::Enumerator", 2],
  ["T::Enumerator::Lazy", 2],
  ["T::Enumerator::Chain", 1],
]);

/** Reads the Ruby expressions that Sorbet writes types as. */
export class TypeReader {
  /** Expressions that are no type that Gloss knows. Each was read as `untyped`. */
  readonly unread: ruby.Node[] = [];
  /** Keys of a `sig` that name no parameter of its method. */
  readonly strayParameters: ruby.Node[] = [];

  constructor(private readonly file: ParsedFile) {}

  type(written: ruby.Node): TypeSyntax {
    const node = unwrapped(written);
    const type = this.read(node, this.file.spanOf(node.location));
    if (!type) this.unread.push(node);
    return type ?? UNTYPED_SYNTAX;
  }

  /** The keywords of `params(...)`, in order. */
  parameters(call: ruby.CallNode | undefined): Map<string, TypeSyntax> {
    const [hash] = call ? argumentNodes(call) : [];
    const elements = hash instanceof ruby.KeywordHashNode || hash instanceof ruby.HashNode ? hash.elements : [];
    const types = new Map<string, TypeSyntax>();
    for (const pair of elements) {
      const name = pair instanceof ruby.AssocNode ? literalName(pair.key) : undefined;
      if (name !== undefined && pair instanceof ruby.AssocNode) types.set(name, this.type(pair.value));
      else this.unread.push(pair);
    }
    return types;
  }

  /** What a chain's `returns(...)` or `void` says. */
  result(chain: readonly ruby.CallNode[]): TypeSyntax | undefined {
    const call = chain.find(({ name }) => name === "returns" || name === "void");
    if (!call) return undefined;
    const [type] = argumentNodes(call);
    return type
      ? this.type(type)
      : { kind: "base", name: "void", span: this.file.spanOf(call.messageLoc ?? call.location) };
  }

  private read(node: ruby.Node, span: Span): TypeSyntax | undefined {
    const path = constantPath(node);
    if (path !== undefined) return constantType(path, span);
    if (node instanceof ruby.ArrayNode)
      return { kind: "tuple", elements: node.elements.map((each) => this.type(each)), frozen: false, span };
    if (node instanceof ruby.HashNode || node instanceof ruby.KeywordHashNode) return this.shape(node.elements, span);
    if (!(node instanceof ruby.CallNode)) return undefined;
    if (node.name === "[]") return this.generic(node, span);
    const chain = chainOf(node);
    if (callOnT(chain[0]) === "proc")
      return chain.slice(1).every(isBuilderCall) ? { kind: "proc", function: this.proc(chain), span } : undefined;
    return callOnT(node) === undefined ? undefined : this.call(node, span);
  }

  private call(node: ruby.CallNode, span: Span): TypeSyntax | undefined {
    const args = argumentNodes(node);
    const [first] = args;
    const base = BASE_CALLS.get(node.name);
    if (base) return { kind: "base", name: base, span };
    if (!first) return undefined;
    const firstSpan = this.file.spanOf(first.location);
    switch (node.name) {
      case "nilable":
        return { kind: "optional", type: this.type(first), span };
      case "any":
      case "all":
        return {
          kind: node.name === "any" ? "union" : "intersection",
          members: args.map((each) => this.type(each)),
          span,
        };
      case "class_of": {
        const name = constantPath(first);
        return name === undefined ? undefined : { kind: "singleton", name, span: firstSpan };
      }
      case "type_parameter": {
        const name = literalName(first);
        return name === undefined ? undefined : { kind: "named", name, args: [], span: firstSpan };
      }
      default:
        return undefined;
    }
  }

  private generic(node: ruby.CallNode, whole: Span): TypeSyntax | undefined {
    if (callOnT(node.receiver) === "class_of" && node.receiver) return this.appliedClass(node.receiver, node, whole);
    const path = constantPath(node.receiver);
    if (path === undefined || !node.receiver) return undefined;
    const span = { start: this.file.spanOf(node.receiver.location).start, end: whole.end };
    const args = argumentNodes(node).map((each) => this.type(each));
    const name = fromRoot(path) ?? path;
    if (name === "T::Class" || name === "T::Module") return classOf(args[0], name.slice(1), span);
    const count = GENERIC_CLASSES.get(name);
    if (count === undefined) return { kind: "named", name: path, args, span };
    const padded = Array.from({ length: count }, (_, index) => args[index] ?? UNTYPED_SYNTAX);
    return { kind: "named", name: name.slice(1), args: padded, span };
  }

  /** `T.class_of(A)[B]` is a subclass of `A` whose instances are of `B`. Further arguments are for type templates. */
  private appliedClass(receiver: ruby.Node, node: ruby.CallNode, span: Span): TypeSyntax {
    const base = this.type(receiver);
    const [first, ...templates] = argumentNodes(node);
    this.unread.push(...templates);
    const made = first && this.type(first);
    const others = (made?.kind === "intersection" ? made.members : made ? [made] : []).filter(
      (each) => !(each.kind === "named" && base.kind === "singleton" && each.name === base.name),
    );
    const members = [base, ...others.map((each) => classOf(each, "::Class", span))];
    return members.length > 1 ? { kind: "intersection", members, span } : base;
  }

  private shape(elements: readonly ruby.Node[], span: Span): TypeSyntax | undefined {
    const fields = elements.flatMap((pair): RecordFieldSyntax[] => {
      const value = pair instanceof ruby.AssocNode ? literalName(pair.key) : undefined;
      if (value === undefined || !(pair instanceof ruby.AssocNode)) return [];
      const base = pair.key instanceof ruby.SymbolNode ? "Symbol" : "String";
      return [{ key: { base, value }, type: this.type(pair.value), optional: false }];
    });
    return fields.length === elements.length ? { kind: "record", fields, span } : undefined;
  }

  private proc(chain: readonly ruby.CallNode[]): FunctionSyntax {
    const types = this.parameters(chain.find(({ name }) => name === "params"));
    const parameters = [...types.values()].map((type): ParameterSyntax => ({ kind: "required", type }));
    const [self] = chain.filter(({ name }) => name === "bind").flatMap(argumentNodes);
    const returns = this.result(chain) ?? UNTYPED_SYNTAX;
    return { parameters, anyArguments: false, selfType: self && this.type(self), returns };
  }
}

function constantType(path: string, span: Span): TypeSyntax {
  const name = fromRoot(path) ?? path;
  const base = BASE_CONSTANTS.get(name);
  if (base) return { kind: "base", name: base, span };
  if (name === "TrueClass" || name === "FalseClass")
    return { kind: "literal", literal: { base: name, value: name === "TrueClass" }, span };
  return { kind: "named", name: GENERIC_CLASSES.has(name) ? name.slice(1) : path, args: [], span };
}

/** `T::Class[A]` is `Class[A]`, as in Sorbet's comments. Of anything at all, it is just some class. */
function classOf(instance: TypeSyntax | undefined, name: string, span: Span): TypeSyntax {
  const isAny = !instance || (instance.kind === "base" && (instance.name === "top" || instance.name === "untyped"));
  return { kind: "named", name, args: isAny ? [] : [instance], span };
}
