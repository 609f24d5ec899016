import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Insertion } from "../emit/index.js";
import type { Assertion } from "../frontend/ruby/annotations.js";
import * as ruby from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { childrenOf, endOf } from "../frontend/ruby/walk.js";
import { type BodyInfo, type Environment, TOP_SCOPE } from "../resolve/environment.js";
import { unknownNameIn } from "../resolve/unresolved-type-name.js";
import { printTypeSyntax } from "../signatures/print.js";
import { doubtfulUnionFault } from "./doubtful-unions.js";
import { FreshNames } from "./ruby-text.js";
import { ShapeFinder, unknownName, Untestable } from "./shapes-of-types.js";
import { writeNilTest, writeTest } from "./write-test.js";

// The part of building that needs resolved types: the tests of checked assertions, and refusing an ambiguous bar.

export type BodyFinder = (node: ruby.Node) => BodyInfo | undefined;

export interface CompletedOutput {
  readonly insertions: readonly Insertion[];
  /** All are fatal: with one, the file has no output. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Whether the file's output depends on what other files declare. */
export function needsTypes({ annotations }: ParsedFile): boolean {
  return annotations.doubtfulUnions.size > 0 || [...annotations.assertions.values()].some(({ checked }) => checked);
}

/** `bodyOf` tells where a method or module stands, for a file that the environment does not hold yet. */
export function completeOutput(
  file: ParsedFile,
  environment: Environment,
  bodyOf: BodyFinder = ({ location }) => environment.bodyAt({ file: file.path, offset: location.startOffset }),
): CompletedOutput {
  const { assertions, doubtfulUnions } = file.annotations;
  const insertions: Insertion[] = [];
  const diagnostics: Diagnostic[] = [];
  const words = new Set(file.ruby.match(/\b[a-z]+\d*\b/g));
  const pending = new Map([...assertions].filter(([, { checked }]) => checked));
  const unions = new Map(doubtfulUnions);
  const refuse = (end: number, { start }: Assertion, message: string): void => {
    const span = file.spanOf({ startOffset: start, length: end - start });
    const note = file.expansionNoteAt(start);
    diagnostics.push({ file: file.path, span, code: "untestable", message, ...(note && { notes: [note] }) });
  };

  for (const { node, body } of nodesInBodies(file, bodyOf)) {
    const { startOffset } = node.location;
    const members = unions.get(startOffset);
    if (members && unions.delete(startOffset))
      diagnostics.push(...doubtfulUnionFault(file, environment, members, body()));
    const end = endOf(node.location);
    const assertion = node instanceof ruby.ParenthesesNode ? pending.get(end) : undefined;
    if (assertion?.start !== startOffset) continue;
    pending.delete(end);
    try {
      const test = testOf(assertion, environment, body(), new FreshNames(words));
      const [opening, closing] = isOneArgument(node) ? ["(", ")"] : ["((", "))"];
      if (test)
        insertions.push({ at: startOffset + 1, text: `${test}.call${opening}` }, { at: end - 1, text: closing });
    } catch (error) {
      if (!(error instanceof Untestable) || !assertion.type) throw error;
      refuse(end, assertion, `\`${printTypeSyntax(assertion.type)}\` cannot be tested: ${error.message}`);
    }
  }
  for (const [end, assertion] of pending)
    refuse(
      end,
      assertion,
      "Ruby reads these parentheses as part of the code before them. Put a second pair around the assertion",
    );
  return { insertions, diagnostics };
}

function testOf(
  { type }: Assertion,
  environment: Environment,
  body: BodyInfo | undefined,
  names: FreshNames,
): string | undefined {
  if (!type) return writeNilTest(names);
  const scope = body?.scope ?? TOP_SCOPE;
  const unknown = unknownNameIn(type, (part) => environment.resolveType(part, scope));
  if (unknown !== undefined) throw unknownName(unknown);
  return writeTest(new ShapeFinder(environment, body).expected(environment.resolveType(type, scope)), names);
}

const ARGUMENTS = [
  ...[ruby.LocalVariableReadNode, ruby.InstanceVariableReadNode, ruby.ItLocalVariableReadNode, ruby.ConstantReadNode],
  ...[ruby.ArrayNode, ruby.HashNode, ruby.ParenthesesNode],
];

/** Whether what the parentheses hold can be an argument as it stands, unlike `a; b`, `a if b` or `fetch a, b`. */
function isOneArgument(node: ruby.Node): boolean {
  const [only, second] =
    node instanceof ruby.ParenthesesNode && node.body instanceof ruby.StatementsNode ? node.body.body : [];
  if (!only || second || /;|^\(\s*not\b/.test(node.location.slice())) return false;
  if (!(only instanceof ruby.CallNode)) return ARGUMENTS.some((kind) => only instanceof kind);
  let call: ruby.Node | null = only;
  for (; call instanceof ruby.CallNode; call = call.receiver) {
    if (!call.openingLoc && (call.arguments_ || call.block instanceof ruby.BlockArgumentNode)) return false;
  }
  return true;
}

/** Every node, with a way to get the innermost method or module around it. */
function* nodesInBodies(
  file: ParsedFile,
  bodyOf: BodyFinder,
): Generator<{ node: ruby.Node; body: () => BodyInfo | undefined }> {
  const pending: { node: ruby.Node; body: () => BodyInfo | undefined }[] = [
    { node: file.program, body: () => undefined },
  ];
  for (let item = pending.pop(); item; item = pending.pop()) {
    yield item;
    const { node, body: outer } = item;
    const opens = [ruby.DefNode, ruby.ClassNode, ruby.ModuleNode, ruby.SingletonClassNode, ruby.BlockNode].some(
      (kind) => node instanceof kind,
    );
    const inner = opens ? (): BodyInfo | undefined => bodyOf(node) ?? outer() : outer;
    for (const child of childrenOf(node).reverse())
      pending.push({ node: child, body: node instanceof ruby.ClassNode && child === node.superclass ? outer : inner });
  }
}
