import { readFileSync } from "node:fs";
import { basename } from "node:path";

// Prism builds its tree in JavaScript, and that takes longer than the parse. These changes keep the tree as it is.

/** A field that is declared and then set by the constructor is written twice. */
const DECLARED_FIELD = [/^ {2}\w+;$/gm, ""];

const REPLACEMENTS = {
  "nodes.js": [DECLARED_FIELD],
  "location.js": [DECLARED_FIELD],
  "deserialize.js": [
    // Most numbers take one byte.
    [/^ {2}readVarInt\(\) \{$/m, "$&\n    if (this.array[this.index] < 0x80) return this.array[this.index++];"],
    // Each `slice` allocates a buffer outside the heap. What is read from it is decoded at once.
    [/this\.array\.slice\(/g, "this.array.subarray("],
    [
      /const bytes = this\.array\.subarray\(offset, offset \+ 4\);\n.*/,
      "const a = this.array;\n    return a[offset] | (a[offset + 1] << 8) | (a[offset + 2] << 16) | (a[offset + 3] << 24);",
    ],
    [/Array\.from\(\{ length: buffer\.readVarInt\(\) \}, \(\) => null\)/, "new Array(buffer.readVarInt()).fill(null)"],
  ],
};

/** An esbuild plugin. The build fails if a new version of Prism no longer has a text that is replaced. */
export const leanPrism = {
  name: "lean-prism",
  setup(bundler) {
    bundler.onLoad({ filter: /@ruby.prism.src.(nodes|location|deserialize)\.js$/ }, ({ path }) => {
      let contents = readFileSync(path, "utf8");
      for (const [pattern, replacement] of REPLACEMENTS[basename(path)]) {
        if (contents.search(pattern) < 0) throw new Error(`${path} does not have ${pattern}`);
        contents = contents.replace(pattern, replacement);
      }
      return { contents };
    });
  },
};
