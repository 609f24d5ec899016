// A signature may name a framework's rule, which checks the call's literal arguments and refines its types.

import type { CallSite } from "../../frameworks/framework.js";
import { callRule } from "../../frameworks/index.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import type { Literal } from "../../index/literal.js";
import { readLiteral } from "../../index/read-literal.js";
import type { Span } from "../../source/span.js";
import { UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import type { Checker } from "../checker.js";
import { suggestSpelling } from "../messages.js";
import { findMember, methodNames } from "../relations/members.js";
import { isSelfVariable, withoutSelfVariable } from "../relations/shape.js";
import { type Call, NO_ARGUMENTS } from "./arguments.js";
import type { Candidate } from "./callee.js";

/** Checks a call that no one wrote. `quietly` drops what it would report. */
export type Redispatch = (checker: Checker, call: Call, quietly: boolean) => Type;

export function withFrameworkRule(
  checker: Checker,
  call: Call,
  member: Type,
  candidates: readonly Candidate[],
  redispatch: Redispatch,
): readonly Candidate[] {
  const [first] = candidates;
  const name = first?.callee.method?.rule;
  const rule = name === undefined ? undefined : callRule(name);
  if (!first || !rule) return candidates;
  const declared = first.ambiguous ? UNTYPED : first.solver.resolve(first.signature.returns, UNTYPED);
  const { result, blockSelf } = rule(callSite(checker, call, member, declared, redispatch)) ?? {};
  if (!result && !blockSelf) return candidates;
  return candidates.map((candidate) => {
    const { block, returns } = candidate.signature;
    const bound = block && blockSelf ? { ...block, signature: { ...block.signature, selfType: blockSelf } } : block;
    const signature = { ...candidate.signature, block: bound, returns: result ?? returns };
    if (!result) return { ...candidate, signature };
    return { ...candidate, signature, ambiguous: false, callee: { ...candidate.callee, made: undefined } };
  });
}

/** A call that the checker made up, as for `&:name` or `a.b += 1`, has arguments that are not those of its node. */
function writtenArguments({ node, name, args }: Call): readonly ruby.Node[] | undefined {
  if (!(node instanceof ruby.CallNode) || node.name !== name) return undefined;
  return args.positional.length > 0 || args.hash ? argumentNodes(node) : [];
}

function callSite(checker: Checker, call: Call, member: Type, result: Type, redispatch: Redispatch): CallSite {
  const { environment, file } = checker;
  const { node, nameRange } = call;
  const span = file.spanOf(nameRange);
  const nodes = writtenArguments(call);
  const nodeAt = ({ start, end }: Span): ruby.Node | undefined => {
    let found: ruby.Node | undefined;
    for (const argument of nodes ?? []) {
      walk(argument, (part) => {
        const isText = part instanceof ruby.SymbolNode || part instanceof ruby.StringNode;
        const at = file.spanOf((isText && part.contentLoc) || part.location);
        if (at.start === start && at.end === end && checker.seen.has(part)) found ??= part;
      });
    }
    return found;
  };
  return {
    name: call.name,
    span,
    receiver: withoutSelfVariable(member),
    isOnSelf: isSelfVariable(member),
    args:
      nodes?.map((each) => readLiteral(file, each)) ??
      call.args.positional.map((): Literal => ({ kind: "computed", span })),
    hasBlock: call.block !== undefined,
    result,
    typeOf: (argument) => checker.typeSeen(nodeAt(argument.span)),
    fact: (module, key) => environment.frameworkFact(module, key),
    descendantsOf: (module) =>
      environment.descendants(module).flatMap(({ name, side }) => (side === "instance" ? name : [])),
    hasMethod: (receiver, name) => {
      const found = findMember(environment, receiver, name);
      return found === "open" ? found : found !== undefined;
    },
    methodNames: (receiver) => methodNames(environment, receiver),
    read: (receiver, name) =>
      redispatch(checker, { node, nameRange, receiver, name, args: NO_ARGUMENTS, reflective: true }, true),
    forward: (receiver, name, skipped = 0) => {
      const args = { ...call.args, positional: call.args.positional.slice(skipped) };
      const block = call.block && ({ kind: "value", type: UNTYPED, range: nameRange } as const);
      return redispatch(checker, { node, nameRange, receiver, name, args, block, reflective: true }, false);
    },
    show: (type) => checker.show(type),
    report: ({ start, end }, code, message, spelling) => {
      if (!checker.isReporting) return;
      const startOffset = file.byteOffsetOf(start);
      const range = { startOffset, length: file.byteOffsetOf(end) - startOffset };
      const suggestion = spelling && suggestSpelling(checker, range, spelling.name, spelling.candidates);
      checker.report(range, code, message + (suggestion?.clause ?? ""), suggestion);
    },
  };
}
