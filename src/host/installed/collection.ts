import { dirname, join, resolve } from "node:path";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { NOWHERE } from "../../source/span.js";
import { fieldOf, listField, listInYamlFile, parseYamlStrings, stringField } from "../read-yaml.js";
import { findUpwards } from "./bundle.js";
import { namesIn, readText } from "../disk.js";
import { bestVersion } from "./versions.js";

export interface CollectedGem {
  readonly version: string | undefined;
  /** Absent where the signatures come with Ruby or with the gem, or have not been installed. */
  readonly directory?: string;
  readonly shipsWithGem?: boolean;
}

/** What `rbs collection install` recorded. */
export interface Collection {
  readonly lockfile: string;
  /** The lock file and the configuration. */
  readonly files: readonly string[];
  /** The folders in which signatures were looked for. */
  readonly repositories: readonly string[];
  readonly gems: ReadonlyMap<string, CollectedGem>;
  /** Gems whose signatures the project does not want, though they may have some. */
  readonly ignored: ReadonlySet<string>;
  readonly problems: readonly Diagnostic[];
}

/** The signatures of one library in a folder laid out as `name/version/`. */
export function findInRepository(repository: string, name: string, version?: string): string | undefined {
  const best = bestVersion(namesIn(join(repository, name)), version);
  return best === undefined ? undefined : join(repository, name, best);
}

/** The lock file only leaves these out, so the configuration beside it has to tell. */
function ignoredGems(configuration: string): Set<string> {
  const entries = listInYamlFile(configuration, "gems");
  const isIgnored = (entry: unknown): boolean => /^(true|yes|on)$/i.test(stringField(entry, "ignore") ?? "");
  return new Set(entries.filter(isIgnored).flatMap((entry) => stringField(entry, "name") ?? []));
}

export function readCollection(root: string): Collection | undefined {
  const lockfile = findUpwards(root, ["rbs_collection.lock.yaml"]);
  if (lockfile === undefined) return undefined;
  const gems = new Map<string, CollectedGem>();
  const configuration = join(dirname(lockfile), "rbs_collection.yaml");
  const searched: string[] = [];
  const collection = {
    lockfile,
    files: [lockfile, configuration],
    repositories: searched,
    gems,
    ignored: ignoredGems(configuration),
  };
  const warning = (message: string): Collection => ({
    ...collection,
    problems: [{ file: lockfile, span: NOWHERE, code: "signature", message }],
  });
  let data: unknown;
  try {
    data = parseYamlStrings(readText(lockfile) ?? "");
  } catch (error) {
    const cause = error instanceof Error ? error.message.replace(/:?\n[^]*/, "") : String(error);
    return warning(`This is not valid YAML, so the collection is not used: ${cause}`);
  }
  const installed = resolve(dirname(lockfile), stringField(data, "path") ?? ".gem_rbs_collection");
  const missing: string[] = [];
  for (const entry of listField(data, "gems")) {
    const [name, version] = [stringField(entry, "name"), stringField(entry, "version")];
    if (name === undefined) continue;
    const source = fieldOf(entry, "source");
    const type = stringField(source, "type") ?? "git";
    const local = type === "local" ? stringField(source, "path") : undefined;
    const isCopied = type === "git" || type === "local";
    const repositories = [installed, ...(local === undefined ? [] : [resolve(dirname(lockfile), local)])];
    const directory = (isCopied ? repositories : [])
      .map((repository) => findInRepository(repository, name, version))
      .find((found) => found !== undefined && namesIn(found).length > 0);
    if (isCopied && directory === undefined) missing.push(name);
    if (isCopied) searched.push(...repositories.map((repository) => join(repository, name)));
    gems.set(name, { version, directory, shipsWithGem: type === "rubygems" });
  }
  if (missing.length === 0) return { ...collection, problems: [] };
  return warning(`The signatures of ${missing.join(", ")} are not installed. Run \`rbs collection install\`.`);
}
