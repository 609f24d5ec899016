import { flattened, positionalOf, textOf } from "../../../index/literal.js";
import type { Side } from "../../../signatures/ast.js";
import type { LocatedCall } from "../../framework.js";
import type { Declarations } from "../declarations.js";
import { own } from "../models/facts.js";
import { type Models, RECORD } from "../models/model.js";
import { readerSyntax } from "../models/value-types.js";
import { CONTROLLER, JOB } from "../names.js";
import type { RailsProject } from "../project.js";
import { KNOWN_GEMS, type KnownGem, type KnownMacro, ROUTE_MACROS, type Target } from "./known.js";

const NOTHING = /(?!)/;

/** For each of Rails' classes that gems extend, the lists for its instances and for itself. */
const EXTENDED: Readonly<Record<string, Partial<Record<Side, Target>>>> = {
  [RECORD]: { instance: "record", singleton: "records" },
  "ActiveRecord::Relation": { instance: "records" },
  "ActionController::Base": { instance: "controller", singleton: "controllerClass" },
  "ActionController::API": { instance: "controller", singleton: "controllerClass" },
  [JOB]: { instance: "job", singleton: "jobClass" },
  Object: { instance: "object" },
};

function patternOf(lists: readonly (string | undefined)[], given: readonly string[] = []): RegExp {
  const escaped = (text: string): string => text.replace(/[^\w*%]/g, "\\$&");
  const names = lists.flatMap((list) => list?.split(/\s+/) ?? []).map(escaped);
  const filled = names.flatMap((name) =>
    name.includes("%") ? given.map((each) => name.replace("%", escaped(each))) : name,
  );
  return filled.length === 0 ? NOTHING : new RegExp(`^(?:${filled.join("|").replaceAll("*", ".*")})$`);
}

/** What a call in the routes may draw. Nothing if that is not known. */
export function routesDrawnBy(call: string): RegExp | undefined {
  const known = own(ROUTE_MACROS, call);
  return known === null ? NOTHING : known;
}

/** What the application's other gems add to Rails. */
export class Gems {
  private readonly gems: readonly KnownGem[];
  private readonly macros: ReadonlyMap<string, KnownMacro>;
  private readonly classMethods: RegExp;

  constructor(
    private readonly project: RailsProject,
    private readonly models: Models,
  ) {
    const { locked } = project.program;
    // Without a lock file, any of them may be there.
    this.gems = Object.entries(KNOWN_GEMS).flatMap(([name, gem]) => (locked.size === 0 || locked.has(name) ? gem : []));
    this.macros = new Map(
      this.gems
        .flatMap(({ macros = {} }) => Object.entries(macros))
        .flatMap(([names, macro]) => names.split(" ").map((name) => [name, macro] as const)),
    );
    this.classMethods = patternOf(this.gems.flatMap((gem) => [gem.records, gem.controllerClass, gem.jobClass]));
  }

  /** For one of Rails' or Ruby's own classes. */
  declareExtensions(into: Declarations, module: string): void {
    for (const [side, target] of Object.entries(own(EXTENDED, module) ?? {}) as [Side, Target][]) {
      into.allow(side, patternOf(this.gems.map((gem) => gem[target])));
      if (side === "singleton" || module === "Object") into.allow("singleton", (name) => this.macros.has(name));
    }
    if (this.project.inherits(module, CONTROLLER)) this.declareDevise(into);
  }

  /** For a class of the application. */
  declareMacros(into: Declarations, module: string): void {
    const { program } = this.project;
    for (const name of program.ancestorsOf(module)) {
      if (name !== module && program.kindOf(name) !== "class") continue;
      const calls = this.project.callsOn(name).map((call) => call.name);
      into.explained.push(...calls.filter((call) => this.macros.has(call) || this.classMethods.test(call)));
    }
    for (const { name, args } of this.project.callsOn(module)) {
      const macro = this.macros.get(name);
      if (!macro) continue;
      const given = flattened(positionalOf(args)).flatMap((each) => textOf(each) ?? []);
      into.allow("instance", patternOf([macro.instance], given));
      into.allow("singleton", patternOf([macro.singleton], given));
      if (macro.assigns) into.open("variables");
    }
  }

  mayAddAssociations(module: string, { name }: LocatedCall): boolean {
    const known = this.macros.get(name);
    if (known || this.classMethods.test(name) || name.endsWith("=")) return known?.associates ?? false;
    const found = this.project.program.findMethod(module, "singleton", name);
    if (!found?.written) return found === undefined;
    // A macro of the project's own may do so in code that is not followed.
    return found.written.method.kind !== "def" || found.written.method.passesSelf;
  }

  /** `devise_for :users` gives controllers a `current_user`. A filter has mostly made sure that there is one. */
  private declareDevise(into: Declarations): void {
    const { routes, inflector } = this.project.application;
    for (const { name, args, place } of routes.unknownCalls) {
      if (name !== "devise_for" || !place) continue;
      for (const resource of positionalOf(args).flatMap((each) => textOf(each) ?? [])) {
        const scope = inflector.singularize(resource);
        const model = this.models.classNamed(`::${inflector.camelize(scope)}`, "");
        into.method(`current_${scope}`, readerSyntax({ base: model, nil: "implicit" }), place);
        into.method(`${scope}_signed_in?`, "() -> bool", place);
      }
    }
  }
}
