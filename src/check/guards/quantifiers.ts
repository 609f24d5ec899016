import * as ruby from "../../frontend/ruby/nodes.js";
import type { Type } from "../../types/type.js";
import type { BlockArgument, Call } from "../calls/arguments.js";
import type { Candidate } from "../calls/callee.js";
import type { BlockNarrowing } from "../calls/selection.js";
import type { Checker } from "../checker.js";
import { narrowElements } from "../flow/elements.js";
import { alternatives } from "../relations/alternatives.js";
import { caseTest, filterType, IS_NIL, type Test, TRUTHY, typeTest } from "../relations/filters.js";
import { viewAs } from "../relations/shape.js";
import { claimedPart, symbolTest } from "./apply.js";
import { verdictsByName } from "./verdicts.js";

/** For each method, the result that speaks of every element, and how each then fared in the test. */
const QUANTIFIERS: ReadonlyMap<string, readonly ["truthy" | "falsy", keyof Test]> = new Map([
  ["all?", ["truthy", "passed"]],
  ["none?", ["truthy", "failed"]],
  ["any?", ["falsy", "failed"]],
  ["include?", ["falsy", "failed"]],
  ["member?", ["falsy", "failed"]],
  ["value?", ["falsy", "failed"]],
  ["has_value?", ["falsy", "failed"]],
] as const);
const ASKS_FOR_KEY = new Set(["include?", "member?"]);
const ASKS_FOR_VALUE = new Set(["value?", "has_value?"]);

export function quantifies({ name }: Call, candidates: readonly Candidate[]): boolean {
  const isCore = ({ callee: { method } }: Candidate): boolean =>
    method?.owner === "Hash" ? !ASKS_FOR_KEY.has(name) : ["Array", "Set", "Enumerable"].includes(method?.owner ?? "");
  return QUANTIFIERS.has(name) && candidates.length > 0 && candidates.every(isCore);
}

function elementTest(
  checker: Checker,
  { name, receiver, args, block }: Call,
  verdict: BlockNarrowing | undefined,
): Test | undefined {
  const { environment } = checker;
  const [pattern] = args.positional;
  if (ASKS_FOR_KEY.has(name) || ASKS_FOR_VALUE.has(name))
    return pattern?.node instanceof ruby.NilNode ? IS_NIL : undefined;
  // A Hash yields pairs, so only a block that takes them apart tells of its values.
  const parts = alternatives(environment, receiver).some((each) => viewAs(environment, each, "Hash")) ? 2 : 1;
  if (parts === 2 && block?.kind !== "literal") return undefined;
  if (pattern) return pattern.type.kind === "untyped" ? undefined : caseTest(environment, pattern.type);
  if (!block) return TRUTHY;
  if (block.kind === "symbol" || block.kind === "method") return namedBlockTest(checker, block);
  const [passed, failed] = verdict?.passed.length === parts ? [verdict.passed.at(-1), verdict.failed.at(-1)] : [];
  return (
    passed && failed && { passed: typeTest(environment, passed).passed, failed: typeTest(environment, failed).passed }
  );
}

/** Notes what `all?`, `none?` and `any?` will tell of a collection's elements if their result is tested. */
export function noteQuantifier(
  checker: Checker,
  call: Call,
  candidates: readonly Candidate[],
  verdict?: BlockNarrowing,
): void {
  const [result, fate] = QUANTIFIERS.get(call.name) ?? [];
  const { receiverNode } = call;
  if (!fate || !receiverNode || !quantifies(call, candidates) || (call.safe && result === "falsy")) return;
  checker.pendingTests.set(call.node, (truthy, falsy) => {
    const test = elementTest(checker, call, verdict);
    if (test) narrowElements(checker, result === "truthy" ? truthy : falsy, receiverNode, test[fate]);
  });
}

function namedBlockTest(checker: Checker, block: BlockArgument & { readonly kind: "symbol" | "method" }): Test {
  if (block.kind === "symbol" || !block.receiver) return symbolTest(checker, block.name);
  const { truthy, falsy } = verdictsByName(checker, block.receiver, block.name);
  return {
    passed: (member) => claimedPart(checker, member, truthy, 0),
    failed: (member) => claimedPart(checker, member, falsy, 0),
  };
}

/** What `&:name` or `&method(:name)` shows of the values that a method yields to it. */
export function namedBlockVerdict(
  checker: Checker,
  block: BlockArgument & { readonly kind: "symbol" | "method" },
  yielded: Type,
): BlockNarrowing {
  const { passed, failed } = namedBlockTest(checker, block);
  return {
    passed: [filterType(checker.environment, yielded, passed)],
    failed: [filterType(checker.environment, yielded, failed)],
  };
}
