import type { CallFact, Facts, NameFact } from "../../check/facts.js";
import { methodLabel } from "../../check/messages.js";
import { shapeOf } from "../../check/relations/shape.js";
import * as ruby from "../../frontend/ruby/nodes.js";
import type { ParsedFile } from "../../frontend/ruby/parsed-file.js";
import { unwrapped } from "../../frontend/ruby/parts.js";
import { walk } from "../../frontend/ruby/walk.js";
import { constantPath } from "../../index/literal-nodes.js";
import type { Environment } from "../../resolve/environment.js";
import type { Place } from "../../source/span.js";
import { membersOf } from "../../types/construct.js";
import { type Cause, CAUSES, openModule, unknownConstant, untypedResult } from "./causes.js";

export interface FileCalls {
  readonly found: number;
  readonly unknown: readonly { readonly cause: Cause; readonly place: Place }[];
}

/** An untyped value is traced back through no more steps than this. */
const MAX_STEPS = 30;

/** Tells of each call in a file whether its method was found, and traces the others back to their causes. */
export class CallSurvey {
  /** All by where their names start. */
  private readonly calls = new Map<number, CallFact>();
  private readonly names = new Map<number, NameFact>();
  private readonly nodes = new Map<number, ruby.CallNode>();
  /** What gives each local its first value: an expression, a `def`, or the call whose block it is a parameter of. */
  private readonly origins = new Map<number, ruby.Node>();

  constructor(
    private readonly file: ParsedFile,
    facts: Facts,
    private readonly environment: Environment,
  ) {
    for (const call of facts.calls) this.calls.set(call.nameSpan.start, call);
    for (const name of facts.names) this.names.set(name.span.start, name);
    const noteParameters = (parameters: ruby.Node | null, owner: ruby.Node): void => {
      if (parameters) walk(parameters, (each) => void this.origins.set(this.startOf(each), owner));
    };
    walk(file.program, (node) => {
      if (node instanceof ruby.LocalVariableWriteNode) this.origins.set(this.startOf(node), node.value);
      if (node instanceof ruby.DefNode) noteParameters(node.parameters, node);
      if (!(node instanceof ruby.CallNode)) return;
      if (node.messageLoc) this.nodes.set(file.spanOf(node.messageLoc).start, node);
      if (node.block instanceof ruby.BlockNode) noteParameters(node.block.parameters, node);
    });
  }

  result(): FileCalls {
    const written = [...this.calls.values()].filter(({ nameSpan }) => this.nodes.has(nameSpan.start));
    const unknown = written.flatMap((call) => {
      const cause = this.causeOf(call, 0);
      return cause ? { cause, place: { file: this.file.path, span: call.nameSpan } } : [];
    });
    return { found: written.length - unknown.length, unknown };
  }

  /** Nothing if the method was found. */
  private causeOf({ nameSpan, receiver, overloads, result }: CallFact, steps: number): Cause | undefined {
    const node = this.nodes.get(nameSpan.start);
    const members = membersOf(receiver);
    const target = this.names.get(nameSpan.start)?.target;
    const isGuessed =
      target?.kind === "method" && target.methods.every(({ fromSource, place }) => fromSource && !place);
    if (overloads.length > 0 && !isGuessed) return undefined;
    if (members.some(({ kind }) => kind === "untyped"))
      return node?.receiver ? this.originOf(node.receiver, steps + 1) : CAUSES.self;
    // The checker knows some results without a signature, such as a tuple's elements.
    if (result.kind !== "untyped" || members.some(({ kind }) => kind === "tuple" || kind === "record"))
      return undefined;
    const shapes = members.flatMap((member) => shapeOf(this.environment, member) ?? []);
    const open = shapes.map(({ name, side }) => this.environment.openCause(name, side)).find(Boolean);
    if (open) return openModule(open);
    return node?.receiver ? CAUSES.missing : CAUSES.self;
  }

  /** Why an expression is untyped. */
  private originOf(given: ruby.Node, steps: number): Cause {
    const node = unwrapped(given);
    if (steps > MAX_STEPS) return CAUSES.expression;
    if (node instanceof ruby.SelfNode) return CAUSES.self;
    if (node instanceof ruby.CallNode) return this.originOfResult(node, steps);
    if (node instanceof ruby.ItLocalVariableReadNode) return CAUSES.element;
    const path = constantPath(node);
    if (path !== undefined) {
      const last = node instanceof ruby.ConstantPathNode ? this.file.spanOf(node.nameLoc).start : this.startOf(node);
      const target = this.names.get(last)?.target;
      const isOwn = target?.kind === "constant" && target.value.origin === "project";
      return isOwn ? CAUSES.variable : unknownConstant(path.replace(/^::/, ""));
    }
    const target = "name" in node ? this.names.get(this.startOf(node))?.target : undefined;
    if (target?.kind !== "local") return "name" in node ? CAUSES.variable : CAUSES.expression;
    const origin = this.origins.get(target.declaration.start);
    if (origin instanceof ruby.DefNode) return CAUSES.parameter;
    if (!origin) return CAUSES.variable;
    const isYielded = origin instanceof ruby.CallNode && this.startOf(origin) < target.declaration.start;
    if (!isYielded) return this.originOf(origin, steps + 1);
    const call = this.factOf(origin);
    return (call && this.causeOf(call, steps + 1)) ?? CAUSES.element;
  }

  private originOfResult(node: ruby.CallNode, steps: number): Cause {
    const call = this.factOf(node);
    const cause = call && this.causeOf(call, steps + 1);
    if (!call || cause) return cause ?? CAUSES.expression;
    const target = this.names.get(call.nameSpan.start)?.target;
    const [method] = target?.kind === "method" ? target.methods : [];
    if (!method || this.environment.module(method.owner)?.typeParameters.length) return CAUSES.element;
    return untypedResult(
      methodLabel(method),
      method.origin === "project" ? method.place : undefined,
      method.origin === "project",
    );
  }

  private factOf({ messageLoc }: ruby.CallNode): CallFact | undefined {
    return messageLoc ? this.calls.get(this.file.spanOf(messageLoc).start) : undefined;
  }

  private startOf({ location }: ruby.Node): number {
    return this.file.spanOf(location).start;
  }
}
