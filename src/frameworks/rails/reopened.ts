// Rails builds each of its main classes from many modules, which the signatures do not tell apart. What an application
// adds to one of those modules reaches the class all the same.

import type { Side } from "../../signatures/ast.js";
import { cached } from "../../source/maps.js";
import type { ProgramView } from "../framework.js";
import type { Declarations } from "./declarations.js";
import { RECORD } from "./models/model.js";
import { JOB, MAILER } from "./names.js";

const RELATION = "ActiveRecord::Relation";
const RELATION_PART = /^ActiveRecord::(Batches|Calculations|Delegation|FinderMethods|QueryMethods|SpawnMethods)$/;
const CONTROLLER_PART = /^(Abstract|Action)Controller::/;

/** For each class, the modules that it may be built from. */
const PARTS: ReadonlyMap<string, RegExp> = new Map([
  [RELATION, RELATION_PART],
  [RECORD, /^Active(Record|Model)::/],
  ["ActiveModel::Validations", /^ActiveModel::Validations::HelperMethods$/],
  ["ActiveModel::Validations::ClassMethods", /^ActiveModel::Validations::HelperMethods$/],
  ["ActionController::Base", CONTROLLER_PART],
  ["ActionController::API", CONTROLLER_PART],
  ["ActionDispatch::Request", /^ActionDispatch::Http::|^Rack::Request::/],
  [MAILER, /^(AbstractController|ActionMailer)::/],
  [JOB, /^ActiveJob::/],
]);

/** The class that `self` is in one of Rails' modules, where that is known. */
export function hostOfPart(module: string): string | undefined {
  return RELATION_PART.test(module) ? RELATION : undefined;
}

export class Reopened {
  private readonly added = new Map<string, ReadonlySet<string>>();

  constructor(private readonly program: ProgramView) {}

  declare(into: Declarations, module: string): void {
    const parts = PARTS.get(module);
    if (!parts) return;
    // Rails includes some of its modules and extends with others.
    for (const side of ["instance", "singleton"] satisfies Side[]) {
      into.allow(side, (name) => this.addedTo(module, parts).has(name) && !this.program.findMethod(module, side, name));
    }
  }

  private addedTo(module: string, parts: RegExp): ReadonlySet<string> {
    const { program } = this;
    return cached(this.added, module, () => {
      const written = program.modules().filter((name) => parts.test(name) && program.kindOf(name) !== "class");
      const methods = written.flatMap((name) => program.ancestorsOf(name)).flatMap((name) => program.methodsIn(name));
      return new Set(methods.map(({ method }) => method.name));
    });
  }
}
