import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { createSignatureSet, type SignatureSource } from "../signatures/create-set.js";
import { parseSignatureFile } from "../signatures/parse.js";
import type { SignatureSet } from "../signatures/signature-set.js";
import { digestOf } from "../source/digest.js";
import type { Fault } from "./project.js";
import { type FileText, type Texts, versionOfText } from "./inputs/texts.js";

export interface SignatureUnit extends SignatureSource {
  readonly content: FileText;
  readonly diagnostics: readonly Diagnostic[];
  readonly fault?: Fault;
}

/** The project's `.rbs` files. */
export interface OwnSignatures {
  readonly units: ReadonlyMap<string, SignatureUnit>;
  readonly set: SignatureSet;
}

/** Parses only the files that changed, and gives `previous` itself if none did. */
export function readOwnSignatures(paths: readonly string[], texts: Texts, previous?: OwnSignatures): OwnSignatures {
  const isCurrent = (path: string): boolean => previous?.units.get(path)?.content === texts.get(path);
  if (previous?.units.size === paths.length && paths.every(isCurrent)) return previous;
  const units = new Map(
    paths.map((path) => [path, (isCurrent(path) && previous?.units.get(path)) || parse(path, texts.get(path))]),
  );
  const fingerprint = digestOf(...[...units].flatMap(([path, { content }]) => [path, versionOfText(content)]));
  return { units, set: { ...createSignatureSet("project", units.values()), fingerprint } };
}

function parse(file: string, content: FileText): SignatureUnit {
  try {
    const signatures = parseSignatureFile(content.text);
    const diagnostics = content.problem ? [content.problem] : signatures.errors.map((error) => ({ ...error, file }));
    return { file, content, signatures, diagnostics };
  } catch (error) {
    return {
      file,
      content,
      signatures: { uses: [], declarations: [] },
      diagnostics: [],
      fault: { file, error },
    };
  }
}
