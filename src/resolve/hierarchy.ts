import type { FileSummary } from "../index/file-summary.js";
import { Catalog, type EnvironmentInput } from "./catalog.js";
import { Chains } from "./chains.js";
import { FrameworkMethods } from "./framework-methods.js";
import { programView } from "./framework-view.js";
import { ConstantLookup } from "./lookup.js";
import { MethodTables } from "./method-tables.js";
import { addedNames, libraryNames, type NameGroup } from "./name-groups.js";
import { TypeResolver } from "./types.js";

/** A new version of a file, whose modules, constants, mixins and calls in class bodies are as they were. */
export interface MemberEdit {
  readonly file: FileSummary;
  /** For each of its bodies, the names of the methods that were added, changed or removed. */
  readonly changedMethods: readonly (readonly string[])[];
}

/**
 * A program's modules, their constants and ancestors, and what frameworks add to them. It is the costly part of an
 * environment, and lasts through most edits to methods and variables.
 */
export class Hierarchy {
  readonly catalog: Catalog;
  readonly lookup: ConstantLookup;
  readonly types: TypeResolver;
  readonly chains: Chains;
  readonly tables: MethodTables;
  readonly addedNames: NameGroup;
  readonly libraryNames: NameGroup;
  private readonly frameworkMethods: FrameworkMethods;

  constructor(input: EnvironmentInput) {
    const catalog = (this.catalog = new Catalog(input));
    const lookup = (this.lookup = new ConstantLookup(catalog));
    this.types = new TypeResolver(catalog, lookup);
    this.chains = new Chains(catalog, lookup, this.types);
    this.tables = new MethodTables(catalog);
    this.addedNames = addedNames(catalog);
    this.libraryNames = libraryNames(catalog);
    const chains = new Chains(catalog, lookup, this.types, false);
    const methods = (this.frameworkMethods = new FrameworkMethods(catalog, chains, this.tables));
    catalog.added.attach((inputs) => programView({ catalog, lookup, chains, methods }, inputs));
  }

  /** It does not if a framework has looked at one of the methods, as Rails does at those of a mailer. */
  survives({ file, changedMethods }: MemberEdit): boolean {
    return this.catalog
      .slotOf(file.path)
      .parts.every(
        ({ name, index }) =>
          name === undefined ||
          !changedMethods[index]?.some((method) => this.frameworkMethods.wasAskedAbout(name, method)),
      );
  }

  /** Gives the modules that the file adds to. */
  replaceFile(file: FileSummary): readonly string[] {
    const slot = this.catalog.slotOf(file.path);
    const added = this.catalog.added.followMove(slot.file, file);
    slot.file = file;
    const modules = slot.parts.flatMap((part) => [
      part.name ?? "",
      ...part.body.types.map((_, index) => part.embedded(index).name),
    ]);
    for (const name of added) this.catalog.forgetEntries(name);
    for (const name of [...modules, ...added]) this.tables.forget(name);
    this.frameworkMethods.forget(modules);
    return modules;
  }
}
