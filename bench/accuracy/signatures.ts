import { loadShippedSignatures } from "../../test/resolve/shipped-signatures.js";
import { rubies } from "../../test/support/rubies.js";
import { type Options, verdict } from "./measure.js";

/** Every `.rbs` file that ships with each Ruby parses and loads. */
export function measureSignatures({ list }: Options): boolean {
  if (rubies.length === 0) throw new Error("This needs Ruby, on PATH or in GLOSS_TEST_RUBIES");
  const results = rubies.map((ruby) => {
    const { files, methods, faults, unresolved } = loadShippedSignatures(ruby);
    if (list) for (const line of [...faults, ...unresolved]) console.log(line);
    console.log(
      `Ruby ${ruby.version}: ${files} files, ${methods} methods, ${faults.length} faults (target 0: ${verdict(faults.length === 0)}); ` +
        `${unresolved.length} uses of a type that the files do not declare that way`,
    );
    return faults.length === 0;
  });
  return results.every(Boolean);
}
