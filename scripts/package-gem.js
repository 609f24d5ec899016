// npm run package:gem [-- --fast]: writes the plain gem, and one that carries this machine's Node, into pkg/.
import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import picomatch from "picomatch";
import { bundle, ROOT } from "./bundle.js";

const PLATFORMS = {
  "linux-x64": "x86_64-linux",
  "linux-arm64": "aarch64-linux",
  "darwin-x64": "x86_64-darwin",
  "darwin-arm64": "arm64-darwin",
  "win32-x64": "x64-mingw-ucrt",
};

// RubyGems always asks for zlib's level 9, which takes several times as long on Node for little gain.
const BUILD = `
require "rubygems/package"
require "zlib"
gemspec, platform, level, folder = ARGV
Zlib.send(:remove_const, :BEST_COMPRESSION)
Zlib.const_set(:BEST_COMPRESSION, Integer(level))
spec = Gem::Specification.load(gemspec)
spec.platform = platform
spec.files = Dir.glob("**/*").select { |name| File.file?(name) }
Gem::DefaultUserInteraction.use_ui(Gem::SilentUI.new) { Gem::Package.build(spec, false, false, File.join(folder, spec.file_name)) }
puts File.join(folder, spec.file_name)
`;

const readJson = (name) => JSON.parse(readFileSync(join(ROOT, name), "utf8"));

/** What the npm package holds, with the dependencies that it loads when it runs and the licences of the others. */
function copyPackage(stage) {
  const { files } = readJson("package.json");
  for (const pattern of [...files, "package.json", "README.md", "LICENSE"]) {
    const { base, isGlob } = picomatch.scan(pattern);
    if (base === "dist/types") continue;
    const names = isGlob ? readdirSync(join(ROOT, base), { recursive: true }).map((name) => join(base, name)) : [base];
    for (const name of isGlob ? names.filter((each) => picomatch.isMatch(each, pattern, { windows: true })) : names) {
      cpSync(join(ROOT, name), join(stage, name), { recursive: true });
    }
  }
  const isNeeded = (path) => !/\.(map|d\.[cm]?ts)$|[\\/]web-tree-sitter[\\/]debug$/.test(path);
  for (const [name, { dev }] of Object.entries(readJson("package-lock.json").packages)) {
    if (name !== "" && !dev) cpSync(join(ROOT, name), join(stage, name), { recursive: true, filter: isNeeded });
  }
}

function copyNode(stage) {
  const node = realpathSync(process.execPath);
  const licence = ["LICENSE", "../LICENSE", "../share/doc/nodejs/LICENSE"]
    .map((name) => resolve(dirname(node), name))
    .find((path) => existsSync(path));
  if (!licence) throw new Error(`Found no LICENSE near ${node}. Run this with a build of Node from nodejs.org.`);
  const copy = join(stage, "runtime", process.platform === "win32" ? "node.exe" : "node");
  mkdirSync(dirname(copy));
  copyFileSync(node, copy);
  copyFileSync(licence, join(stage, "runtime/LICENSE"));
  if (process.config.variables.node_shared)
    throw new Error(`${basename(node)} needs libnode, so a gem cannot carry it.`);
}

const { values } = parseArgs({
  options: {
    // Compresses little, for a gem that is only tried.
    fast: { type: "boolean" },
    "no-bundle": { type: "boolean" },
    out: { type: "string", default: join(ROOT, "pkg") },
  },
});
const platform = PLATFORMS[`${process.platform}-${process.arch}`];
const stage = mkdtempSync(join(tmpdir(), "gloss-gem-"));
const build = (name) => {
  const args = ["-e", BUILD, join(ROOT, "gloss-lang.gemspec"), name, values.fast ? "1" : "6", resolve(values.out)];
  const path = execFileSync("ruby", args, { cwd: stage, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
  console.log(`Wrote ${relative(process.cwd(), path.trim())}`);
};
try {
  if (!values["no-bundle"]) {
    // A file whose source is gone must not be shipped.
    rmSync(join(ROOT, "dist/gem"), { recursive: true, force: true });
    await bundle();
  }
  mkdirSync(values.out, { recursive: true });
  copyPackage(stage);
  build("ruby");
  if (!platform) throw new Error(`There is no platform gem for ${process.platform} on ${process.arch}.`);
  copyNode(stage);
  build(platform);
} catch (error) {
  console.error(
    error.code === "ENOENT" && error.path === "ruby" ? "Packaging needs Ruby 3.1 or later." : error.message,
  );
  process.exitCode = 1;
} finally {
  rmSync(stage, { recursive: true });
}
