import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import { recordBodyCall } from "../../index/body-calls.js";
import { type Context, methodEntry } from "../../index/collector.js";
import type { Idiom, IdiomCall, Idioms } from "../../index/idioms/idiom.js";
import { givenName } from "../../index/literal-nodes.js";
import { enterAsMethod } from "../../index/method-blocks.js";
import { expectErrors } from "../expected-errors.js";
import type { AssumptionReader, Framework } from "../framework.js";
import { GROUP_IDIOM, isGroup, outerGroup } from "./groups.js";
import { allowStubbedConstants } from "./stubbed-constants.js";

const GROUPS = "describe context feature fdescribe fcontext xdescribe xcontext".split(" ");
const EXAMPLES = "it specify example scenario fit xit xspecify after around".split(" ");

function inGroup(rewrite: (call: IdiomCall) => Context | undefined): Idiom {
  return {
    receiver: "module",
    applies: (_, node, { role }) => role === "module" && !node.receiver && node.block instanceof ruby.BlockNode,
    rewrite: (call) => (isGroup(call.collector, call.table.body) ? rewrite(call) : recordBodyCall(call)),
  };
}

/** `let(:user) { ... }` reads a variable that only its block assigns. No Ruby code can name that variable. */
function declareMemo(call: IdiomCall): Context | undefined {
  const { collector, context, node, table, args } = call;
  const inside = enterAsMethod(call);
  if (!inside || !node.block) return inside;
  const given = givenName(collector, args[0]);
  const own = {
    name: "subject",
    span: collector.file.spanOf(node.messageLoc ?? node.location),
    offset: node.location.startOffset,
  };
  const write = collector.writeAt(node.block, inside);
  for (const each of [...(given ? [given] : []), ...(node.name.startsWith("subject") ? [own] : [])]) {
    const variableOf = (body: number): string => `${each.name} of group ${body}`;
    collector.addMethod(table, {
      kind: "reader",
      ...methodEntry(each, table, context),
      variable: variableOf(table.body),
    });
    // The hooks and memos of an outer group also run with this value.
    for (let body: number | undefined = table.body; body !== undefined; body = outerGroup(collector, body)) {
      const variable = {
        name: variableOf(body),
        span: each.span,
        side: table.side,
        write,
        inInitialize: true,
        inCallback: true,
      };
      collector.body(table.body).variables.push(variable);
    }
  }
  return inside;
}

function idiomsNamed(names: readonly string[], idiom: Idiom): Idioms {
  return Object.fromEntries(names.map((name) => [name, idiom]));
}

/** `expect(value).to be_a(String)` and the like end the example unless they hold. */
function expectation(isNegated: boolean): AssumptionReader {
  return (call) => {
    const { receiver } = call;
    const [subject] = receiver instanceof ruby.CallNode && receiver.name === "expect" ? argumentNodes(receiver) : [];
    const [matcher] = argumentNodes(call);
    if (!subject || !(matcher instanceof ruby.CallNode) || matcher.receiver) return undefined;
    const [pattern] = argumentNodes(matcher);
    if (isNegated) return /^be_(nil|blank)$/.test(matcher.name) ? { kind: "notNil", subject } : undefined;
    if (pattern)
      return /^be_(an?|(a_)?kind_of|(an_)?instance_of)$/.test(matcher.name)
        ? { kind: "matches", subject, pattern }
        : undefined;
    return /^be(_truthy|_present)?$/.test(matcher.name) ? { kind: "truthy", subject } : undefined;
  };
}

/** `expect { ... }.to raise_error(ArgumentError)`. */
function allowExpectedErrors(file: ParsedFile): void {
  if (!/raise_e(rror|xception)/.test(file.ruby)) return;
  walk(file.program, (node) => {
    if (!(node instanceof ruby.CallNode) || node.name !== "to" || !(node.receiver instanceof ruby.CallNode)) return;
    const [matcher] = argumentNodes(node);
    if (matcher instanceof ruby.CallNode && /^raise_e(rror|xception)$/.test(matcher.name))
      expectErrors(file, node.receiver, argumentNodes(matcher));
  });
}

/** RSpec, and Minitest's specs, which are written the same way. */
export const RSPEC: Framework = {
  name: "rspec",
  annotate: (file) => {
    allowExpectedErrors(file);
    allowStubbedConstants(file);
  },
  idioms: {
    ...idiomsNamed(GROUPS, GROUP_IDIOM),
    ...idiomsNamed(EXAMPLES, inGroup(enterAsMethod)),
    ...idiomsNamed(["let", "let!", "subject", "subject!"], inGroup(declareMemo)),
    before: inGroup((call) => enterAsMethod(call, true)),
  },
  assumptions: { to: expectation(false), not_to: expectation(true), to_not: expectation(true) },
};
