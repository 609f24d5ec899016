import * as ruby from "../../frontend/ruby/nodes.js";
import { constantPath } from "../../index/literal-nodes.js";

/** The name of a call on Sorbet's `T`, such as `let` for `T.let(1, Integer)`. */
export function callOnT(node: ruby.Node | null | undefined): string | undefined {
  return node instanceof ruby.CallNode && fromRoot(constantPath(node.receiver)) === "T" ? node.name : undefined;
}

export function fromRoot(path: string | undefined): string | undefined {
  return path?.replace(/^::/, "");
}

/** The one expression in a call's block, as in `sig { void }`. */
export function blockValue({ block }: ruby.CallNode): ruby.Node | undefined {
  const body = block instanceof ruby.BlockNode ? block.body : null;
  return body instanceof ruby.StatementsNode && body.body.length === 1 ? body.body[0] : undefined;
}

/** The calls of a chain such as `params(...).returns(...)`, first to last. */
export function chainOf(node: ruby.Node | undefined): ruby.CallNode[] {
  const calls: ruby.CallNode[] = [];
  for (let link: ruby.Node | null | undefined = node; link instanceof ruby.CallNode; link = link.receiver)
    calls.push(link);
  return calls.reverse();
}

const BUILDER_CALLS = /^(params|returns|void|bind|checked|on_failure|abstract|override|overridable|type_parameters)$/;

/** One of the calls that a `sig` or a `T.proc` is made of. */
export function isBuilderCall({ name }: ruby.CallNode): boolean {
  return BUILDER_CALLS.test(name);
}

export function isSig(node: ruby.Node | undefined): node is ruby.CallNode {
  if (!(node instanceof ruby.CallNode) || node.name !== "sig" || !(node.block instanceof ruby.BlockNode)) return false;
  return !node.receiver || fromRoot(constantPath(node.receiver)) === "T::Sig::WithoutRuntime";
}

export type ModuleNode = ruby.ClassNode | ruby.ModuleNode;

export function statementsOf({ body }: { readonly body: ruby.Node | null }): readonly ruby.Node[] {
  return body instanceof ruby.StatementsNode ? body.body : [];
}
