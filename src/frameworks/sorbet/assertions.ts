import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes, unwrapped } from "../../frontend/ruby/parts.js";
import { endOf } from "../../frontend/ruby/walk.js";
import { constantPath } from "../../index/literal-nodes.js";
import { UNTYPED_SYNTAX } from "../../index/syntax.js";
import type { TypeReader } from "./types.js";
import { callOnT, fromRoot } from "./vocabulary.js";

const DECLARING_WRITES = [
  ruby.LocalVariableWriteNode,
  ruby.InstanceVariableWriteNode,
  ruby.InstanceVariableOrWriteNode,
  ruby.ClassVariableWriteNode,
  ruby.ClassVariableOrWriteNode,
  ruby.ConstantWriteNode,
  ruby.ConstantPathWriteNode,
] as const;

export type DeclaringWrite = InstanceType<(typeof DECLARING_WRITES)[number]>;

/** An assignment that gives its variable the type in a `T.let`. */
export function isDeclaringWrite(node: ruby.Node | undefined): node is DeclaringWrite {
  return DECLARING_WRITES.some((kind) => node instanceof kind);
}

/** To Sorbet, `x = value #: T` is a `T.let`, where Steep takes the comment on trust. */
export function declareByComment({ annotations, language }: ParsedFile, node: ruby.Node): void {
  if (annotations.assertions.size === 0 || !isDeclaringWrite(node)) return;
  const { location } = node.value;
  const assertion = annotations.assertions.get(endOf(location));
  if (assertion?.start !== location.startOffset || !assertion.type || assertion.mode || assertion.checked) return;
  if (language === "gloss" && node.value instanceof ruby.ParenthesesNode) return;
  annotations.assertions.delete(endOf(location));
  annotations.variables.set(node.location.startOffset, assertion.type);
}

/** `T.let`, `T.cast`, `T.must`, `T.bind` and their like. A write is met before the call that is its value. */
export function annotateAssertion(file: ParsedFile, types: TypeReader, node: ruby.Node): void {
  const { assertions, variables, typeCalls, locals } = file.annotations;
  const declares = isDeclaringWrite(node);
  const call = declares ? unwrapped(node.value) : node;
  const name = callOnT(call);
  if (name === undefined || !(call instanceof ruby.CallNode) || typeCalls.has(call)) return;
  const [value, written] = argumentNodes(call);
  const { startOffset: start } = call.location;
  if (!value || value instanceof ruby.SplatNode) return;
  if (declares) {
    if (name !== "let" || !written) return;
    variables.set(node.location.startOffset, types.type(written));
  } else if (name === "must" || name === "must_because") {
    assertions.set(endOf(call.location), { start, mode: "cast" });
  } else if (name === "unsafe") {
    assertions.set(endOf(call.location), { start, type: UNTYPED_SYNTAX, mode: "cast" });
    return;
  } else if (name === "absurd") {
    const type = { kind: "base", name: "bot", span: file.spanOf(call.location) } as const;
    assertions.set(endOf(call.location), { start, type, mode: "verify" });
  } else if (written && (name === "let" || name === "assert_type!" || name === "cast")) {
    const mode = name === "cast" ? "cast" : "verify";
    assertions.set(endOf(call.location), { start, type: types.type(written), mode });
  } else if (written && name === "bind") {
    locals.push({ at: start, name: "self", type: types.type(written) });
  } else return;
  typeCalls.set(call, "wrapper");
}

/** `T::Array[String].new` makes a collection of that type. */
export function annotateConstruction({ annotations }: ParsedFile, types: TypeReader, node: ruby.Node): void {
  const generic = node instanceof ruby.CallNode && node.name === "new" ? node.receiver : null;
  if (!(generic instanceof ruby.CallNode) || generic.name !== "[]") return;
  const end = endOf(node.location);
  if (!fromRoot(constantPath(generic.receiver))?.startsWith("T::") || annotations.assertions.has(end)) return;
  annotations.assertions.set(end, { start: node.location.startOffset, type: types.type(generic), mode: "cast" });
}
