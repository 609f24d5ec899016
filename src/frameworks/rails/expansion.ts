// Follows the project's own macros, and loops over lists of names, to the calls that they make.

import { type Literal, optionOf, type ParameterSlot, positionalOf } from "../../index/literal.js";
import type { Located, LocatedCall, ProgramView } from "../framework.js";

/** Macros that call each other more deeply than this are not followed. */
const MAX_DEPTH = 6;
/** A name with more values than this counts as computed. */
const MAX_NAMES = 500;

export type NameReader = (literal: Literal, at: Located) => readonly string[] | undefined;

function argumentFor(parameter: ParameterSlot, { args, span }: LocatedCall): Literal | undefined {
  if (parameter.kind === "keyword") return optionOf(args, parameter.name);
  const { kind, at } = parameter;
  if (args.slice(0, kind === "rest" ? at : at + 1).some((each) => each.kind === "splat")) return undefined;
  if (kind === "rest") return { kind: "array", elements: positionalOf(args).slice(at), span };
  return (kind === "required" ? args : positionalOf(args))[at];
}

export class Expansion {
  constructor(
    private readonly program: ProgramView,
    private readonly namesIn: NameReader,
  ) {}

  /** `outer` has the macros that led to the call. */
  of(module: string, written: LocatedCall, outer: readonly string[] = []): LocatedCall[] {
    const path = [...outer, written.name];
    const definitions = path.length > MAX_DEPTH ? [] : this.program.findDefinitions(module, "singleton", written.name);
    return this.spelledOut(written).flatMap((call) => [
      call,
      ...definitions.flatMap(({ method, file, nesting }) =>
        (method.calls ?? [])
          // An override that passes its arguments on declares no more than the call does.
          .filter(({ name }) => !path.includes(name))
          .flatMap((inner) => {
            const args = inner.args.map((each) => this.bound(each, call));
            return this.of(module, { ...inner, args, file, nesting }, path);
          }),
      ),
    ]);
  }

  /** Puts the names that a macro is given in the place of its parameters. */
  private bound(literal: Literal, call: LocatedCall): Literal {
    const { span } = literal;
    if (literal.kind === "parameter") {
      const given = argumentFor(literal.slot, call);
      const elements = (given && this.namesIn(given, call))?.map((value): Literal => ({ kind: "symbol", value, span }));
      return elements ? { kind: "array", elements, span } : { kind: "computed", span };
    }
    if (literal.kind === "array")
      return { ...literal, elements: literal.elements.map((each) => this.bound(each, call)) };
    if (literal.kind === "template") return { ...literal, parts: literal.parts.map((each) => this.bound(each, call)) };
    if (literal.kind === "splat") return { ...literal, value: this.bound(literal.value, call) };
    return literal.kind === "call" ? { ...literal, receiver: this.bound(literal.receiver, call) } : literal;
  }

  private valuesOf(template: Literal, at: Located): Literal[] | undefined {
    if (template.kind !== "template") return undefined;
    let names = [""];
    for (const part of template.parts) {
      const ends = this.namesIn(part, at);
      if (!ends || names.length * ends.length > MAX_NAMES) return undefined;
      names = names.flatMap((start) => ends.map((end) => start + end));
    }
    return names.map((value) => ({ kind: "symbol", value, span: template.span }));
  }

  /** One call for each turn of a loop. Two arguments that both vary cannot be paired up, so they stay computed. */
  private spelledOut(call: LocatedCall): LocatedCall[] {
    if (!call.args.some((each) => (each.kind === "splat" ? each.value : each).kind === "template")) return [call];
    const choices = call.args.flatMap((each) =>
      each.kind === "splat"
        ? (this.valuesOf(each.value, call) ?? [each]).map((name) => [name])
        : [this.valuesOf(each, call) ?? [each]],
    );
    const [varying, other] = choices.filter((each) => each.length !== 1);
    if (other) return [call];
    const withValue = (value?: Literal): LocatedCall => ({
      ...call,
      args: choices.flatMap((each) => (each === varying && value ? value : each)),
    });
    return varying ? varying.map(withValue) : [withValue()];
  }
}
