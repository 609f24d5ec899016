import { flattened, type Literal, positionalOf, textOf } from "../../index/literal.js";
import { cached } from "../../source/maps.js";
import type { Located, LocatedCall, ProgramView } from "../framework.js";
import { type Application, applicationOf } from "./application.js";
import type { Name } from "./declarations.js";
import { Expansion } from "./expansion.js";

/** Methods whose result has the same names as their receiver, as its elements or as its keys. */
const KEEPS_NAMES =
  /^(keys|dup|flatten|compact|to_a|to_h|sort|uniq|index_by|index_with|zip|each_with_index|with_indifferent_access|(symbolize|stringify)_keys|transform_values)$/;

/** The program, with the questions that every part of Rails asks of it. */
export class RailsProject {
  readonly application: Application;
  private readonly expansion: Expansion;
  private readonly calls = new Map<string, readonly LocatedCall[]>();

  constructor(readonly program: ProgramView) {
    this.application = applicationOf(program.inputs);
    this.expansion = new Expansion(program, (literal, at) => this.namesIn(literal, at)?.map(({ name }) => name));
  }

  /** Whether a module is below another, and not that one itself. */
  inherits(module: string, ancestor: string): boolean {
    return module !== ancestor && this.program.ancestorsOf(module).includes(ancestor);
  }

  /** Whether an engine keeps its tables and routes apart in this module, with `isolate_namespace`. */
  isIsolated(namespace: string): boolean {
    const engine = `${namespace}::Engine`;
    const { program } = this;
    return (
      program.bodiesOf(engine).length > 0 && program.callsOn(engine).some(({ name }) => name === "isolate_namespace")
    );
  }

  /** The calls that a module's bodies make, and the calls inside the project's own macros among those. */
  callsOn(module: string): readonly LocatedCall[] {
    return cached(this.calls, module, () =>
      this.program.callsOn(module).flatMap((call) => this.expansion.of(module, call)),
    );
  }

  /** The names in a list, or the keys of a hash, through constants. Nothing if any is computed. */
  namesIn(literal: Literal, at: Located): Name[] | undefined {
    const name = textOf(literal);
    if (name !== undefined) return [{ name, place: { file: at.file, span: literal.span } }];
    switch (literal.kind) {
      case "array":
        return this.allNames(literal.elements, at);
      case "hash":
        return this.allNames(
          literal.entries.map(({ key }) => key),
          at,
        );
      case "splat":
        return this.namesIn(literal.value, at);
      case "call":
        return KEEPS_NAMES.test(literal.name) ? this.namesIn(literal.receiver, at) : undefined;
      case "constant": {
        const found = this.program.findConstantValue(literal.path, at.nesting);
        return found && this.namesIn(found.value, found);
      }
      default:
        return undefined;
    }
  }

  /** The names that a call is given before its options. */
  namesGiven(call: LocatedCall, skipped = 0): Name[] | undefined {
    return this.allNames(flattened(positionalOf(call.args).slice(skipped)), call);
  }

  firstName(call: LocatedCall): Name | undefined {
    const [first] = call.args;
    return first && textOf(first) !== undefined ? this.namesIn(first, call)?.[0] : undefined;
  }

  private allNames(literals: readonly Literal[], at: Located): Name[] | undefined {
    const lists = literals.map((each) => this.namesIn(each, at));
    return lists.includes(undefined) ? undefined : lists.flatMap((names) => names ?? []);
  }
}
