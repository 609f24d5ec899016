import { readFileSync } from "node:fs";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { createSignatureSet, type SignatureSource } from "../../signatures/create-set.js";
import { parseSignatureFile } from "../../signatures/parse.js";
import type { SignatureSet } from "../../signatures/signature-set.js";
import { decodeSource } from "../../source/decode.js";
import type { Span } from "../../source/span.js";
import { causeOf } from "../system-error.js";
import { digestOf, type LibraryCache } from "./cache.js";
import { signatureFilesIn } from "./disk.js";
import { decodeIndex, encodeIndex, type LibraryIndex } from "./index-codec.js";

export interface LibrarySet extends SignatureSet, LibraryIndex {
  readonly name: string;
  readonly directories: readonly string[];
  /** Changes when any of its files does. */
  readonly fingerprint: string;
}

function buildIndex(name: string, files: readonly string[]): LibraryIndex {
  const sources: SignatureSource[] = [];
  const problems: Diagnostic[] = [];
  for (const file of files) {
    const warn = (message: string, span: Span = { start: 0, end: 0 }): void => {
      problems.push({ file, span, code: "signature", message: `In the signatures of ${name}: ${message}` });
    };
    let bytes: Uint8Array;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      warn(`this file cannot be read (${causeOf(error)})`);
      continue;
    }
    const source = decodeSource(bytes);
    if (!source.ok) {
      warn(source.message);
      continue;
    }
    const signatures = parseSignatureFile(source.text);
    sources.push({ file, signatures });
    const [first, ...others] = signatures.errors;
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    if (first) warn(`${first.message}${more}. The rest of the file is used.`, first.span);
  }
  return { ...createSignatureSet("library", sources), problems };
}

export function loadLibrarySet(name: string, directories: readonly string[], cache?: LibraryCache): LibrarySet {
  const files = directories.flatMap(signatureFilesIn);
  const key = [name, ...directories].join("\n");
  const fingerprint = digestOf(key, files.map(({ path, stamp }) => `\n${path} ${stamp}`).join(""));
  const stored = cache?.read(key, fingerprint);
  const paths = files.map(({ path }) => path);
  const index = stored ? decodeIndex(stored) : buildIndex(name, paths);
  if (!stored) cache?.write(key, fingerprint, encodeIndex(index));
  return { ...index, origin: "library", name, directories, fingerprint };
}
