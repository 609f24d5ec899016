import { readFileSync } from "node:fs";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { LibraryLocation, LibrarySet } from "../../engine/libraries.js";
import type { SignatureFile } from "../../signatures/ast.js";
import { indexSignatures, outerNameOf } from "../../signatures/create-set.js";
import { completeOutline, parseOutline, scanNames } from "../../signatures/outline.js";
import { parseSignatureFile } from "../../signatures/parse.js";
import type { SignatureEntry } from "../../signatures/signature-set.js";
import { decodeSource } from "../../source/decode.js";
import { once } from "../../source/maps.js";
import { NOWHERE, type Span } from "../../source/span.js";
import { sha1Of } from "../cache/cache-folder.js";
import { causeOf } from "../system-error.js";
import type { LibraryCache } from "./cache.js";
import { stampOf } from "../disk.js";
import { declaredMethodNames } from "./method-names.js";
import { signatureFilesIn } from "./signature-files.js";

export type { LibrarySet };

/** Which file declares what. A file is only parsed when one of its names is asked for. */
interface NameIndex {
  readonly files: readonly { readonly file: string; readonly names: readonly string[] }[];
  readonly problems: readonly Diagnostic[];
}

function readSignatures(file: string): { text: string; failure?: string } {
  try {
    const source = decodeSource(readFileSync(file));
    return source.ok ? source : { text: "", failure: source.message };
  } catch (error) {
    return { text: "", failure: `This file cannot be read: ${causeOf(error)}.` };
  }
}

function scanFiles(files: readonly string[]): NameIndex {
  const scan = (file: string): string[] => {
    try {
      // Names are ASCII, and decoding the comments around them would take longer than the scan.
      return scanNames(readFileSync(file, "latin1"));
    } catch {
      return [];
    }
  };
  return { files: files.map((file) => ({ file, names: scan(file) })), problems: [] };
}

function parseFiles(library: string, files: readonly string[]): NameIndex {
  const problems: Diagnostic[] = [];
  const parse = (file: string): string[] => {
    const warn = (message: string, span: Span = NOWHERE): void => {
      problems.push({ file, span, code: "signature", message: `In the signatures of ${library}: ${message}` });
    };
    const { text, failure } = readSignatures(file);
    const signatures = parseSignatureFile(text);
    const [first, ...others] = signatures.errors;
    const more = others.length > 0 ? ` (and ${others.length} more)` : "";
    if (failure !== undefined) warn(failure);
    if (first) warn(`${first.message}${more}. The rest of the file is used.`, first.span);
    return [...indexSignatures([{ file, signatures }]).keys()];
  };
  return { files: files.map((file) => ({ file, names: parse(file) })), problems };
}

export function loadLibrarySet(location: LibraryLocation, cache: LibraryCache): LibrarySet {
  const { name, directories, shipsWithRuby } = location;
  const stamped = shipsWithRuby ? directories : directories.flatMap(signatureFilesIn);
  const key = [name, ...directories].join("\n");
  const fingerprint = sha1Of(key, stamped.map((path) => `\n${path} ${stampOf(path)}`).join(""));
  const { files, problems } = cache.remember(key, fingerprint, () =>
    shipsWithRuby ? scanFiles(directories.flatMap(signatureFilesIn)) : parseFiles(name, stamped),
  );

  const filesByName = new Map<string, string[]>();
  for (const { file, names } of files) {
    for (const declared of names) {
      const declaring = filesByName.get(declared);
      if (!declaring) filesByName.set(declared, [file]);
      else if (declaring.at(-1) !== file) declaring.push(file);
    }
  }

  const outerNames = once(() => new Set(Array.from(filesByName.keys(), outerNameOf)));
  const contents = new Map<string, Map<string, SignatureEntry[]>>();
  const contentOf = (file: string): Map<string, SignatureEntry[]> => {
    let content = contents.get(file);
    if (!content) {
      const parse: (text: string) => SignatureFile = shipsWithRuby ? parseOutline : parseSignatureFile;
      const signatures = cache.remember(file, stampOf(file), () => parse(readSignatures(file).text));
      completeOutline(signatures.declarations);
      content = indexSignatures([{ file, signatures }]);
      contents.set(file, content);
    }
    return content;
  };
  return {
    ...location,
    origin: "library",
    fingerprint,
    problems,
    has: (declared) => filesByName.has(declared),
    hasUnder: (outer) => outerNames().has(outer),
    names: () => filesByName.keys(),
    methodNames: () =>
      cache.remember(`methods of ${key}`, fingerprint, () => declaredMethodNames(files.map(({ file }) => file))),
    entries: (declared) => filesByName.get(declared)?.flatMap((file) => contentOf(file).get(declared) ?? []) ?? [],
  };
}
