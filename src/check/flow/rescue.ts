import * as ruby from "../../frontend/ruby/nodes.js";
import { IMPLICIT_NIL, instance, NIL, UNTYPED } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { assignTarget } from "../expressions/assignments.js";
import type { Checker, FlowEdge } from "../checker.js";
import { spreadElement } from "../expressions/destructuring.js";
import { alternatives } from "../relations/alternatives.js";
import { untilStable } from "./fixpoint.js";
import type { Flow } from "./flow.js";
import { type LocalReference, mentions, variableKey } from "./keys.js";
import { reassign } from "./references.js";
import { inherits, instanceOf, withoutSelfVariable } from "../relations/shape.js";
import { softenNil } from "../relations/widen.js";
import { checkStatements } from "../expressions/statements.js";
import { keyOf } from "../../types/key.js";
import { allows } from "../leniency/table.js";

interface Attempt<Result> {
  readonly result: Result;
  /** The state in which an exception, raised at any point, finds things. */
  readonly interrupted: Flow;
}

const PLAIN_VALUES = [
  ruby.IntegerNode,
  ruby.FloatNode,
  ruby.StringNode,
  ruby.SymbolNode,
  ruby.TrueNode,
  ruby.FalseNode,
  ruby.NilNode,
  ruby.LocalVariableReadNode,
  ruby.InstanceVariableReadNode,
  ruby.SelfNode,
  ruby.LambdaNode,
  // An unknown constant is reported by itself.
  ruby.ConstantReadNode,
  ruby.ConstantPathNode,
];
const PLAIN_WRITES = [
  ruby.LocalVariableWriteNode,
  ruby.LocalVariableOrWriteNode,
  ruby.InstanceVariableWriteNode,
  ruby.InstanceVariableOrWriteNode,
];

function cannotRaise(node: ruby.Node): boolean {
  if (node instanceof ruby.ArrayNode || node instanceof ruby.HashNode) return node.elements.every(cannotRaise);
  if (node instanceof ruby.MultiWriteNode)
    return node.lefts.every((each) => each instanceof ruby.LocalVariableTargetNode) && cannotRaise(node.value);
  if (node instanceof ruby.AssocNode) return cannotRaise(node.key) && cannotRaise(node.value);
  if (PLAIN_WRITES.some((kind) => node instanceof kind))
    return cannotRaise((node as ruby.LocalVariableWriteNode).value);
  return PLAIN_VALUES.some((kind) => node instanceof kind);
}

/** The state at the first statement that can raise: `attempts ||= 0` has run by then. */
function afterPlainStart(checker: Checker, statements: ruby.StatementsNode | null): Flow {
  const { flow } = checker;
  const body = statements?.body ?? [];
  const risky = body.findIndex((statement) => !cannotRaise(statement));
  if (risky <= 0) return flow.copy();
  const rewind = checker.checkpoint();
  checker.flow = flow.copy();
  checker.within({ assigned: undefined }, () => checkStatements(checker, body.slice(0, risky)));
  rewind();
  const start = checker.flow;
  checker.flow = flow;
  return start;
}

function attempt<Result>(checker: Checker, statements: ruby.StatementsNode | null, run: () => Result): Attempt<Result> {
  const interrupted = afterPlainStart(checker, statements);
  const assigned: [LocalReference, Type][] = [];
  const result = checker.within({ assigned }, run);
  const byLocal = new Map<LocalReference, Type>();
  for (const [key, type] of assigned) byLocal.set(key, checker.join([byLocal.get(key) ?? type, type]));
  for (const [key, type] of byLocal) {
    const held = interrupted.locals.get(key);
    const before = allows("assigned-before-raise") ? softenNil(held ?? IMPLICIT_NIL) : (held ?? NIL);
    interrupted.locals.set(key, checker.join([before, type]));
    interrupted.forget((other) => mentions(other, key));
    checker.body.assigned?.push([key, type]);
  }
  const after = checker.flow.narrowed;
  interrupted.forget((key, type) => {
    const last = after.get(key);
    return !last || keyOf(last) !== keyOf(type);
  });
  return { result, interrupted };
}

export function checkBegin(checker: Checker, node: ruby.BeginNode): Type {
  const run = (): Type => (node.rescueClause ? checkRescued(checker, node) : checker.typeOf(node.statements));
  if (!node.ensureClause) return run();
  const { nexts = [], breaks = [] } = checker.body;
  const [earlierNexts, earlierBreaks] = [nexts.length, breaks.length];
  const { result, interrupted } = attempt(checker, node.statements, run);
  const jumps = [...nexts.slice(earlierNexts), ...breaks.slice(earlierBreaks)];
  const finished = checker.flow;
  const start = checker.merge([finished, interrupted]);
  const { flow: end } = checker.follow(start.copy(), node.ensureClause.statements);
  // The clause is checked for every way in, and what it assigns holds for each way on.
  end.locals.forEachDifference(start.locals, (key, type) => {
    if (type) for (const flow of [finished, ...jumps.map((edge) => edge.flow)]) flow.locals.set(key, type);
  });
  finished.forget((key) => end.narrowed.get(key) !== start.narrowed.get(key));
  if (end.reach === "exited") finished.reach = "exited";
  checker.flow = finished;
  return result;
}

function checkRescued(checker: Checker, node: ruby.BeginNode): Type {
  let edges: FlowEdge[] = [];
  untilStable(checker, node, () => {
    const { result, interrupted } = attempt(checker, node.statements, () =>
      checker.follow(checker.flow, node.statements),
    );
    edges = [node.elseClause ? checker.follow(result.flow, node.elseClause) : result];
    const retries: FlowEdge[] = [];
    for (let clause = node.rescueClause; clause; clause = clause.subsequent) {
      checker.flow = interrupted.copy();
      const rescued = rescuedType(checker, clause);
      assignTarget(checker, clause.reference, rescued);
      reassign(checker, variableKey("$!"), rescued);
      const { statements } = clause;
      edges.push(checker.within({ retries }, () => checker.follow(checker.flow, statements)));
    }
    return { back: checker.merge(retries.map((edge) => edge.flow)) };
  });
  return checker.meet(edges);
}

function rescuedType(checker: Checker, { exceptions }: ruby.RescueNode): Type {
  const { environment } = checker;
  if (exceptions.length === 0) return instance("StandardError");
  const classes = exceptions.flatMap((node) =>
    alternatives(
      environment,
      node instanceof ruby.SplatNode ? spreadElement(checker, checker.typeOf(node.expression)) : checker.typeOf(node),
    ),
  );
  return checker.join(
    classes.map((each) => {
      const rescued = withoutSelfVariable(each);
      const isException = rescued.kind === "singleton" && inherits(environment, rescued.name, "Exception");
      return isException ? instanceOf(environment, rescued) : UNTYPED;
    }),
  );
}

export function checkRescueModifier(checker: Checker, node: ruby.RescueModifierNode): Type {
  const { result, interrupted } = attempt(checker, null, () => checker.follow(checker.flow, node.expression));
  return checker.meet([result, checker.follow(interrupted, node.rescueExpression)]);
}
