import type { FileSummary } from "../index/file-summary.js";
import { createEnvironment, type EditableEnvironment } from "../resolve/create.js";
import type { EnvironmentInput } from "../resolve/catalog.js";
import { withStubs } from "./inputs/stub-library.js";
import type { LibrarySources } from "../resolve/library-sources.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { once } from "../source/maps.js";
import { digestData } from "./data-digest.js";
import { type DeclaredDigests, followedCallsDigests, memberEdit } from "./declared-digest.js";
import { genericTest } from "./generics.js";
import type { LoadedFrameworks } from "./inputs/frameworks.js";
import type { Inputs } from "./inputs/inputs.js";
import { type OwnSignatures, readOwnSignatures } from "./own-signatures.js";
import type { Progress } from "./project.js";
import type { Unit, Units } from "./units.js";

/** A file is parsed again when a name in it turns out to be generic. That rarely changes what is generic in turn. */
const MAX_READINGS = 3;

/** All that is declared at one moment. */
export interface Program {
  /** For each file that is loaded, sorted by path. */
  readonly units: ReadonlyMap<string, Unit>;
  readonly ownSignatures: OwnSignatures;
  /** In order of precedence: the project's, the built-in set, the libraries'. */
  readonly signatures: readonly SignatureSet[];
  readonly untyped: readonly string[];
  readonly sources: LibrarySources;
  readonly frameworks: LoadedFrameworks;
  /** Made on first use. The same function as the previous program's when only positions and method bodies differ. */
  readonly environment: () => EditableEnvironment;
  /** Stands for all that the environment is made from, other than positions in source files. */
  readonly environmentDigest: () => string;
  /** The same, without the methods and variables of source files. */
  readonly hierarchyDigest: () => string;
}

type Parts = Omit<Program, "environment" | "environmentDigest" | "hierarchyDigest">;

export function assemble(inputs: Inputs, units: Units, previous: Program | undefined, progress?: Progress): Program {
  const ownSignatures = readOwnSignatures(inputs.inventory().signatureFiles, inputs.texts, previous?.ownSignatures);
  for (let reading = 1; ; reading++) {
    const parts = gather(inputs, units, ownSignatures, progress);
    const files = [...parts.units.values()].map((unit) => units.summary(unit));
    if (reading < MAX_READINGS && units.setGenericTest(genericTest(files, () => parts.signatures))) continue;
    const { signatures, untyped, frameworks, sources } = parts;
    const { rubyVersion: version, libraries } = inputs.config;
    const ruby = version && { version, libraries, lockedGems: inputs.libraries().lockedGems ?? [] };
    return withEnvironment(
      parts,
      { root: inputs.config.root, files, signatures, untypedLibraries: untyped, frameworks, sources, ruby },
      units,
      previous,
    );
  }
}

/** Takes over as much of the previous program's environment as the change allows. */
function withEnvironment(parts: Parts, input: EnvironmentInput, units: Units, previous: Program | undefined): Program {
  const declared = (part: keyof DeclaredDigests): string[] =>
    [...parts.units.values()].map((unit) => units.declared(unit)[part]);
  const hierarchyDigest = once(() => digestData({ ...input, files: declared("hierarchy") }));
  const environmentDigest = once(() =>
    digestData([hierarchyDigest(), declared("members"), followedCallsDigests(input.files)]),
  );
  const program = { ...parts, hierarchyDigest, environmentDigest };
  const anew = once(() => createEnvironment(input));
  if (!previous || previous.hierarchyDigest() !== hierarchyDigest()) return { ...program, environment: anew };
  const edited = editedFiles(previous, parts, units);
  if (previous.environmentDigest() === environmentDigest()) {
    for (const { file } of edited) previous.environment().replaceFile(file);
    return { ...program, environment: previous.environment };
  }
  const edits = edited.map(({ before, file }) => memberEdit(before, file));
  const successor = previous.environment().afterMemberEdits(input, edits);
  return { ...program, environment: successor ? () => successor : anew };
}

/** For two programs with the same files. */
function editedFiles(previous: Parts, parts: Parts, units: Units): { before: FileSummary; file: FileSummary }[] {
  return [...parts.units].flatMap(([path, unit]) => {
    const before = previous.units.get(path) as Unit;
    return unit === before ? [] : { before: units.summary(before), file: units.summary(unit) };
  });
}

function gather(inputs: Inputs, units: Units, ownSignatures: OwnSignatures, progress?: Progress): Parts {
  const { length } = inputs.inventory().sources;
  let done = 0;
  const links = inputs.link(
    (path, language) => {
      if (done < length) progress?.("Reading", done++, length);
      return units.summary(units.get(path, language)).requires;
    },
    { parser: inputs.toolchain.parser, onProgress: progress },
  );
  units.forgetAllBut(links.files);
  const linked = new Map([...links.files].map(([path, language]) => [path, units.get(path, language)]));
  // Like a gem without signatures, a file that could not be read may define anything.
  const lost = [...linked.values()].filter(
    ({ fault, content, diagnostics }) => fault ?? content.problem ?? diagnostics.some(({ code }) => code === "limit"),
  );
  const frameworks = inputs.frameworks.load(inputs.inventory().frameworkInputs);
  return {
    units: linked,
    frameworks,
    sources: withStubs(links.sources, frameworks.stubs),
    ownSignatures,
    signatures: [
      ownSignatures.set,
      inputs.builtinSignatures(),
      ...frameworks.signatures,
      ...inputs.supplements(links.librarySets, links.features),
      ...links.librarySets,
    ],
    untyped: [...links.untyped.filter((feature) => !frameworks.isStubbed(feature)), ...lost.map(({ path }) => path)],
  };
}
