import type { FileSummary } from "../index/file-summary.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { cached } from "../source/maps.js";
import type { GenericTest } from "./units.js";

/**
 * Whether `Name[...]` in a superclass or mixin holds type arguments. Parsing needs this before names can be resolved,
 * so a name counts if it ends the full name of one of the project's generic modules, or is that of a library's.
 */
export function genericTest(files: readonly FileSummary[], sets: () => readonly SignatureSet[]): GenericTest {
  let projectNames: readonly string[] | undefined;
  const answers = new Map<string, boolean>();
  let known: readonly SignatureSet[] | undefined;
  const decide = (name: string): boolean => {
    known ??= sets();
    projectNames ??= [
      ...files.flatMap((file) => cached(NAMES, file, () => genericNamesOf(file))),
      ...known.flatMap((set) => (set.origin === "project" ? cached(NAMES, set, () => genericNamesIn(set)) : [])),
    ];
    return (
      projectNames.some((full) => full === name || full.endsWith(`::${name}`)) ||
      known.some((set) => isGeneric(set, name))
    );
  };
  return (name) => cached(answers, name, () => decide(name.replace(/^::/, "")));
}

/** The generic names of each file or set. They outlive a `GenericTest`, since every edit makes a new one. */
const NAMES = new WeakMap<FileSummary | SignatureSet, readonly string[]>();

function genericNamesIn(set: SignatureSet): string[] {
  return [...set.names()].filter((name) => isGeneric(set, name));
}

function isGeneric(set: SignatureSet, name: string): boolean {
  return (
    set.has(name) &&
    set.entries(name).some(({ declaration }) => "members" in declaration && declaration.typeParameters.length > 0)
  );
}

function genericNamesOf({ bodies }: FileSummary): string[] {
  const fullName = (index: number): string => {
    const body = bodies[index];
    if (!body || index === 0) return "";
    return fullName(body.parent) + ("path" in body.target ? `::${body.target.path.replace(/^::/, "")}` : "");
  };
  return bodies.flatMap((body, index) => (body.typeParameters?.length ? fullName(index) : []));
}
