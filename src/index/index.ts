import * as ruby from "../frontend/ruby/nodes.js";
import type { ParsedFile } from "../frontend/ruby/parsed-file.js";
import { unwrapped } from "../frontend/ruby/parts.js";
import { childrenOf } from "../frontend/ruby/walk.js";
import type { FileSummary } from "./file-summary.js";
import { collectAnnotations } from "./annotations.js";
import { spreadDeclaringCalls } from "./body-calls.js";
import { blockContext, collectCall, type IdiomTable } from "./calls.js";
import { Collector, type Context, TOP_BODY } from "./collector.js";
import { collectDefinition } from "./definitions.js";
import { collectAliasKeyword } from "./idioms/aliases.js";
import { constantPath } from "./literal-nodes.js";
import { noteMentions } from "./mentions.js";
import { collectConstantWrite, collectModule, collectSingletonClass } from "./modules.js";
import { collectAddition, collectVariableWrite, spreadAssignments, type VariableWrite } from "./variables.js";

type Handler<N> = (collector: Collector, node: N, context: Context, idioms: IdiomTable) => void;
type NodeClass<N> = abstract new (...args: never[]) => N;

function on<N extends ruby.Node>(
  classes: readonly NodeClass<N>[],
  handler: Handler<NoInfer<N>>,
): [unknown, Handler<ruby.Node>][] {
  return classes.map((nodeClass) => [nodeClass, handler as Handler<ruby.Node>]);
}

function visitChildren(collector: Collector, node: ruby.Node, context: Context): void {
  for (const child of childrenOf(node)) collector.visit(child, context);
}

const VARIABLE_WRITES: readonly NodeClass<VariableWrite>[] = [
  ruby.InstanceVariableWriteNode,
  ruby.InstanceVariableOrWriteNode,
  ruby.InstanceVariableAndWriteNode,
  ruby.InstanceVariableOperatorWriteNode,
  ruby.InstanceVariableTargetNode,
  ruby.ClassVariableWriteNode,
  ruby.ClassVariableOrWriteNode,
  ruby.ClassVariableAndWriteNode,
  ruby.ClassVariableOperatorWriteNode,
  ruby.ClassVariableTargetNode,
  ruby.GlobalVariableWriteNode,
  ruby.GlobalVariableOrWriteNode,
  ruby.GlobalVariableAndWriteNode,
  ruby.GlobalVariableOperatorWriteNode,
  ruby.GlobalVariableTargetNode,
];

const BRANCHES: readonly NodeClass<ruby.Node>[] = [
  ruby.IfNode,
  ruby.UnlessNode,
  ruby.CaseNode,
  ruby.CaseMatchNode,
  ruby.AndNode,
  ruby.OrNode,
  ruby.WhileNode,
  ruby.UntilNode,
  ruby.ForNode,
];

/** The commonest nodes that hold nothing, so that we need not ask for their children. */
const LEAVES: readonly NodeClass<ruby.Node>[] = [
  ruby.LocalVariableReadNode,
  ruby.InstanceVariableReadNode,
  ruby.ConstantReadNode,
  ruby.StringNode,
  ruby.SymbolNode,
  ruby.IntegerNode,
  ruby.NilNode,
  ruby.RequiredParameterNode,
];

const HANDLERS: ReadonlyMap<unknown, Handler<ruby.Node>> = new Map([
  ...on(LEAVES, () => {}),
  ...on([ruby.StatementsNode], (collector, node, context) => {
    for (const statement of node.body) collector.visit(statement, context);
  }),
  ...on([ruby.CallNode], collectCall),
  ...on([ruby.DefNode], collectDefinition),
  ...on<ruby.ClassNode | ruby.ModuleNode>([ruby.ClassNode, ruby.ModuleNode], collectModule),
  ...on([ruby.SingletonClassNode], collectSingletonClass),
  ...on<ruby.AliasMethodNode | ruby.AliasGlobalVariableNode | ruby.UndefNode>(
    [ruby.AliasMethodNode, ruby.AliasGlobalVariableNode, ruby.UndefNode],
    collectAliasKeyword,
  ),
  ...on<VariableWrite | ruby.ConstantPathTargetNode>(
    [ruby.ConstantWriteNode, ruby.ConstantOrWriteNode, ruby.ConstantTargetNode, ruby.ConstantPathTargetNode],
    (collector, node, context) => collectConstantWrite(collector, node, node, context),
  ),
  ...on<ruby.ConstantPathWriteNode | ruby.ConstantPathOrWriteNode>(
    [ruby.ConstantPathWriteNode, ruby.ConstantPathOrWriteNode],
    (collector, node, context) => collectConstantWrite(collector, node, node.target, context),
  ),
  ...on(VARIABLE_WRITES, (collector, node, context) => {
    collectVariableWrite(collector, node, context);
    visitChildren(collector, node, context);
  }),
  ...on<ruby.IndexOrWriteNode | ruby.IndexOperatorWriteNode | ruby.IndexTargetNode>(
    [ruby.IndexOrWriteNode, ruby.IndexOperatorWriteNode, ruby.IndexTargetNode],
    (collector, node, context) => {
      collectAddition(collector, node, context);
      visitChildren(collector, node, context);
    },
  ),
  ...on(BRANCHES, (collector, node, context) => {
    visitChildren(collector, node, context.conditional ? context : { ...context, conditional: true });
  }),
  ...on<ruby.BeginNode | ruby.RescueModifierNode>(
    [ruby.BeginNode, ruby.RescueModifierNode],
    (collector, node, context) => {
      const rescues = node instanceof ruby.RescueModifierNode || node.rescueClause !== null;
      visitChildren(collector, node, rescues ? { ...context, conditional: true, rescued: true } : context);
    },
  ),
  ...on<ruby.Node>([ruby.YieldNode, ruby.SuperNode, ruby.ForwardingSuperNode], (collector, node, context) => {
    if (context.definition) context.definition.usesBlock = true;
    visitChildren(collector, node, context);
  }),
  ...on([ruby.DefinedNode], (collector, node, context) => {
    const outermost = constantPath(unwrapped(node.value))?.match(/\w+/)?.[0];
    if (outermost !== undefined) collector.probedConstants.add(outermost);
    visitChildren(collector, node, context);
  }),
  ...on([ruby.LambdaNode], (collector, node, context) => {
    visitChildren(collector, node, blockContext(undefined, context));
  }),
]);

/** Everything that one file declares. The result holds no node, so the tree can be dropped. */
export function summarize(file: ParsedFile, idioms: IdiomTable): FileSummary {
  const collector = new Collector(file);
  const top: Context = {
    role: "top",
    table: { body: TOP_BODY, side: "instance" },
    lexicalBody: TOP_BODY,
    region: undefined,
    definition: undefined,
    hook: undefined,
    section: { mode: "private" },
    conditional: false,
    rescued: false,
    symbols: [],
  };
  const mentions = new Set<string>();
  // A stack of our own, because a chain of calls or branches may be thousands of nodes deep.
  const pending: Collector["scheduled"] = [{ node: file.program, context: top }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    noteMentions(mentions, next.node, next.context);
    (HANDLERS.get(next.node.constructor) ?? visitChildren)(collector, next.node, next.context, idioms);
    for (let child = collector.scheduled.pop(); child; child = collector.scheduled.pop()) pending.push(child);
  }
  collectAnnotations(collector, top.symbols);
  spreadAssignments(collector);
  spreadDeclaringCalls(collector);
  const { bodies, globals, requires, hasComputedRequire, regions, typeUses } = collector;
  return {
    path: file.path,
    bodies,
    globals,
    uses: file.annotations.uses,
    foreignVariables: [...collector.foreignVariables],
    extendedConstants: [...collector.extendedConstants],
    probedConstants: [...collector.probedConstants],
    mentions: [...mentions].sort(),
    requires,
    hasComputedRequire,
    regions,
    typeUses,
    symbols: top.symbols,
  };
}
