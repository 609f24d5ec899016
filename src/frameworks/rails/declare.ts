import { cached } from "../../source/maps.js";
import type { Additions, ProgramView } from "../framework.js";
import {
  ATTRIBUTES_WITHOUT_VARIABLES,
  EXTENDED_MODULES,
  FORWARDS_TO_CLASS,
  GUARDED_READERS,
  INVENTS_NAMES,
  KNOWN_BELOW,
  STANDS_IN_FOR,
  SUSPECT_CALLS,
} from "../facts.js";
import { declareCurrent, declareIdentifiers, declareMailer, declareSidekiqJob } from "./class-side.js";
import { ComputedMethods } from "./computed.js";
import { Declarations } from "./declarations.js";
import { declareFixtures } from "./fixtures.js";
import { RailsGems } from "./gems/index.js";
import { currentReadersOf, HOST_FACT, hostOf, implicitNamespaces } from "./hosts.js";
import { TABLES_FACT } from "./models/facts.js";
import { declareModel } from "./models/index.js";
import { Models, RECORD } from "./models/model.js";
import { SQL_NAMES_FACT } from "./models/sql-names.js";
import { allowSubclassMethods } from "./models/subclasses.js";
import { declareValidations, declareValidators, VALIDATOR } from "./models/validations.js";
import { CHANNEL, CONTROLLER, JOB, MAILER, OWN_STATUSES_FACT, RELATIONS, URL_HELPERS } from "./names.js";
import { RailsProject } from "./project.js";
import { hostOfPart, Reopened } from "./reopened.js";
import { allowEngineRoutes, declareRecall, declareRouteHelpers } from "./routes/helpers.js";
import { RAILS_MODULES, RAILS_NAMESPACES } from "./signatures.js";
import { declareSupport } from "./support.js";
import { railsVersion, VERSION_FACT } from "./version.js";

const FORWARDERS = [...RELATIONS, "ActionMailer::Parameterized::Mailer"];
const SIDEKIQ_JOBS = ["Sidekiq::Job", "Sidekiq::Worker"];

export function declareRails(program: ProgramView): (module: string) => Additions | undefined {
  const project = new RailsProject(program);
  const models = new Models(project);
  const gems = new RailsGems(project, models);
  const computed = new ComputedMethods(models);
  const reopened = new Reopened(program);
  let namespaces: ReadonlySet<string> | undefined;

  const declareRailsOwn = (into: Declarations, module: string): void => {
    const bodies = program.bodiesOf(module);
    if (module === URL_HELPERS) declareRouteHelpers(into, project.application.routes);
    else if (module === VALIDATOR) declareValidators(into, project);
    else if (module === CONTROLLER) into.facts[OWN_STATUSES_FACT] = project.application.addsStatuses;
    else if (module === CHANNEL) declareIdentifiers(into, project);
    else if (module === "ActiveSupport::TestCase") declareFixtures(into, models);
    else if (FORWARDERS.includes(module)) into.facts[FORWARDS_TO_CLASS] = true;
    else if (module === RECORD) {
      into.facts[SQL_NAMES_FACT] = models.sqlNames.all;
      into.facts[VERSION_FACT] = railsVersion(program.locked);
      const tables = [...project.application.schema.values()];
      into.facts[TABLES_FACT] = Object.fromEntries(
        tables.map(({ name, columns }) => [name, columns.map((each) => each.name)]),
      );
    } else if (module === "ActionController::MimeResponds::Collector")
      into.allow("instance", (name) => project.application.formats.has(name));
    else if (module === "ActiveSupport::Duration") into.facts[STANDS_IN_FOR] = ["Integer", "Float"];
    else if (module === "Object")
      Object.assign(into.facts, {
        [SUSPECT_CALLS]: gems.suspects.names,
        [INVENTS_NAMES]: true,
        [EXTENDED_MODULES]: [URL_HELPERS, RECORD, CHANNEL, "ActionController::Base", "ActiveSupport::TestCase"],
      });
    // Of a mixin, only what it gives to others is listed.
    else if (program.kindOf(module) === "module" && module.includes("::")) into.open("singleton");
    gems.declareExtensions(into, module);
    reopened.declare(into, module);
    if (module === "Object" || bodies.some(({ body }) => body.superclass)) return;
    // The application reopens it. What it calls there is configuration, and the rest of the module is in Rails.
    into.explained.push(...program.callsOn(module).map(({ name }) => name));
    const [namespace = "", inner] = module.split("::");
    const mayBeRails =
      inner === undefined ||
      !/^(Abstract|Action|Active|Rails)/.test(namespace) ||
      program.lists(RAILS_MODULES, `${namespace}::${inner}`);
    if (mayBeRails && !program.isDescribed(module)) into.open("instance", "singleton", "constants", "variables");
  };

  const declareWritten = (into: Declarations, module: string): void => {
    declareSupport(into, project, module);
    into.facts[KNOWN_BELOW] = true;
    allowEngineRoutes(into, project, module);
    const current = currentReadersOf(project, module);
    if (current.length > 0) into.facts[GUARDED_READERS] = current;
    if (program.kindOf(module) === "module") {
      into.facts[HOST_FACT] = into.host = hostOfPart(module) ?? hostOf(project, module);
      if (program.bodiesOf(`${module}::(included)`).length > 0) gems.confineUnknownMacros(into, module);
      else gems.confineSuspectMacros(into, module);
      return;
    }
    const model = models.get(module);
    declareValidations(into, project, module);
    if (model) declareModel(into, models, model, gems);
    else if (project.inherits(module, CONTROLLER)) declareRecall(into, project, module);
    else if (project.inherits(module, MAILER)) declareMailer(into, project, module);
    else if (project.inherits(module, "ActiveSupport::CurrentAttributes")) declareCurrent(into, models, module);
    else if (SIDEKIQ_JOBS.some((mixin) => project.inherits(module, mixin))) declareSidekiqJob(into, project, module);
    gems.declareMacros(into, module);
    if ([CONTROLLER, MAILER, JOB].some((base) => project.inherits(module, base))) {
      gems.confineUnknownMacros(into, module);
      into.facts[ATTRIBUTES_WITHOUT_VARIABLES] = [];
    } else gems.confineSuspectMacros(into, module);
  };

  const hasClassMethod = (additions: Additions | undefined, name: string): boolean =>
    Boolean(
      additions?.methods?.some((each) => each.name === name && each.side === "singleton") ||
      additions?.mayHave?.("singleton", name),
    );

  const declared = new Map<string, Additions | undefined>();
  const declare = (module: string): Additions | undefined => cached(declared, module, () => additionsOf(module));

  const additionsOf = (module: string): Additions | undefined => {
    const isWritten = program.bodiesOf(module).length > 0;
    const isRails = module === "Object" || RAILS_NAMESPACES.includes(module.split("::", 1)[0] ?? "");
    const into = new Declarations();
    if (!isWritten && !isRails && program.isDescribed(module))
      return gems.declareMixin(into, module) ? into.result() : undefined;
    if (isRails) declareRailsOwn(into, module);
    else if (!isWritten) into.isNamespace = (namespaces ??= implicitNamespaces(project)).has(module);
    if (!isWritten) return into.result();
    declareWritten(into, module);
    computed.declare(into, module);
    const model = models.get(module);
    const superclasses = (): string[] =>
      program.ancestorsOf(program.superclassOf(module) ?? "Object").filter((name) => program.kindOf(name) === "class");
    const isDeclared = (name: string): boolean =>
      computed.mayMake(name) ||
      hasClassMethod(into.result(), name) ||
      superclasses().some((each) => hasClassMethod(declare(each), name));
    if (model) gems.closeSuspectMacros(into, model, isDeclared);
    if (model) allowSubclassMethods(into, models, model, declare);
    return into.result();
  };
  return declare;
}
