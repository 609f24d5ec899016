import { parseArgs } from "node:util";
import { LEVELS } from "../../src/diagnostics/codes.js";
import type { Measure } from "./measure.js";
import { measureRoundTrip } from "./round-trip.js";
import { measureFaults } from "./faults.js";
import { measureGemIndex } from "./gem-index.js";
import { measureCoverage, measureTypedErrors } from "./typed.js";
import { measureSorbetImport } from "./sorbet-import.js";
import { measurePrivateParameters } from "./private-parameters.js";
import { measureSignatures } from "./signatures.js";
import { measureFolders, measureGems, measureStandardLibrary } from "./untyped.js";

// npm run bench:accuracy -- [MEASURE...] [--list] [--only LIBRARY]... [--gem NAME]... [--folder PROJECT]...
//   [--in SUBFOLDER]... [--level LEVEL] [--rounds N] [--seed N] [--import PROJECT]...

const MEASURES: Readonly<Record<string, Measure>> = {
  signatures: measureSignatures,
  typed: measureTypedErrors,
  faults: measureFaults,
  coverage: measureCoverage,
  stdlib: measureStandardLibrary,
  gems: measureGems,
  "gem-index": measureGemIndex,
  "private-parameters": measurePrivateParameters,
  "round-trip": measureRoundTrip,
};

const { values, positionals } = parseArgs({
  options: {
    list: { type: "boolean", default: false },
    only: { type: "string", multiple: true, default: [] },
    folder: { type: "string", multiple: true, default: [] },
    import: { type: "string", multiple: true, default: [] },
    gem: { type: "string", multiple: true, default: [] },
    in: { type: "string", multiple: true, default: [] },
    level: { type: "string", default: "default" },
    rounds: { type: "string", default: "1" },
    seed: { type: "string", default: "1" },
  },
  allowPositionals: true,
});

const level = LEVELS.find((each) => each === values.level);
if (!level) throw new Error(`--level must be one of ${LEVELS.join(", ")}`);
const options = { ...values, level, rounds: Number(values.rounds), seed: Number(values.seed) };

if (values.folder.length > 0 && !measureFolders(options, values.folder)) process.exitCode = 1;
for (const folder of values.import) if (!measureSorbetImport(options, folder)) process.exitCode = 1;
if (values.gem.length > 0 && !measureGems(options, values.gem)) process.exitCode = 1;
for (const name of positionals.length + values.folder.length + values.gem.length + values.import.length > 0
  ? positionals
  : Object.keys(MEASURES)) {
  if (!Object.hasOwn(MEASURES, name))
    throw new Error(`No measure ${name}; there are ${Object.keys(MEASURES).join(", ")}`);
  console.log(`\n# ${name}`);
  if (!(await MEASURES[name](options))) process.exitCode = 1;
}
