import { projectPath } from "../../../config/paths.js";
import { isFalse, isSet, type Literal, textOf } from "../../../index/literal.js";
import { nestingOf, ownerName } from "../names.js";
import type { LocatedCall } from "../../framework.js";
import type { RailsProject } from "../project.js";
import type { Table } from "../schema/table.js";
import { SqlNames } from "./sql-names.js";

export const RECORD = "ActiveRecord::Base";

const MIGRATION = /(^|\/)db\/\w*migrate\//;

/** A class below `ActiveRecord::Base`, as its body and its concerns declare it. */
export interface Model {
  readonly name: string;
  readonly parent: Model | undefined;
  readonly ownCalls: readonly LocatedCall[];
  /** Those of its superclasses first. */
  readonly calls: readonly LocatedCall[];
  readonly isAbstract: boolean;
  /** Absent if it is abstract, or the name is computed. */
  readonly tableName: string | undefined;
  readonly table: Table | undefined;
}

export function lastSetting(calls: readonly LocatedCall[], name: string): Literal | undefined {
  return calls.findLast((call) => call.name === `${name}=`)?.args[0];
}

export class Models {
  private readonly models = new Map<string, Model | undefined>();
  private foundNames: SqlNames | undefined;

  constructor(readonly project: RailsProject) {}

  get sqlNames(): SqlNames {
    return (this.foundNames ??= new SqlNames(this.project.program));
  }

  get(name: string): Model | undefined {
    if (!this.models.has(name)) {
      // A class may be nested in its own subclass, whose table's name would then depend on itself.
      this.models.set(name, undefined);
      this.models.set(name, this.describe(name));
    }
    return this.models.get(name);
  }

  /** Finds a class as an association does: inside the model first, and then in each module around it. */
  classNamed(path: string, from: string): string | undefined {
    const { program } = this.project;
    const candidates = path.startsWith("::") ? [] : nestingOf(from).map((outer) => `::${outer}::${path}`);
    return [...candidates, path.replace(/^(::)?/, "::")]
      .map((candidate) => program.findModule(candidate, []))
      .find((name) => name !== undefined && program.kindOf(name) === "class" && this.mayBeModel(name));
  }

  private mayBeModel(name: string): boolean {
    return this.project.inherits(name, RECORD) || this.project.program.isIncomplete(name);
  }

  private describe(name: string): Model | undefined {
    const { project } = this;
    const superclass = project.program.superclassOf(name);
    if (superclass === undefined || !project.inherits(name, RECORD)) return undefined;
    const parent = this.get(superclass);
    const ownCalls = project.callsOn(name);
    const calls = [...(parent?.calls ?? []), ...ownCalls];
    const isAbstract =
      isSet(lastSetting(ownCalls, "abstract_class")) || ownCalls.some((call) => call.name === "primary_abstract_class");
    const written = this.textSetting(name, "table_name", ownCalls);
    const inherits = parent && (!parent.isAbstract || parent.tableName !== undefined);
    const implied = inherits ? parent.tableName : isAbstract ? undefined : this.defaultTableName(name, calls);
    // An affix that is computed stays as it is, and so names no table.
    const filled = written?.text?.replace(
      /\{(\w+)\}/g,
      (whole, setting: string) => this.affix(name, setting, calls) ?? whole,
    );
    const tableName = written ? filled?.replace(/^public\./, "") : implied;
    // A migration's own model sees the table as it was then.
    const [first] = project.program.bodiesOf(name);
    const isPast = first && MIGRATION.test(projectPath(project.program.root, first.file));
    const table = tableName === undefined || isPast ? undefined : project.application.schema.get(tableName);
    return { name, parent, ownCalls, calls, isAbstract, tableName, table };
  }

  private defaultTableName(name: string, calls: readonly LocatedCall[]): string | undefined {
    const { application } = this.project;
    const { inflector } = application;
    const isPlural =
      !isFalse(lastSetting(calls, "pluralize_table_names")) && application.setting("pluralize_table_names") !== "false";
    const outerName = ownerName(name);
    const outer = outerName === undefined ? undefined : this.get(outerName);
    const outerTable = outer && !outer.isAbstract ? outer.tableName : "";
    const [prefix, suffix] = ["table_name_prefix", "table_name_suffix"].map((each) => this.affix(name, each, calls));
    if (outerTable === undefined || prefix === undefined || suffix === undefined) return undefined;
    const inside = outerTable && `${isPlural ? inflector.singularize(outerTable) : outerTable}_`;
    const word = inflector.underscore(name.slice(name.lastIndexOf(":") + 1));
    return prefix + inside + (isPlural ? inflector.pluralize(word) : word) + suffix;
  }

  /** The nearest module around a model that has the setting gives it, or else the model does. Nothing if computed. */
  private affix(name: string, setting: string, calls: readonly LocatedCall[]): string | undefined {
    const { project } = this;
    for (let outer = ownerName(name); outer !== undefined; outer = ownerName(outer)) {
      const written = this.textSetting(outer, setting, this.get(outer)?.calls ?? project.callsOn(outer));
      if (written) return written.text;
      if (setting === "table_name_prefix" && project.isIsolated(outer))
        return `${project.application.inflector.underscore(outer).replaceAll("/", "_")}_`;
      if (project.inherits(outer, RECORD)) break;
    }
    const written = this.textSetting(name, setting, calls);
    return written ? written.text : (project.application.setting(setting) ?? "");
  }

  /** A setting that is assigned, or defined as a class method. It has no `text` if it is computed. */
  private textSetting(module: string, name: string, calls: readonly LocatedCall[]): { text?: string } | undefined {
    const method = this.project.program.findMethod(module, "singleton", name)?.written?.method;
    if (method) return { text: method.kind === "def" ? method.returnsText : undefined };
    const assigned = lastSetting(calls, name);
    return assigned && { text: textOf(assigned) };
  }
}
