import { cached, pushTo } from "../../../source/maps.js";
import type { ProgramView } from "../../framework.js";
import { SQL_NAMES_NOTE } from "../idioms/sql-names.js";

/** On `ActiveRecord::Base`: every name that the application's SQL gives. */
export const SQL_NAMES_FACT = "rails/sql-names";

/** The names that the application's SQL gives to its results. */
export class SqlNames {
  private readonly byFile = new Map<string, string[]>();
  private readonly byOwner = new Map<string, readonly string[]>();
  readonly all: readonly string[];

  constructor(private readonly program: ProgramView) {
    for (const { file, body } of program.bodiesOf("Object"))
      for (const name of body.notes?.[SQL_NAMES_NOTE] ?? []) pushTo(this.byFile, file, name);
    this.all = [...new Set([...this.byFile.values()].flat())].sort();
  }

  /** Those in the files of a model and of its mixins, which its records are likely to have at times. */
  of(model: string): ReadonlySet<string> {
    const { program } = this;
    const inFilesOf = (owner: string): string[] =>
      program.isDescribed(owner) ? [] : program.bodiesOf(owner).flatMap(({ file }) => this.byFile.get(file) ?? []);
    return new Set(program.ancestorsOf(model).flatMap((owner) => cached(this.byOwner, owner, () => inFilesOf(owner))));
  }
}
