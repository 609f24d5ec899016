import type { BodyInfo } from "../../resolve/environment.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import { SYMBOL, UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import { isGeneric, mapSignature } from "../../types/substitute.js";
import type { Block, Signature, Type } from "../../types/type.js";
import { rerunClosure } from "../calls/closures.js";
import { extendLocal } from "../calls/extension.js";
import type { Checker, FlowEdge } from "../checker.js";
import { type Expectation, expectEdges, hint } from "../expressions/expectations.js";
import { LocalScope } from "../flow/local-scope.js";
import { checkGuards } from "../guards/declarations.js";
import { declaredHere } from "../messages.js";
import { receiverReplacer } from "../relations/members.js";
import { isResultIgnored } from "../syntax.js";
import { checkBounds } from "./bounds.js";
import { checkOverride } from "./conformance.js";
import { reportHiddenMethods } from "./hidden-methods.js";
import { checkImplementation } from "./implementation.js";
import { reportMissingAnnotations } from "./missing-annotations.js";
import { bindParameters } from "./parameters.js";
import { checkConversionResult, checkSelfResult } from "./results.js";
import { selfOf } from "./self.js";

/** Runs `check` inside a `def`, with its parameters bound. It is given the signatures that the body must keep. */
export function insideMethod<Result>(
  checker: Checker,
  node: ruby.DefNode,
  check: (signatures: readonly Signature[], returns: FlowEdge[]) => Result,
): Result {
  const { environment } = checker;
  const info = environment.bodyAt({ file: checker.file.path, offset: node.location.startOffset });
  const self = info ? selfOf(environment, info) : UNTYPED;
  const written =
    info?.implementation && !info.hasSignature
      ? [info.implementation]
      : (info?.method?.overloads ?? [UNKNOWN_SIGNATURE]);
  const signatures = written.map((each) =>
    isGeneric(each) ? mapSignature(each, receiverReplacer(environment, self)) : each,
  );
  const locals = new LocalScope(node.locals);
  const blockName = node.parameters?.block instanceof ruby.BlockParameterNode ? node.parameters.block.name : null;
  const block = blockOf(signatures);
  const returns: FlowEdge[] = [];
  const blockKey = locals.key(blockName ?? "&");
  return checker.inside({ node, self, info, locals, block, blockKey, returns }, () => {
    bindParameters(checker, node, { signatures, block });
    checker.recorder?.pass(node.location.startOffset, checker.body, checker.flow);
    return check(signatures, returns);
  });
}

function blockOf(signatures: readonly Signature[]): Block | undefined {
  const blocks = signatures.map(({ block }) => block).filter((block) => block !== undefined);
  const [first] = blocks;
  const required = blocks.length === signatures.length && blocks.every((block) => block.required);
  return first && { required, signature: blocks.length === 1 ? first.signature : UNKNOWN_SIGNATURE };
}

export function checkDefinition(checker: Checker, node: ruby.DefNode): Type {
  if (node.receiver) {
    checker.typeOf(node.receiver);
    extendLocal(checker, node.receiver);
  }
  if (!checker.isReporting) return SYMBOL;
  insideMethod(checker, node, (signatures, returns) => {
    const { info } = checker.body;
    checkGuards(checker, node);
    const annotation = checker.file.annotations.methods.get(node.location.startOffset);
    const expectation = info && returnExpectation(checker, node, info, signatures);
    if (expectation) hint(checker, node.body, expectation.type);
    const isChecked = !expectation && info?.method?.inferFrom?.kind === "body" && checker.canSkipBody(node);
    const edges = annotation?.abstract || isChecked ? [] : [checker.follow(checker.flow, node.body), ...returns];
    rerunReturned(checker, edges);
    if (expectation && !isStub(node, info)) expectEdges(checker, edges, node.nameLoc, expectation);
    if (!info) return;
    if (expectation) checkSelfResult(checker, node, edges, expectation.type);
    checkConversionResult(checker, node, edges);
    checkOverride(checker, node, info);
    reportHiddenMethods(checker, node, info);
    checkImplementation(checker, node, info);
    for (const type of annotation ? [...annotation.parameters.values(), annotation.returns] : [])
      checkBounds(checker, type);
    if (checker.recorder ?? checker.isAtLeast("strict")) reportMissingAnnotations(checker, node, info);
  });
  return SYMBOL;
}

/** A lambda that a method returns runs with the locals as the method left them. */
export function rerunReturned(checker: Checker, edges: readonly FlowEdge[]): void {
  if (checker.closuresInLocals.size === 0) return;
  for (const { flow, node } of edges) {
    const last = node instanceof ruby.StatementsNode ? node.body.at(-1) : node;
    if (!(last instanceof ruby.LocalVariableReadNode) || flow.reach !== "live") continue;
    checker.flow = flow.copy();
    rerunClosure(checker, last, "repeated");
  }
}

/** An empty method with a signature elsewhere is there to be overridden, or is defined in C. */
function isStub(node: ruby.DefNode, info: BodyInfo | undefined): boolean {
  return node.body === null && info?.hasSignature === true;
}

function returnExpectation(
  checker: Checker,
  node: ruby.DefNode,
  info: BodyInfo,
  signatures: readonly Signature[],
): Expectation | undefined {
  if (!info.method || isResultIgnored(node)) return undefined;
  const type = checker.join(signatures.map(({ returns }) => returns));
  if (type.kind === "untyped" || type.kind === "void") return undefined;
  const written = checker.file.annotations.methods.get(node.location.startOffset)?.returns;
  const place = written ? checker.placeOf(written.span) : info.method.place;
  return {
    type,
    code: "return-type",
    lead: `\`${node.name}\` must return`,
    notes: declaredHere("its return type", { place }),
  };
}
