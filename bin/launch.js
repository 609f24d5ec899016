// Runs the bundle with the bytecode that the build saved for it, which spares about a third of a small build's time.
const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/lib/cli.cjs");
const BYTECODE = join(__dirname, "../dist/lib/cli.bytecode");

/** V8 rejects another version's bytecode, but not another source's. So both files start with the source's hash. */
function bytecodeFor(stamp) {
  try {
    const saved = readFileSync(BYTECODE);
    return saved.subarray(0, stamp.length).equals(stamp) ? saved.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function readBundle() {
  try {
    return readFileSync(BUNDLE);
  } catch (error) {
    console.error(`gloss: error: Gloss is not built; run \`npm ci\` in its folder (${error.message})`);
    process.exit(2);
  }
}

/** Starts Gloss. The result gives the bytecode of all that has run so far. */
function launch() {
  const bundle = readBundle();
  const stamp = bundle.subarray(0, bundle.indexOf("\n"));
  const options = { filename: "dist/lib/cli.cjs", cachedData: bytecodeFor(stamp) };
  // The bundle is ASCII, and Node keeps a long Latin-1 string outside the heap, without decoding it.
  const script = new Script(bundle.toString("latin1"), options);
  script.runInThisContext()(createRequire(BUNDLE), BUNDLE, dirname(BUNDLE));
  return () => Buffer.concat([stamp, script.createCachedData()]);
}

module.exports = { BYTECODE, launch };
