import type { MethodInfo } from "../../resolve/environment.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { presentSignature } from "./argument-errors.js";
import type { Call } from "./arguments.js";
import { type Candidate, inferredResult, instantiate } from "./callee.js";

/** Writes a call down for editors. */
export function recordCall(checker: Checker, call: Call, candidates: readonly Candidate[], result: Type): void {
  const { file, recorder } = checker;
  const [first] = candidates;
  const methods = new Map<string, MethodInfo>();
  for (const { callee } of candidates)
    if (callee.method) methods.set(`${callee.method.owner} ${callee.method.side}`, callee.method);
  if (methods.size > 0 && !call.isIndirect)
    recorder?.name(call.nameRange, { kind: "method", methods: [...methods.values()] }, result);
  const overloads = first
    ? first.callee.overloads.map((_, index) => {
        const signature = presentSignature(checker, instantiate(checker, first.callee, index));
        return { ...signature, returns: inferredResult(checker, first.callee) ?? signature.returns };
      })
    : [];
  recorder?.call({
    span: file.spanOf(call.node.location),
    nameSpan: file.spanOf(call.nameRange),
    name: call.name,
    receiver: call.receiver,
    overloads,
    chosen: first?.index,
    result,
  });
}
