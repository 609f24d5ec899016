import { plainlyMeant } from "../../../diagnostics/suggest.js";
import { flattened, optionOf, positionalOf, textOf } from "../../../index/literal.js";
import type { Side } from "../../../signatures/ast.js";
import { cached } from "../../../source/maps.js";
import { NOWHERE } from "../../../source/span.js";
import type { LocatedCall } from "../../framework.js";
import { dependentsOf, LOCK_FILE_NAME } from "../../lock-file.js";
import { ANY_CALL, type Declarations, type Name, NOTHING, RELATION, rule } from "../declarations.js";
import { currentReadersOf, hostOf } from "../hosts.js";
import { own } from "../models/facts.js";
import { type Model, type Models, RECORD } from "../models/model.js";
import { readerSyntax } from "../models/value-types.js";
import { CONTROLLER, JOB, MAILER, RAILS_GEMS } from "../names.js";
import type { RailsProject } from "../project.js";
import { CHAINED, KNOWN_GEMS, type KnownGem, knownGems, type KnownMacro, ROUTE_MACROS, type Target } from "./known.js";
import { STEM_LENGTH, Suspects } from "./suspects.js";

/** For each of Rails' classes that gems extend, the lists for its instances and for itself. */
const EXTENDED: Readonly<Record<string, Partial<Record<Side, Target>>>> = {
  [RECORD]: { instance: "record", singleton: "records" },
  "ActiveRecord::Relation": { instance: "records" },
  "ActionController::Base": { instance: "controller", singleton: "controllerClass" },
  "ActionController::API": { instance: "controller", singleton: "controllerClass" },
  [JOB]: { instance: "job", singleton: "jobClass" },
  [MAILER]: {},
  "ActionDispatch::Request": {},
  "ActionController::Parameters": {},
  Object: { instance: "object" },
};

/** The telling words of a name, in the singular. */
function wordsOf(name: string): string[] {
  const words = name.split(/[^a-z]+/).map((word) => word.replace(/s$/, ""));
  return words.filter(
    (word) => word.length >= STEM_LENGTH && !/^(rail|active|action|record|model|controller|with|from)$/.test(word),
  );
}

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
export class RailsGems {
  private readonly gems: readonly KnownGem[];
  private readonly macros: ReadonlyMap<string, KnownMacro>;
  private readonly classMethods: RegExp;
  /** The locked gems that build on Rails, and so may add to its classes. */
  private readonly plugins: ReadonlySet<string>;
  private readonly knownCalls = new Map<string, readonly string[]>();
  private currentNames: readonly string[] | undefined;
  private found: Suspects | undefined;

  constructor(
    private readonly project: RailsProject,
    private readonly models: Models,
  ) {
    const { locked, inputs } = project.program;
    this.gems = knownGems(locked);
    const dependents = dependentsOf(inputs.find(({ name }) => name === LOCK_FILE_NAME)?.text ?? "", RAILS_GEMS);
    const named = [...locked.keys()].filter(
      (name) => Object.hasOwn(KNOWN_GEMS, name) || /rails|^acts.as|^acti(ve|on)/.test(name),
    );
    this.plugins = new Set([...dependents, ...named].filter((name) => !RAILS_GEMS.includes(name)));
    this.macros = new Map(
      this.gems
        .flatMap(({ macros = {} }) => Object.entries(macros))
        .flatMap(([names, macro]) => names.split(" ").map((name) => [name, macro] as const)),
    );
    this.classMethods = patternOf(
      this.gems.flatMap((gem) => [
        gem.records,
        gem.controllerClass,
        gem.jobClass,
        ...Object.values(gem.mixins ?? {}).map(({ singleton }) => singleton),
      ]),
    );
  }

  /** For one of Rails' or Ruby's own classes. */
  declareExtensions(into: Declarations, module: string): void {
    const { program } = this.project;
    const lock = module === "Object" ? undefined : program.inputs.find(({ name }) => name === LOCK_FILE_NAME);
    for (const [side, target] of Object.entries(own(EXTENDED, module) ?? {}) as [Side, Target][]) {
      const lists = this.gems.map((gem) => gem[target]);
      const pattern = patternOf(lists);
      into.allow(side, target === "controller" ? (name) => pattern.test(name) && !this.isSlipOfCurrent(name) : pattern);
      // Declaring the plain names lets a misspelling of one be noticed.
      for (const name of lists.flatMap((list) => list?.split(/\s+/) ?? [])) {
        const isPlain = lock && !name.includes("*") && !program.findMethod(module, side, name);
        const isChained = target === "records" && CHAINED.has(name);
        const type = isChained ? `(?) -> ${side === "instance" ? "self" : RELATION}` : ANY_CALL;
        if (isPlain) into.add({ name, side, type, place: { file: lock.path, span: NOWHERE } });
      }
      if (side === "singleton" || module === "Object") into.allow("singleton", (name) => this.macros.has(name));
    }
    if (this.project.inherits(module, CONTROLLER)) this.declareDevise(into);
    if (!own(EXTENDED, module) || module === "Object") return;
    for (const side of ["instance", "singleton"] as const) into.allow(side, (name) => this.mayAdd(module, side, name));
  }

  /** Devise's `current_*` must not excuse `current_usre`. */
  private isSlipOfCurrent(name: string): boolean {
    const { project } = this;
    this.currentNames ??= [
      ...this.deviseScopes().flatMap(({ name }) => [`current_${name}`, `${name}_signed_in?`, `authenticate_${name}!`]),
      ...project.program.modules().flatMap((module) => currentReadersOf(project, module)),
    ];
    return !this.currentNames.includes(name) && plainlyMeant(name, this.currentNames) !== undefined;
  }

  /** An installed plugin has the name in its source, or the method is named after one that Gloss knows nothing of. */
  private mayAdd(module: string, side: Side, name: string): boolean {
    const { program } = this.project;
    if (this.plugins.size === 0 || program.findMethod(module, side, name)) return false;
    const words = wordsOf(name);
    const isNamesake = (gem: string): boolean =>
      !Object.hasOwn(KNOWN_GEMS, gem) && wordsOf(gem).some((word) => words.includes(word));
    return [...this.plugins].some(isNamesake) || program.gemsMayAttach(name, this.plugins);
  }

  /** Tells whether the module is one of a gem's mixins. */
  declareMixin(into: Declarations, module: string): boolean {
    const name = module.replace(/::ClassMethods$/, "");
    const mixin = this.gems.map(({ mixins }) => own(mixins, name)).find(Boolean);
    if (!mixin) return false;
    const pattern = patternOf([name === module ? mixin.instance : mixin.singleton]);
    const scopes = (name !== module && mixin.scopes?.split(" ")) || [];
    into.allow("instance", (method) => pattern.test(method) && !scopes.includes(method));
    const lock = this.project.program.inputs.find((each) => each.name === LOCK_FILE_NAME);
    for (const scope of scopes) into.method(scope, `() -> ${RELATION}`, { file: lock?.path ?? "", span: NOWHERE });
    into.open("singleton", "constants");
    return true;
  }

  /** For a class of the application. */
  declareMacros(into: Declarations, module: string): void {
    const { program } = this.project;
    for (const name of program.ancestorsOf(module)) {
      if (name !== module && program.kindOf(name) !== "class") continue;
      into.explained.push(...this.knownCallsOn(name));
    }
    for (const call of this.project.callsOn(module)) {
      const { name, args } = call;
      const macro = this.macros.get(name);
      if (!macro) continue;
      const names = this.project.namesGiven(call);
      const written =
        names?.map((each) => each.name) ?? flattened(positionalOf(args)).flatMap((each) => textOf(each) ?? []);
      const alias = textOf(optionOf(args, "as"));
      const given = [...written.flatMap(macro.stems ?? ((each) => each)), ...(alias === undefined ? [] : [alias])];
      if (!names && macro.stems) into.open("instance");
      if (!names && macro.scopes) into.open("singleton");
      for (const each of macro.scopes ? (names ?? []) : [])
        into.classMethod(each.name, `(?) -> ${RELATION}`, each.place);
      into.allow("instance", patternOf([macro.instance], given));
      into.allow("singleton", patternOf([macro.singleton], given));
      if (macro.assigns) into.open("variables");
      const takes = macro.takes?.split(/\s+/);
      if (takes && !flattened(positionalOf(args)).every((each) => takes.includes(textOf(each) ?? "")))
        into.open("instance", "singleton");
    }
  }

  /** The names of the gems' macros and class methods that a module's bodies call. */
  private knownCallsOn(module: string): readonly string[] {
    return cached(this.knownCalls, module, () => {
      const names = new Set(this.project.callsOn(module).map(({ name }) => name));
      return [...names].filter((name) => this.macros.has(name) || this.classMethods.test(name));
    });
  }

  /**
   * Outside models, a gem's macro mostly adds a filter. If it defines a method, that is named after the macro or one
   * of its arguments, so the instances need not be open to any other.
   */
  confineUnknownMacros(into: Declarations, module: string, applies: (call: LocatedCall) => boolean = () => true): void {
    const { program } = this.project;
    const isUnknown = (call: LocatedCall): boolean => applies(call) && this.isUnknown(module, call);
    const superclasses = program
      .ancestorsOf(module)
      .filter((name) => name === module || program.kindOf(name) === "class");
    into.explainedForInstances.push(
      ...superclasses
        .flatMap((name) => program.callsOn(name))
        .filter(isUnknown)
        .map(({ name }) => name),
    );
    for (const call of program.callsOn(module).filter(isUnknown)) {
      into.allow("instance", this.namedAfter(call));
      into.open("variables");
    }
  }

  /** A call that is probably a mistake, such as `has_mny :books`, must not hide the class's other mistakes. */
  confineSuspectMacros(into: Declarations, module: string): void {
    const { program } = this.project;
    const { suspects } = this;
    const isModule = program.kindOf(module) === "module";
    const isConfined = (call: LocatedCall): boolean =>
      isModule ? suspects.names.includes(call.name) : suspects.isConfined(call);
    this.confineUnknownMacros(into, module, isConfined);
    // A setting, or a test, defines nothing.
    const calls = this.models.get(module)?.calls ?? [];
    into.explainedForInstances.push(...calls.flatMap(({ name }) => (/[=?]$/.test(name) ? name : [])));
  }

  /** Does the same for a model's class methods. `isDeclared` tells those that Rails gives it, as by `class_attribute`. */
  closeSuspectMacros(into: Declarations, model: Model, isDeclared: (name: string) => boolean): void {
    const { suspects } = this;
    for (const call of model.calls) {
      if (!suspects.isConfined(call) || !this.isUnknown(model.name, call) || suspects.isDefined(call.name)) continue;
      // In a concern of several classes, the call would reach none of them and so lose its warning.
      if (this.isSharedByConcern(call)) continue;
      into.explained.push(call.name);
      if (!model.ownCalls.includes(call) || isDeclared(call.name)) continue;
      into.classMethod(call.name, ANY_CALL, { file: call.file, span: call.span }, rule("suspect"));
      const isNamedAfter = this.namedAfter(call);
      // The body's other calls keep their own verdicts.
      into.allow("singleton", (name) => isNamedAfter(name) && !model.calls.some((each) => each.name === name));
    }
  }

  private isSharedByConcern({ nesting: [owner = ""] }: LocatedCall): boolean {
    const { project } = this;
    return project.program.kindOf(owner) === "module" && !project.inherits(hostOf(project, owner) ?? "Object", owner);
  }

  get suspects(): Suspects {
    return (this.found ??= new Suspects(
      this.project.program,
      (name) => this.macros.has(name) || this.classMethods.test(name),
    ));
  }

  private isUnknown(module: string, { name }: LocatedCall): boolean {
    return !this.macros.has(name) && !this.project.program.findMethod(module, "singleton", name);
  }

  /** Tells the methods that are named after an unknown macro or its arguments. A setting's value names none. */
  private namedAfter({ name, args }: LocatedCall): (method: string) => boolean {
    const given = flattened(name.endsWith("=") ? [] : args).flatMap((each) =>
      each.kind === "hash"
        ? flattened(each.entries.flatMap(({ key, value }) => (value.kind === "array" ? [key, value] : key)))
        : each,
    );
    const { inflector } = this.project.application;
    const texts = given.flatMap((each) => textOf(each) || []);
    const words = [...wordsOf(name), ...texts, ...texts.map((text) => inflector.singularize(text))];
    // A short word is inside too many others.
    return (method) =>
      words.some((word) =>
        word.length < STEM_LENGTH ? `_${method.replace(/[?!=]$/, "")}_`.includes(`_${word}_`) : method.includes(word),
      );
  }

  mayAddAssociations(module: string, { name }: LocatedCall): boolean {
    const known = this.macros.get(name);
    if (known || this.classMethods.test(name) || name.endsWith("=")) return known?.associates ?? false;
    const found = this.project.program.findMethod(module, "singleton", name);
    if (!found?.written) return found === undefined;
    // A macro of the project's own may do so in code that is not followed.
    return found.written.method.kind !== "def" || found.written.method.passesSelf;
  }

  keysAddedBy(module: string, call: LocatedCall): string[] {
    const known = this.macros.get(call.name);
    const mayAdd = known ? known.queries : !this.classMethods.test(call.name) && this.isUnknown(module, call);
    return mayAdd ? (this.project.namesGiven(call) ?? []).map(({ name }) => name) : [];
  }

  private deviseScopes(): Name[] {
    const { routes, inflector } = this.project.application;
    return routes.unknownCalls.flatMap(({ name, args, place }) =>
      name === "devise_for" && place
        ? positionalOf(args)
            .flatMap((each) => textOf(each) ?? [])
            .map((resource) => ({ name: inflector.singularize(resource), place }))
        : [],
    );
  }

  /** `devise_for :users` gives controllers a `current_user`. A filter has mostly made sure that there is one. */
  private declareDevise(into: Declarations): void {
    for (const { name, place } of this.deviseScopes()) {
      const model = this.models.classNamed(`::${this.project.application.inflector.camelize(name)}`, "");
      into.method(`current_${name}`, readerSyntax({ base: model, nil: "implicit" }), place);
      into.method(`${name}_signed_in?`, "() -> bool", place);
    }
  }
}
