import type { Environment, Scope } from "../resolve/environment.js";
import * as ruby from "../frontend/ruby/nodes.js";
import type { ByteRange, ParsedFile } from "../frontend/ruby/parsed-file.js";
import { endOf } from "../frontend/ruby/walk.js";
import { UNTYPED } from "../types/construct.js";
import { mapSignature } from "../types/substitute.js";
import type { Type } from "../types/type.js";
import type { CallFact, Facts, InferredFact, Target } from "./facts.js";
import type { Flow } from "./flow/flow.js";
import type { LocalScope } from "./flow/local-scope.js";
import { presentType } from "./relations/widen.js";

interface Surroundings {
  readonly node: ruby.Node;
  readonly scope: Scope;
  readonly self: Type;
  readonly locals: LocalScope;
}

/** Writes down `Facts` as the checker goes. */
export class Recorder {
  readonly facts: Facts = { expressions: [], names: [], calls: [], inferred: [] };
  private readonly probe: number | undefined;

  constructor(
    private readonly file: ParsedFile,
    private readonly environment: Environment,
    probe: number | undefined,
  ) {
    this.probe = probe === undefined ? undefined : file.byteOffsetOf(probe);
  }

  checkpoint(): () => void {
    const lists = [this.facts.expressions, this.facts.names, this.facts.calls, this.facts.inferred];
    const lengths = lists.map((list) => list.length);
    return () => lists.forEach((list, index) => (list.length = lengths[index] ?? 0));
  }

  enter(node: ruby.Node, body: Surroundings, flow: Flow): void {
    if (this.holdsProbe(node)) this.recordScope(body, flow);
  }

  /** The probe may lie on an empty line of a body, after whatever ends at `offset`. */
  pass(offset: number, body: Surroundings, flow: Flow): void {
    if (this.probe !== undefined && offset <= this.probe && this.holdsProbe(body.node)) this.recordScope(body, flow);
  }

  expression(node: ruby.Node, type: Type): void {
    if (node instanceof ruby.StatementsNode || node instanceof ruby.ElseNode || node instanceof ruby.ProgramNode)
      return;
    this.facts.expressions.push({ span: this.file.spanOf(node.location), type: this.present(type) });
  }

  name(range: ByteRange, target: Target, type: Type, isDefinition = false): void {
    this.facts.names.push({ span: this.file.spanOf(range), target, type: this.present(type), isDefinition });
  }

  local(range: ByteRange, name: string, owner: LocalScope, type: Type): void {
    const first = owner.firstWrite(name, range);
    const target: Target = { kind: "local", name, declaration: this.file.spanOf(first) };
    this.name(range, target, type, first.startOffset === range.startOffset);
  }

  call(fact: CallFact): void {
    this.facts.calls.push({
      ...fact,
      receiver: this.present(fact.receiver),
      overloads: fact.overloads.map((overload) => mapSignature(overload, (type) => this.present(type))),
      result: this.present(fact.result),
    });
  }

  inferred(kind: InferredFact["kind"], name: string, after: ByteRange, type: Type): void {
    this.facts.inferred.push({ kind, name, at: this.file.spanOf(after).end, type: this.present(type) });
  }

  private present(type: Type): Type {
    return presentType(this.environment, type);
  }

  private holdsProbe(node: ruby.Node): boolean {
    if (this.probe === undefined) return false;
    return (
      node instanceof ruby.ProgramNode ||
      (node.location.startOffset <= this.probe && this.probe <= endOf(node.location))
    );
  }

  private recordScope(body: Surroundings, flow: Flow): void {
    const locals = new Map<string, Type>();
    for (let scope: LocalScope | undefined = body.locals; scope; scope = scope.parent) {
      for (const name of scope.names) {
        const type = flow.locals.get(scope.key(name));
        if (type && !locals.has(name)) locals.set(name, type.kind === "bot" ? UNTYPED : this.present(type));
      }
    }
    this.facts.atProbe = { scope: body.scope, self: this.present(body.self), locals };
  }
}
