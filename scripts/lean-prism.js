import { readFileSync } from "node:fs";
import { basename } from "node:path";

// Prism builds its tree in JavaScript, and that takes longer than the parse. These changes keep the tree as it is.

/** A field that is declared and then set by the constructor is written twice. */
const DECLARED_FIELD = [/^ {2}#?\w+;$/gm, ""];
/** A private field has to be declared, which takes a call for each object. Renamed, it shows in `Object.keys`. */
const PRIVATE_FIELD = [/this\.#/g, "this.private_"];

/** Nearly all numbers take one or two bytes. */
const SHORT_NUMBER = `
    const low = this.array[this.index];
    if (low < 0x80) return this.index++, low;
    const high = this.array[this.index + 1];
    if (high < 0x80) return (this.index += 2), (low & 0x7f) | (high << 7);`;

const NODE_CASES = /^ {8}case 1: \{\n[^]*?^ {8}default:\n/m;
const NODE_CASE = /^ {8}case (\d+): \{\n([^]*?)^ {10}break;\n {8}\}\n/gm;
const READER_ARGUMENTS = "buffer, stack, readRequiredConstant, readOptionalConstant, readInteger";

/**
 * Prism reads its 152 kinds of node in one `switch`. V8 takes half a second and 200 MB each time that it optimises so
 * large a function, so each kind gets a function of its own.
 */
function splitNodeReader(source) {
  const cases = [...source.match(NODE_CASES)[0].matchAll(NODE_CASE)];
  const readers = cases.map(([, type, body]) => `NODE_READERS[${type}] = (${READER_ARGUMENTS}) => {\n${body}};\n`);
  const dispatch = `default: if (type < NODE_READERS.length) NODE_READERS[type](${READER_ARGUMENTS}); else`;
  return `${source.replace(NODE_CASES, dispatch)}\nconst NODE_READERS = [null];\n${readers.join("")}`;
}

const REPLACEMENTS = {
  "nodes.js": [DECLARED_FIELD, PRIVATE_FIELD],
  "location.js": [DECLARED_FIELD, PRIVATE_FIELD],
  "deserialize.js": [
    [/^ {2}readVarInt\(\) \{$/m, `$&${SHORT_NUMBER}`],
    [/\b(this|buffer)\.readByte\(\)/g, "$1.array[$1.index++]"],
    // Finding a decoder builds a key each time, and nearly every file is in UTF-8.
    [/getDecoder\(((?:this\.)?encoding), \{ fatal: true \}\)/g, "($1 === 'UTF-8' || $1 === 'utf-8' ? UTF_8 : $&)"],
    [/^class SerializationBuffer/m, 'const UTF_8 = getDecoder("utf-8", { fatal: true });\n$&'],
    // Each `slice` allocates a buffer outside the heap. What is read from it is decoded at once.
    [/this\.array\.slice\(/g, "this.array.subarray("],
    [
      /const bytes = this\.array\.subarray\(offset, offset \+ 4\);\n.*/,
      "const a = this.array;\n    return a[offset] | (a[offset + 1] << 8) | (a[offset + 2] << 16) | (a[offset + 3] << 24);",
    ],
    [/Array\.from\(\{ length: buffer\.readVarInt\(\) \}, \(\) => null\)/, "new Array(buffer.readVarInt()).fill(null)"],
    [/^[^]*case 1: \{[^]*$/, splitNodeReader],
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
