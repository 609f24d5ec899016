import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { argumentNodes } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import { recordBodyCall } from "../../index/body-calls.js";
import type { Idiom } from "../../index/idioms/idiom.js";
import { constantPath } from "../../index/literal-nodes.js";
import { enterAsMethod } from "../../index/method-blocks.js";
import { expectErrors } from "../expected-errors.js";
import type { Assumption, AssumptionReader, Framework } from "../framework.js";

/** `Minitest::Test`, `ActiveSupport::TestCase`, `ActionDispatch::IntegrationTest`, or a project's own base class. */
const TEST_CLASS = /Test(Case)?$|^(::)?Minitest::Spec$/;
const MAY_HOLD_TESTS = /<\s*[\w:]*(Test|Spec)/;
const CALLED_BY_RUNNER = /^(test_.*|(before_|after_)?(setup|teardown))$/;

/** Nothing uses what a test returns, and `setup` stands in for `initialize`. */
function annotateRunner({ program, ruby: text, annotations }: ParsedFile): void {
  if (!MAY_HOLD_TESTS.test(text)) return;
  walk(program, (node) => {
    if (!(node instanceof ruby.ClassNode) || !TEST_CLASS.test(constantPath(node.superclass) ?? ""))
      return !(node instanceof ruby.DefNode);
    for (const method of node.body instanceof ruby.StatementsNode ? node.body.body : []) {
      if (!(method instanceof ruby.DefNode) || method.receiver || !CALLED_BY_RUNNER.test(method.name)) continue;
      annotations.callbacks.set(method.location.startOffset, {
        initializes: /^(before_|after_)?setup$/.test(method.name),
      });
    }
    return true;
  });
}

function annotate(file: ParsedFile): void {
  annotateRunner(file);
  if (!file.ruby.includes("assert_raise")) return;
  walk(file.program, (node) => {
    if (node instanceof ruby.CallNode && /^assert_raises?$/.test(node.name))
      expectErrors(file, node, argumentNodes(node));
  });
}

/** A block that a test class runs on each of its instances. */
function testBlock(initializes: boolean): Idiom {
  return {
    receiver: "module",
    applies: (_, node, { role }) => role === "module" && !node.receiver && node.block instanceof ruby.BlockNode,
    rewrite: (call) => {
      const { superclass } = call.collector.body(call.table.body);
      if (typeof superclass === "object" && TEST_CLASS.test(superclass.path)) return enterAsMethod(call, initializes);
      return recordBodyCall(call);
    },
  };
}

function about(read: (first: ruby.Node, second: ruby.Node | undefined) => Assumption | undefined): AssumptionReader {
  return (call) => {
    const [first, second] = argumentNodes(call);
    return call.receiver || !first ? undefined : read(first, second);
  };
}

const isTruthy = about((subject) => ({ kind: "truthy", subject }));
const isFalsy = about((subject) => ({ kind: "falsy", subject }));
const isNotNil = about((subject) => ({ kind: "notNil", subject }));
const isKindOf = about((pattern, subject) => subject && { kind: "matches", subject, pattern });
const raises: AssumptionReader = (call) =>
  call.receiver || !call.block ? undefined : { kind: "gives", classes: argumentNodes(call) };

/** Minitest, with the names that Test::Unit and Rails add to it. */
export const MINITEST: Framework = {
  name: "minitest",
  annotate,
  idioms: { test: testBlock(false), setup: testBlock(true), teardown: testBlock(false) },
  assumptions: {
    assert: isTruthy,
    refute: isFalsy,
    assert_not: isFalsy,
    refute_nil: isNotNil,
    assert_not_nil: isNotNil,
    assert_kind_of: isKindOf,
    assert_instance_of: isKindOf,
    assert_raises: raises,
    assert_raise: raises,
  },
};
