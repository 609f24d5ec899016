import { createEnvironment, type EditableEnvironment } from "../resolve/create.js";
import type { EnvironmentInput } from "../resolve/catalog.js";
import { withStubs } from "./inputs/stub-library.js";
import type { LibrarySources } from "../resolve/library-sources.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { once } from "../source/maps.js";
import { digestData } from "./data-digest.js";
import { followedCallsDigests } from "./declared-digest.js";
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
}

type Parts = Omit<Program, "environment" | "environmentDigest">;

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

function withEnvironment(parts: Parts, input: EnvironmentInput, units: Units, previous: Program | undefined): Program {
  const environmentDigest = once(() => {
    const declared = new Map([...parts.units.values()].map((unit) => [units.summary(unit), units.declared(unit)]));
    const files = input.files.map((file) => declared.get(file) ?? file);
    return digestData({ ...input, files, calls: followedCallsDigests(input.files) });
  });
  if (!previous || previous.environmentDigest() !== environmentDigest()) {
    return { ...parts, environmentDigest, environment: once(() => createEnvironment(input)) };
  }
  for (const [path, unit] of parts.units) {
    if (unit !== previous.units.get(path)) previous.environment().replaceFile(units.summary(unit));
  }
  return { ...parts, environmentDigest, environment: previous.environment };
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
