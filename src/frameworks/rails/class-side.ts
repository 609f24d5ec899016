// Classes that answer for other objects: mailers, Sidekiq's jobs, channels and `CurrentAttributes`.

import { ANY_CALL, type Declarations, type Name, READER, rule } from "./declarations.js";
import type { Models } from "./models/model.js";
import { readerSyntax } from "./models/value-types.js";
import type { RailsProject } from "./project.js";

/** The methods that a class and its own mixins write, and that are not private. */
function publicMethods({ program }: RailsProject, module: string): Name[] {
  const inherited = program.ancestorsOf(program.superclassOf(module) ?? "Object");
  const owners = program.ancestorsOf(module).filter((name) => !inherited.includes(name));
  const methods = new Map<string, Name>();
  for (const { file, method } of owners.toReversed().flatMap((owner) => program.methodsIn(owner))) {
    const { name, span, side, visibility, kind } = method;
    if (side !== "instance") continue;
    if (visibility !== "public" || kind === "undef" || kind === "remove") methods.delete(name);
    else methods.set(name, { name, place: { file, span } });
  }
  return [...methods.values()];
}

export function declareMailer(into: Declarations, project: RailsProject, module: string): void {
  for (const { name, place } of publicMethods(project, module)) {
    into.classMethod(name, "(?) -> ::ActionMailer::MessageDelivery", place, rule("mail"));
  }
  const isDynamic = project.program.bodiesOf(module).some(({ body }) => body.openings.includes("instance"));
  if (isDynamic) into.open("singleton");
}

/** A channel can read whatever its connection is `identified_by`. */
export function declareIdentifiers(into: Declarations, project: RailsProject): void {
  const calls = project.program.descendantsOf("ActionCable::Connection::Base").flatMap((name) => project.callsOn(name));
  for (const call of calls.filter(({ name }) => name === "identified_by")) {
    const names = project.namesGiven(call);
    if (!names) into.open("instance");
    for (const { name, place } of names ?? []) into.method(name, READER, place);
  }
}

/** Sidekiq's own jobs are checked against `perform`, as Active Job's are. */
export function declareSidekiqJob(into: Declarations, { program }: RailsProject, module: string): void {
  const perform = program.findMethod(module, "instance", "perform")?.written;
  if (!perform) return;
  const place = { file: perform.file, span: perform.method.span };
  for (const name of ["perform_async", "perform_inline", "perform_in", "perform_at"]) {
    const owner = program.findMethod(module, "singleton", name)?.owner;
    if (owner !== undefined && !owner.startsWith("Sidekiq::")) continue;
    into.classMethod(name, "(*untyped) -> untyped", place, rule(/_(in|at)$/.test(name) ? "perform 1" : "perform"));
  }
}

/** An attribute that is named after a model is taken to hold one, as `Current.user` holds a `User`. */
export function declareCurrent(into: Declarations, models: Models, module: string): void {
  const { project } = models;
  for (const { name, place } of publicMethods(project, module))
    into.classMethod(name, ANY_CALL, place, rule("current"));
  for (const call of project.callsOn(module).filter(({ name }) => name === "attribute")) {
    const names = project.namesGiven(call);
    if (!names) into.open("instance", "singleton");
    for (const given of names ?? []) {
      const model = models.get(models.classNamed(project.application.inflector.camelize(given.name), module) ?? "");
      const reader = model ? readerSyntax({ base: model.name, nil: "implicit" }) : READER;
      into.accessor(given, "instance", reader);
      into.accessor(given, "singleton", reader);
      // An override, or a signature, on the instance side says what the class gives too.
      if (project.program.findMethod(module, "instance", given.name)?.owner === module) {
        into.classMethod(given.name, READER, given.place, rule("current"));
      }
    }
  }
}
