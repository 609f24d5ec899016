import { roundTrip } from "../../test/import/round-trip.js";
import { findRbsGem } from "../support/rbs-gem.js";
import { type Options, verdict } from "./measure.js";

const INLINE_TARGET = 95;

/** Imports the rbs gem, builds it again, and validates the RBS that the build writes. */
export async function measureRoundTrip({ list }: Options): Promise<boolean> {
  const { files, changed, signed, leftInSignatures, retyped, errorsBefore, errorsAfter, complaints } =
    await roundTrip(findRbsGem());
  const inline = signed - leftInSignatures.length;
  const percent = (100 * inline) / signed;
  const known = new Set(errorsBefore.map((error) => error.replace(".rb ", ".gl ")));
  const rows: [string, boolean, readonly string[]][] = [
    [`Same Prism tree: ${files - changed.length} of ${files} files (target all`, changed.length === 0, changed],
    [
      `Signatures of a def written inline: ${inline} of ${signed}, ${percent.toFixed(1)}% (target ${INLINE_TARGET}%`,
      percent >= INLINE_TARGET,
      leftInSignatures,
    ],
    [`Of those, with other types for callers: ${retyped.length} (no target`, true, retyped],
    [
      `Errors at default: ${errorsBefore.length} before, ${errorsAfter.length} after (target no more`,
      errorsAfter.length <= errorsBefore.length,
      errorsAfter.filter((error) => !known.has(error.replace(/^src\//, ""))),
    ],
    [
      `rbs validate: ${complaints === "" ? "accepts" : "refuses"} the output (target accepts`,
      complaints === "",
      [complaints],
    ],
  ];
  for (const [line, isMet, findings] of rows) {
    console.log(`${line}: ${verdict(isMet)})`);
    if (list) for (const finding of findings) console.log(`  ${finding}`);
  }
  return rows.every(([, isMet]) => isMet);
}
