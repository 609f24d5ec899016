// Whether the names in an association's options lead anywhere. Rails finds out only when the association is used.

import { plainlyMeant } from "../../../diagnostics/suggest.js";
import { hasPlainKeys, isSet, type Literal, optionOf, textOf } from "../../../index/literal.js";
import { nestingOf } from "../names.js";
import {
  type Association,
  associationsOf,
  belongsTo,
  foreignKeyOf,
  joinAssociationsOf,
  targetOf,
} from "./associations.js";
import { attributesOf } from "./attributes.js";
import { impliedAssociations } from "./macros.js";
import { type Model, type Models, RECORD } from "./model.js";

/** Followed by an association's name: what is wrong with it. */
export const LINK_FACT = "rails/link ";

export interface BrokenLink {
  /** The option that gives the name, or would. */
  readonly option: string;
  readonly name: string;
  readonly candidates: readonly string[];
  readonly code: "unknown-attribute" | "unknown-constant";
  readonly message: string;
}

export class Links {
  constructor(
    private readonly models: Models,
    /** Whether a model may have associations that are not seen. */
    private readonly hasMore: (model: Model) => boolean,
  ) {}

  brokenIn(model: Model, association: Association): BrokenLink | undefined {
    const { args } = association.call;
    const isPlain = hasPlainKeys(args) && args[1]?.kind !== "splat";
    // A condition may well test for the very column or association.
    if (!isPlain || association.call.conditional || model.isAbstract || association.call.name === "delegated_type")
      return undefined;
    const through = optionOf(args, "through");
    if (through) return this.through(model, association, through);
    const name = targetOf(this.models, model, association);
    const target = this.models.get(name ?? "");
    return (
      (name === undefined ? this.missingClass(model, association) : undefined) ??
      this.foreignKey(model, association, target) ??
      this.updatedColumn(model, association, target) ??
      this.missingAssociation(target, "inverse_of", [textOf(optionOf(args, "inverse_of"))])
    );
  }

  private through(model: Model, { name, call }: Association, through: Literal): BrokenLink | undefined {
    const { models } = this;
    const first = associationsOf(models, model).get(textOf(through) ?? "");
    if (!first) return this.missingAssociation(model, "through", [textOf(through)]);
    const source = optionOf(call.args, "source");
    const names = source ? [textOf(source)] : [name, models.project.application.inflector.singularize(name)];
    return this.missingAssociation(models.get(targetOf(models, model, first) ?? ""), "source", names);
  }

  /** Any one of `names` will do. */
  private missingAssociation(
    model: Model | undefined,
    option: string,
    names: readonly (string | undefined)[],
  ): BrokenLink | undefined {
    const { models } = this;
    const [name] = names;
    if (!model || name === undefined || names.some((each) => associationsOf(models, model).has(each ?? "")))
      return undefined;
    const candidates = [
      ...associationsOf(models, model).keys(),
      ...model.calls.flatMap(impliedAssociations),
      ...joinAssociationsOf(models, model),
    ];
    if (candidates.some((each) => names.includes(each))) return undefined;
    if (this.hasMore(model) && plainlyMeant(name, candidates) === undefined) return undefined;
    const message = `\`${model.name}\` has no association \`${name}\` for \`${option}:\` to name`;
    return { option, name, candidates, code: "unknown-attribute", message };
  }

  /** A gem may bring the class, so only a misspelling of one of the application's models counts. */
  private missingClass(model: Model, { name: own, call, isCollection }: Association): BrokenLink | undefined {
    const { program, application } = this.models.project;
    const { inflector } = application;
    if (isSet(optionOf(call.args, "polymorphic")) || optionOf(call.args, "anonymous_class")) return undefined;
    const written = optionOf(call.args, "class_name");
    const path = written ? textOf(written) : inflector.camelize(isCollection ? inflector.singularize(own) : own);
    const name = path?.replace(/^::/, "");
    if (name === undefined || program.findModule(name, nestingOf(model.name)) !== undefined) return undefined;
    const meant = plainlyMeant(name, program.descendantsOf(RECORD));
    if (meant === undefined) return undefined;
    const message = `there is no class \`${name}\` for the association \`${own}\``;
    return { option: "class_name", name, candidates: [meant], code: "unknown-constant", message };
  }

  private foreignKey(model: Model, association: Association, target: Model | undefined): BrokenLink | undefined {
    const { name: macro, args } = association.call;
    if (belongsTo(association) && !optionOf(args, "query_constraints"))
      return this.missingColumn(model, association, "foreign_key", foreignKeyOf(association));
    // A scope may take the key's condition away again.
    const isScoped = args[1] !== undefined && args[1].kind !== "hash";
    if (macro === "has_and_belongs_to_many" || optionOf(args, "query_constraints") || isScoped) return undefined;
    const [written, role] = [optionOf(args, "foreign_key"), optionOf(args, "as")];
    if (written) return this.missingColumn(target, association, "foreign_key", textOf(written));
    const stem = role ? textOf(role) : this.ownerWord(model, association);
    return this.missingColumn(target, association, "as", stem && `${stem}_id`);
  }

  /** The word that Rails derives a column's name from. Nothing if it may go by something else. */
  private ownerWord({ name, calls }: Model, association: Association): string | undefined {
    const { program, application } = this.models.project;
    const isRenamed = ["name", "model_name"].some((each) => program.findMethod(name, "singleton", each)?.written);
    const isDerived = !belongsTo(association) && isSet(optionOf(association.call.args, "inverse_of"));
    if (isRenamed || isDerived || program.isIncomplete(name) || calls.some((each) => each.name === "query_constraints"))
      return undefined;
    return application.inflector.underscore(name.slice(name.lastIndexOf(":") + 1));
  }

  /** The columns of the other record that `belongs_to` keeps up to date. */
  private updatedColumn(model: Model, association: Association, target: Model | undefined): BrokenLink | undefined {
    if (!belongsTo(association)) return undefined;
    const { args } = association.call;
    const counter = optionOf(args, "counter_cache");
    const word = counter?.kind === "boolean" && counter.value ? this.ownerWord(model, association) : undefined;
    const name = word ? `${this.models.project.application.inflector.pluralize(word)}_count` : textOf(counter);
    return (
      this.missingColumn(target, association, "counter_cache", name) ??
      this.missingColumn(target, association, "touch", textOf(optionOf(args, "touch")))
    );
  }

  private missingColumn(
    holder: Model | undefined,
    association: Association,
    option: string,
    name: string | undefined,
  ): BrokenLink | undefined {
    const { models } = this;
    if (!holder?.table || name === undefined || models.sqlNames.all.includes(name)) return undefined;
    // MySQL and SQLite ignore the case of a column's name.
    if (holder.table.columns.some((each) => each.name.toLowerCase() === name.toLowerCase())) return undefined;
    const candidates = [...attributesOf(models, holder).keys()];
    if (candidates.includes(name) || models.project.program.findMethod(holder.name, "instance", name)) return undefined;
    const message = `\`${holder.name}\` has no column \`${name}\` for the association \`${association.name}\``;
    return { option, name, candidates, code: "unknown-attribute", message };
  }
}
