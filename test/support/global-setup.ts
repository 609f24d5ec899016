import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { bundle } from "../../scripts/bundle.js";

/** Tests drive the executable as the sources now stand, and leave the user's cache alone. */
export default async function setup() {
  // A failed bundle fails the tests of the executable, and leaves the others to run.
  await bundle().catch((error) => (process.env.GLOSS_BUNDLE_ERROR = String(error)));
  const cache = mkdtempSync(join(tmpdir(), "gloss-cache-"));
  process.env.XDG_CACHE_HOME = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
