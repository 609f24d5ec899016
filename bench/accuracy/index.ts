import { parseArgs } from "node:util";
import type { Measure } from "./measure.js";
import { measureRoundTrip } from "./round-trip.js";
import { measureFaults } from "./faults.js";
import { measureCoverage, measureTypedErrors } from "./typed.js";
import { measureSignatures } from "./signatures.js";
import { measureFolders, measureGems, measureStandardLibrary } from "./untyped.js";

// npm run bench:accuracy -- [MEASURE...] [--list] [--only LIBRARY]... [--folder LIB]...

const MEASURES: Readonly<Record<string, Measure>> = {
  signatures: measureSignatures,
  typed: measureTypedErrors,
  faults: measureFaults,
  coverage: measureCoverage,
  stdlib: measureStandardLibrary,
  gems: measureGems,
  "round-trip": measureRoundTrip,
};

const { values, positionals } = parseArgs({
  options: {
    list: { type: "boolean", default: false },
    only: { type: "string", multiple: true, default: [] },
    folder: { type: "string", multiple: true, default: [] },
  },
  allowPositionals: true,
});

if (values.folder.length > 0 && !measureFolders(values.folder, values)) process.exitCode = 1;
for (const name of positionals.length + values.folder.length > 0 ? positionals : Object.keys(MEASURES)) {
  if (!Object.hasOwn(MEASURES, name))
    throw new Error(`No measure ${name}; there are ${Object.keys(MEASURES).join(", ")}`);
  console.log(`\n# ${name}`);
  if (!(await MEASURES[name](values))) process.exitCode = 1;
}
