import * as ruby from "../../frontend/ruby/nodes.js";
import { argumentNodes, unwrapped } from "../../frontend/ruby/parts.js";
import { BOT, NIL } from "../../types/construct.js";
import type { Type } from "../../types/type.js";
import { assignTarget } from "../expressions/assignments.js";
import type { Checker, FlowEdge } from "../checker.js";
import { spreadElement } from "../expressions/destructuring.js";
import { untilStable } from "./fixpoint.js";
import type { Flow } from "./flow.js";
import { arrayOf } from "../expressions/literals.js";

interface Lap {
  readonly back: Flow;
  readonly breaks: readonly FlowEdge[];
}

function runLap(checker: Checker, statements: ruby.Node | null): Lap {
  const breaks: FlowEdge[] = [];
  const nexts: FlowEdge[] = [];
  checker.within({ breaks, nexts }, () => checker.typeOf(statements));
  return { back: checker.merge([checker.flow, ...nexts.map((edge) => edge.flow)]), breaks };
}

export function checkWhile(checker: Checker, node: ruby.WhileNode | ruby.UntilNode): Type {
  const isWhile = node instanceof ruby.WhileNode;
  const isEndless = unwrapped(node.predicate) instanceof (isWhile ? ruby.TrueNode : ruby.FalseNode);
  let exits: FlowEdge[] = [];
  const decide = (): void => {
    const { truthy, falsy } = checker.test(node.predicate);
    exits = isEndless ? [] : [{ flow: isWhile ? falsy : truthy, type: NIL }];
    checker.flow = isWhile ? truthy : falsy;
  };
  let lap: Lap | undefined;
  untilStable(checker, node, () => {
    if (!node.isBeginModifier()) decide();
    lap = runLap(checker, node.statements);
    checker.flow = lap.back.copy();
    if (node.isBeginModifier()) decide();
    return { back: checker.flow };
  });
  for (const { flow } of exits) if (lap) flow.adoptLocals(checker.environment, lap.back);
  return checker.meet([...exits, ...(lap?.breaks ?? [])]);
}

export function checkFor(checker: Checker, node: ruby.ForNode): Type {
  const collection = checker.typeOf(node.collection);
  let lap: Lap | undefined;
  const top = untilStable(checker, node, () => {
    assignTarget(checker, node.index, spreadElement(checker, collection), false);
    return (lap = runLap(checker, node.statements));
  });
  if (lap) top.adoptLocals(checker.environment, lap.back);
  return checker.meet([{ flow: top, type: collection }, ...(lap?.breaks ?? [])]);
}

type Jump = ruby.ReturnNode | ruby.BreakNode | ruby.NextNode | ruby.RetryNode | ruby.RedoNode;

/** `return`, `break`, `next`, `retry` and `redo`: control leaves for `destination`. */
export function checkJump(checker: Checker, jump: Jump, destination: FlowEdge[] | undefined): Type {
  const values = "arguments_" in jump ? argumentNodes(jump) : [];
  const [first] = values;
  const node = values.length === 1 && !(first instanceof ruby.SplatNode) ? first : undefined;
  const type = node ? checker.typeOf(node) : first ? arrayOf(checker, values) : NIL;
  destination?.push({ flow: checker.flow.copy(), type, node, jump });
  checker.flow.reach = "exited";
  return BOT;
}
