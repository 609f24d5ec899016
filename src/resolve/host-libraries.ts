import type { Catalog } from "./catalog.js";
import { lastSegment } from "./names.js";

/** The part of a library file's path that follows the library's own folder. */
const INNER_PATH = /^[\\/](?:src[\\/])?lib[\\/][^\\/]+[\\/](.+)\.\w+$/;
const MODULE_NAME = /^[A-Z].*[a-z]/;

/**
 * A gem often has adapters for libraries that it never requires, because whoever uses the adapter has loaded them. This
 * tells the top-level constants of such libraries.
 */
export class HostLibraries {
  private known: { readonly own: ReadonlySet<string>; readonly probed: ReadonlySet<string> } | undefined;

  constructor(private readonly catalog: Catalog) {}

  /** The file is named after the constant, or leaves it to another file to ask whether that is `defined?`. */
  includes(written: string, file: string): boolean {
    const { catalog } = this;
    const constant = written.replace(/^::/, "");
    const path = file.startsWith(catalog.root) ? INNER_PATH.exec(file.slice(catalog.root.length))?.[1] : undefined;
    if (path === undefined || !MODULE_NAME.test(constant) || catalog.has(constant, false)) return false;
    const { own, probed } = (this.known ??= this.survey());
    const letters = [...constant.toLowerCase().replace(/[^a-z\d]/g, "")].join("_?");
    const isInPath = new RegExp(`(?<![a-z])${letters}(?![a-z])`).test(path);
    const isProbedElsewhere = probed.has(constant) && !catalog.slots.get(file)?.file.probedConstants.includes(constant);
    // Without `::`, a name that the project has in some namespace is more likely meant to be that one.
    return !own.has(written) && (isInPath || isProbedElsewhere);
  }

  private survey(): NonNullable<HostLibraries["known"]> {
    const { catalog } = this;
    return {
      own: new Set([...catalog.projectModules(), ...catalog.constantNames()].map(lastSegment)),
      probed: new Set([...catalog.slots.values()].flatMap(({ file }) => file.probedConstants)),
    };
  }
}
