// npm run bench:syntax [-- MEASURE [SEED]]: measures the front end on every installed Ruby file, and fails if a target is missed.
import { bundle } from "../../scripts/bundle.js";
import { annotations } from "./annotations.js";
import { grammar } from "./grammar.js";
import { identity } from "./identity.js";

/** Each prints its figures and tells whether its target is met. */
const MEASURES: Record<string, (seed: number) => boolean | Promise<boolean>> = { identity, grammar, annotations };

const [chosen, seed = "1"] = process.argv.slice(2) as (string | undefined)[];
if ((chosen !== undefined && !Object.hasOwn(MEASURES, chosen)) || !/^\d+$/.test(seed)) {
  console.error(`Usage: npm run bench:syntax -- [${Object.keys(MEASURES).join(" | ")}] [SEED]`);
  process.exit(2);
}

await bundle();
for (const name of chosen === undefined ? Object.keys(MEASURES) : [chosen]) {
  console.log(`\n${name}`);
  if (!(await MEASURES[name](Number(seed)))) process.exitCode = 1;
}
