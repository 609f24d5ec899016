import * as ruby from "../../frontend/ruby/nodes.js";
import { BOOL, instance, INTEGER, NIL, optional, STRING, SYMBOL, union, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { applyAnnotations } from "./annotated.js";
import {
  assignTarget,
  checkConditionalWrite,
  checkMultipleWrite,
  checkOperatorWrite,
  checkWrite,
} from "./assignments.js";
import { checkIf, checkUnless } from "../flow/branches.js";
import { checkCall } from "../calls/call.js";
import { runLambda } from "../calls/lambdas.js";
import { checkSuper } from "../calls/super.js";
import { checkYield } from "../calls/yield.js";
import { checkCase } from "../patterns/case.js";
import type { Checker, NodeHandlers } from "../checker.js";
import { conditionValue, testCondition } from "../flow/conditions.js";
import { readConstant, readConstantPath } from "./constants.js";
import { checkDefinition } from "../definitions/methods.js";
import { checkModule } from "../definitions/modules.js";
import { narrowedType } from "../flow/references.js";
import { arrayOf, entriesOf, freshLiteral, hashOf, integerType, rangeType, stringType } from "./literals.js";
import { checkFor, checkJump, checkWhile } from "../flow/loops.js";
import { checkCaseMatch, checkRequiredMatch } from "../patterns/match.js";
import { checkBegin, checkRescueModifier } from "../flow/rescue.js";
import { checkStatements, declaredConstant } from "./statements.js";
import { isNegation } from "../syntax.js";
import { readLocal, sharedVariable } from "./variables.js";
import { readerType } from "../calls/dispatch.js";
import { releaseElements } from "../flow/elements.js";
import { reportEarlyUse } from "./constant-order.js";
import { reportUnassignedReceiver } from "./unset-variables.js";
import { forgetLastMatch, regexpType } from "../regexps/matches.js";
import { softNil } from "../leniency/soft-nil.js";

type Handler<Kind> = (checker: Checker, node: Kind) => Type;
type NodeClass<Kind> = { readonly prototype: Kind };
type Entry = readonly [unknown, Handler<ruby.Node>];

/** The table is keyed by class, so each handler only ever gets its own kinds of node. */
function on<const Classes extends readonly NodeClass<ruby.Node>[]>(
  classes: Classes,
  handler: Handler<Classes[number]["prototype"]>,
): Entry[] {
  return classes.map((kind) => [kind, handler]);
}

/** Checks the parts of a node whose type does not depend on them. */
function always(type: Type): Handler<ruby.Node> {
  return (checker, node) => {
    for (const child of node.compactChildNodes()) checker.typeOf(child);
    return type;
  };
}

function capture(): Type {
  return union([STRING, softNil("last-match")]);
}

const HANDLERS = new Map<unknown, Handler<ruby.Node>>([
  ...on([ruby.ProgramNode], (checker, node) => checker.typeOf(node.statements)),
  ...on([ruby.StatementsNode], (checker, node) => checkStatements(checker, node.body)),
  ...on([ruby.ParenthesesNode], (checker, node) => checker.typeOf(node.body)),
  ...on([ruby.ElseNode, ruby.EmbeddedStatementsNode], (checker, node) => checker.typeOf(node.statements)),
  ...on([ruby.ImplicitNode], (checker, node) => checker.typeOf(node.value)),
  ...on([ruby.ShareableConstantNode], (checker, node) => checker.typeOf(node.write)),
  ...on([ruby.PinnedVariableNode], (checker, node) => checker.typeOf(node.variable)),
  ...on([ruby.PinnedExpressionNode], (checker, node) => checker.typeOf(node.expression)),

  ...on([ruby.NilNode, ruby.AliasMethodNode, ruby.AliasGlobalVariableNode, ruby.UndefNode], () => NIL),
  ...on([ruby.TrueNode], () => freshLiteral({ base: "TrueClass", value: true })),
  ...on([ruby.FalseNode], () => freshLiteral({ base: "FalseClass", value: false })),
  ...on([ruby.SelfNode], (checker, node) => narrowedType(checker, node) ?? checker.body.self),
  ...on([ruby.StringNode], stringType),
  ...on([ruby.SymbolNode], (_, node) => freshLiteral({ base: "Symbol", value: node.unescaped.value })),
  ...on([ruby.IntegerNode], (_, node) => integerType(node)),
  ...on([ruby.FloatNode], () => instance("Float")),
  ...on([ruby.RationalNode], () => instance("Rational")),
  ...on([ruby.ImaginaryNode], () => instance("Complex")),
  ...on([ruby.SourceLineNode], () => INTEGER),
  ...on([ruby.SourceEncodingNode], () => instance("Encoding")),
  ...on(
    [ruby.SourceFileNode, ruby.InterpolatedStringNode, ruby.XStringNode, ruby.InterpolatedXStringNode],
    always(STRING),
  ),
  ...on([ruby.InterpolatedSymbolNode], always(SYMBOL)),
  ...on([ruby.RegularExpressionNode], (_, node) => regexpType(node)),
  ...on([ruby.InterpolatedRegularExpressionNode], always(instance("Regexp"))),
  ...on([ruby.FlipFlopNode, ruby.MatchLastLineNode, ruby.InterpolatedMatchLastLineNode], always(BOOL)),
  ...on([ruby.DefinedNode], () => optional(STRING)),
  ...on([ruby.RangeNode], rangeType),
  ...on([ruby.ArrayNode], (checker, node) => arrayOf(checker, node.elements)),
  ...on([ruby.HashNode, ruby.KeywordHashNode], (checker, node) => hashOf(checker, entriesOf(checker, node.elements))),
  ...on([ruby.LambdaNode], (checker, node) => runLambda(checker, node)),

  ...on([ruby.LocalVariableReadNode], (checker, node) => readLocal(checker, node.name, node.location, node.depth)),
  ...on([ruby.ItLocalVariableReadNode], ({ flow, body }) => flow.locals.get(body.locals.key("it")) ?? UNTYPED),
  ...on([ruby.InstanceVariableReadNode, ruby.ClassVariableReadNode, ruby.GlobalVariableReadNode], (checker, node) =>
    sharedVariable(checker, node).read(),
  ),
  ...on(
    [ruby.NumberedReferenceReadNode, ruby.BackReferenceReadNode],
    (checker, node) => narrowedType(checker, node) ?? capture(),
  ),
  ...on([ruby.ConstantReadNode, ruby.ConstantPathNode], (checker, node) => {
    const declared = declaredConstant(checker, node);
    if (declared) return declared;
    const type = node instanceof ruby.ConstantReadNode ? readConstant(checker, node) : readConstantPath(checker, node);
    reportEarlyUse(checker, node);
    return type;
  }),

  ...on(
    [
      ruby.LocalVariableWriteNode,
      ruby.InstanceVariableWriteNode,
      ruby.ClassVariableWriteNode,
      ruby.GlobalVariableWriteNode,
      ruby.ConstantWriteNode,
      ruby.ConstantPathWriteNode,
    ],
    checkWrite,
  ),
  ...on(
    [
      ruby.LocalVariableOrWriteNode,
      ruby.InstanceVariableOrWriteNode,
      ruby.ClassVariableOrWriteNode,
      ruby.GlobalVariableOrWriteNode,
      ruby.ConstantOrWriteNode,
      ruby.ConstantPathOrWriteNode,
      ruby.CallOrWriteNode,
      ruby.IndexOrWriteNode,
    ],
    (checker, node) => checkConditionalWrite(checker, node, "falsy"),
  ),
  ...on(
    [
      ruby.LocalVariableAndWriteNode,
      ruby.InstanceVariableAndWriteNode,
      ruby.ClassVariableAndWriteNode,
      ruby.GlobalVariableAndWriteNode,
      ruby.ConstantAndWriteNode,
      ruby.ConstantPathAndWriteNode,
      ruby.CallAndWriteNode,
      ruby.IndexAndWriteNode,
    ],
    (checker, node) => checkConditionalWrite(checker, node, "truthy"),
  ),
  ...on(
    [
      ruby.LocalVariableOperatorWriteNode,
      ruby.InstanceVariableOperatorWriteNode,
      ruby.ClassVariableOperatorWriteNode,
      ruby.GlobalVariableOperatorWriteNode,
      ruby.ConstantOperatorWriteNode,
      ruby.ConstantPathOperatorWriteNode,
      ruby.CallOperatorWriteNode,
      ruby.IndexOperatorWriteNode,
    ],
    checkOperatorWrite,
  ),
  ...on([ruby.MultiWriteNode], checkMultipleWrite),
  ...on([ruby.MatchWriteNode], (checker, node) => {
    const type = checker.typeOf(node.call);
    for (const target of node.targets) assignTarget(checker, target, capture());
    return type;
  }),

  ...on([ruby.CallNode], (checker, node) => {
    if (isNegation(node)) return conditionValue(checker, node);
    releaseElements(checker, node);
    const type = checkCall(checker, node);
    reportUnassignedReceiver(checker, node);
    return type;
  }),
  ...on([ruby.SuperNode, ruby.ForwardingSuperNode], checkSuper),
  ...on([ruby.YieldNode], checkYield),

  ...on([ruby.AndNode, ruby.OrNode, ruby.MatchPredicateNode], conditionValue),
  ...on([ruby.IfNode], checkIf),
  ...on([ruby.UnlessNode], checkUnless),
  ...on([ruby.CaseNode], checkCase),
  ...on([ruby.CaseMatchNode], checkCaseMatch),
  ...on([ruby.MatchRequiredNode], checkRequiredMatch),
  ...on([ruby.WhileNode, ruby.UntilNode], checkWhile),
  ...on([ruby.ForNode], checkFor),
  ...on([ruby.BeginNode], checkBegin),
  ...on([ruby.RescueModifierNode], checkRescueModifier),
  ...on([ruby.ReturnNode], (checker, node) => checkJump(checker, node, checker.body.returns)),
  ...on([ruby.BreakNode], (checker, node) => checkJump(checker, node, checker.body.breaks)),
  ...on([ruby.NextNode, ruby.RedoNode], (checker, node) => checkJump(checker, node, checker.body.nexts)),
  ...on([ruby.RetryNode], (checker, node) => checkJump(checker, node, checker.body.retries)),

  ...on([ruby.DefNode], checkDefinition),
  ...on([ruby.ClassNode, ruby.ModuleNode, ruby.SingletonClassNode], checkModule),
]);

const checkParts = always(UNTYPED);

export const NODE_HANDLERS: NodeHandlers = {
  typeOf(checker, node) {
    const type = applyAnnotations(checker, node, (HANDLERS.get(node.constructor) ?? checkParts)(checker, node));
    if (checker.knowsLastMatch) forgetLastMatch(checker, type);
    return type;
  },
  test: testCondition,
  readerType,
  assignParameter: (checker, target, type) => assignTarget(checker, target, type, false),
};
