import type { Definition } from "../../index/file-summary.js";
import { cached } from "../../source/maps.js";
import type { LocatedCall, LocatedMethod } from "../framework.js";
import type { Declarations } from "./declarations.js";
import { COMPUTED_DEFINITION } from "./idioms/computed.js";
import { associationsOf } from "./models/associations.js";
import { type Models, RECORD } from "./models/model.js";
import { CONTROLLER, MAILER } from "./names.js";
import type { RailsProject } from "./project.js";

const ANY_TEXT = ".*";
/** These answer on the class for the methods of their instances. */
const ANSWERS_FOR_INSTANCES = [MAILER, "ActiveSupport::CurrentAttributes"];

function matching(patterns: readonly string[]): RegExp {
  return new RegExp(`^(?:${patterns.join("|")})$`);
}

/** The methods that the project defines under computed names. */
export class ComputedMethods {
  private readonly project: RailsProject;
  private readonly written = new Map<string, readonly LocatedCall[]>();
  private made: readonly LocatedCall[] | undefined;
  private anywhere: RegExp | undefined;

  constructor(private readonly models: Models) {
    this.project = models.project;
  }

  declare(into: Declarations, module: string): void {
    const { project } = this;
    const { program } = project;
    const calls = this.definitionsFor(module);
    if (calls.length === 0) return;
    const ancestors = program.ancestorsOf(into.host ?? module);
    const answersForInstances = ANSWERS_FOR_INSTANCES.some((base) => ancestors.includes(base));
    for (const side of ["instance", "singleton"] as const) {
      const patterns = calls.flatMap((call) => (call.side === side || answersForInstances ? this.patternOf(call) : []));
      if (patterns.includes(ANY_TEXT)) into.open(side, "variables");
      if (patterns.length === 0 || patterns.includes(ANY_TEXT)) continue;
      const [any, listed] = [matching(patterns), matching(patterns.filter((each) => !each.includes(ANY_TEXT)))];
      // A form such as `*?` must not take away the types of `present?` and `title?`.
      const isKnown = (name: string): boolean =>
        Boolean(program.findMethod(into.host ?? "Object", side, name) ?? program.findMethod(module, side, name)) ||
        (side === "instance" && this.isGenerated(into.host, name));
      into.allow(side, (name) => listed.test(name) || (any.test(name) && !isKnown(name)));
    }
  }

  /** Whether some module's definition, of which a part is written, may give this name. */
  mayMake(name: string): boolean {
    this.anywhere ??= matching(
      this.project.program
        .modules()
        .flatMap((module) => this.writtenIn(module).map((call) => this.patternOf(call)))
        .filter((pattern) => pattern !== ANY_TEXT),
    );
    return this.anywhere.test(name);
  }

  /** A macro defines methods for the classes that call it, and not for all that could. */
  private definitionsFor(module: string): LocatedCall[] {
    const { program } = this.project;
    const superclass = program.superclassOf(module);
    const inherited = superclass === undefined ? [] : program.ancestorsOf(superclass);
    const definitions = program.ancestorsOf(module).flatMap((name) =>
      this.writtenIn(name).filter((call) => {
        if (call.isDynamic && (this.isCalled(call) || this.isKeptForSubclasses(call, name, module)))
          return this.mayCallUnseen(module, call);
        // A hook's body has a name that ends in a bracket, and gets no additions of its own.
        return name === module || (name.endsWith(")") && !inherited.includes(name));
      }),
    );
    return [...definitions, ...this.madeByMacros(module)];
  }

  private writtenIn(module: string): readonly LocatedCall[] {
    return cached(this.written, module, () =>
      this.project.program
        .bodiesOf(module)
        .flatMap(({ body, file, nesting }) =>
          body.calls.flatMap((call) => (call.name === COMPUTED_DEFINITION ? { ...call, file, nesting } : [])),
        ),
    );
  }

  private madeByMacros(module: string): LocatedCall[] {
    const own = this.project.program.callsOn(module);
    return this.project.callsOn(module).filter((call) => call.name === COMPUTED_DEFINITION && !own.includes(call));
  }

  private isCalled({ file, span }: LocatedCall): boolean {
    this.made ??= this.project.program.modules().flatMap((name) => this.madeByMacros(name));
    return this.made.some((each) => each.file === file && each.span.start === span.start);
  }

  /** A base class holds macros that no class uses yet. One that may define any name must not open them all. */
  private isKeptForSubclasses(call: LocatedCall, holder: string, module: string): boolean {
    const { project, models } = this;
    const { program } = project;
    const isBase = (name: string): boolean =>
      name === RECORD ||
      (models.get(name)?.isAbstract ?? (project.inherits(name, CONTROLLER) && program.descendantsOf(name).length > 0));
    return (
      this.patternOf(call) === ANY_TEXT &&
      (holder.endsWith(")") || program.kindOf(holder) === "class") &&
      program.ancestorsOf(module).some((name) => isBase(name) && program.ancestorsOf(name).includes(holder))
    );
  }

  /** The calls that a macro makes are not kept if it is in a module that only `extend` shows to hold macros. */
  private mayCallUnseen(module: string, { nesting: [owner] }: LocatedCall): boolean {
    const { project } = this;
    const isUnread = ({ method, nesting }: LocatedMethod<Definition>): boolean => !method.calls && nesting[0] !== owner;
    return project
      .callsOn(module)
      .some(({ name }) => project.program.findDefinitions(module, "singleton", name).some(isUnread));
  }

  private patternOf(call: LocatedCall): string {
    const escaped = (text: string): string => text.replace(/\W/g, "\\$&");
    const parts = call.args.map((part) => {
      if (part.kind === "string") return escaped(part.value);
      const names = part.kind === "array" ? this.project.namesIn(part, call) : undefined;
      return names ? `(?:${names.map(({ name }) => escaped(name)).join("|")})` : ANY_TEXT;
    });
    return parts.join("").replace(/(\.\*)+/g, ANY_TEXT);
  }

  /** Whether Rails makes the method for a column or an association of a model. */
  private isGenerated(module: string | undefined, method: string): boolean {
    const model = this.models.get(module ?? "");
    const stem = method.replace(/[?=]$/, "");
    return Boolean(
      model?.table?.columns.some(({ name }) => name === stem) ||
      (model && associationsOf(this.models, model).has(method)),
    );
  }
}
