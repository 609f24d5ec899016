import * as ruby from "../../frontend/ruby/nodes.js";
import { parameterNodes } from "../../frontend/ruby/parameters.js";
import { instance, union, UNKNOWN_SIGNATURE, UNTYPED } from "../../types/construct.js";
import { hasUntypedPart } from "../../types/substitute.js";
import type { Parameter, Signature, Type } from "../../types/type.js";
import type { Body, Checker } from "../checker.js";
import { expectEdges } from "../expressions/expectations.js";
import { isSubtype } from "../relations/subtype.js";
import { runClosure } from "./closures.js";
import type { BlockNarrowing } from "./selection.js";

function signatureTaking(types: readonly Type[]): Signature {
  return { ...UNKNOWN_SIGNATURE, anyArguments: false, parameters: types.map((type) => ({ kind: "required", type })) };
}

/** A lambda, or with `isProc` a proc. */
export function runLambda(
  checker: Checker,
  node: ruby.LambdaNode | ruby.BlockNode,
  wanted = checker.hints.get(node),
  isProc = false,
): Type {
  const expected = wanted?.kind === "proc" ? wanted.signature : undefined;
  const calledWith = expected ?? UNKNOWN_SIGNATURE;
  // Outside a method, a closure is mostly a callback for something that runs it on another object.
  const isInMethod = checker.body.root instanceof ruby.DefNode || checker.body.root instanceof ruby.ProgramNode;
  const context: Partial<Body> = expected?.selfType
    ? { self: expected.selfType, selfIsCertain: true }
    : {
        selfIsCertain: checker.body.selfIsCertain && (expected !== undefined || (isInMethod && !wanted)),
      };
  const { result, edges } = runClosure(checker, node, {
    calledWith: () => [calledWith],
    context,
    timing: "later",
    isLambda: !isProc,
  });
  if (expected) {
    expectEdges(checker, edges, node.location, {
      type: expected.returns,
      code: "return-type",
      lead: `this ${isProc ? "proc" : "lambda"} must return`,
      notes: [],
    });
  }
  const parameters = parametersOf(checker, node);
  const promised = expected?.returns ?? UNTYPED;
  const isOpen = hasUntypedPart(promised) && isSubtype(checker.environment, result, promised);
  const returns = isOpen && result.kind !== "bot" ? result : promised;
  const loose = isProc ? asProcTakes(parameters) : undefined;
  return {
    kind: "proc",
    signature: { typeParameters: [], parameters: loose ?? parameters, anyArguments: isProc && !loose, returns },
    lambda: !isProc,
  };
}

/** The lambda that `when .method` builds to. Gives what it shows of the subject. */
export function runSubjectCall(checker: Checker, node: ruby.LambdaNode, subject: Type): BlockNarrowing | undefined {
  const calledWith = (): Signature[] => [signatureTaking([subject])];
  return runClosure(checker, node, { calledWith, context: {}, timing: "likely", isLambda: true, isTest: true }).verdict;
}

/** A proc takes any number of arguments, and spreads a lone array. Nothing if no parameter has a type to hold them to. */
function asProcTakes(parameters: readonly Parameter[]): Parameter[] | undefined {
  const isPlain = parameters.every(({ kind }) => kind === "required");
  if (!isPlain || parameters.every(({ type }) => type.kind === "untyped")) return undefined;
  const optionals = parameters.map((each, index): Parameter => {
    const spreads = index === 0 && parameters.length > 1;
    return { ...each, kind: "optional", type: spreads ? union([each.type, instance("Array", [UNTYPED])]) : each.type };
  });
  return [...optionals, { kind: "rest", type: UNTYPED }];
}

function parametersOf(checker: Checker, { parameters: list }: ruby.LambdaNode | ruby.BlockNode): Parameter[] {
  if (list instanceof ruby.ItParametersNode || list instanceof ruby.NumberedParametersNode) {
    const length = list instanceof ruby.ItParametersNode ? 1 : list.maximum;
    return Array.from({ length }, () => ({ kind: "required", type: UNTYPED }));
  }
  if (!(list instanceof ruby.BlockParametersNode)) return [];
  return parameterNodes(list.parameters).map(({ node, kind, name }) => {
    const annotation = checker.file.annotations.blockParameters.get(node.location.startOffset);
    return { kind, name, type: annotation ? checker.resolve(annotation) : UNTYPED };
  });
}
