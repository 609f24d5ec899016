import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Location, Position, Range, TextDocumentContentChangeEvent, TextEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { TextEdit as Edit } from "../diagnostics/diagnostic.js";
import type { Place, Span } from "../source/span.js";

/** Nothing for a scheme such as `git:`, whose text is a second copy of a file and would declare everything twice. */
export function pathOf(uri: string): string | undefined {
  const { scheme, fsPath } = URI.parse(uri);
  if (scheme === "file") return fsPath;
  // A buffer that was never saved is a project of its own, in a folder that does not exist.
  return scheme === "untitled"
    ? join(tmpdir(), "gloss-untitled", encodeURIComponent(fsPath), "untitled.gl")
    : undefined;
}

/** The documents that the editor has open, by path. */
export class Documents {
  private readonly byPath = new Map<string, TextDocument>();

  open(uri: string, version: number, text: string): void {
    const path = pathOf(uri);
    if (path !== undefined) this.byPath.set(path, TextDocument.create(uri, "", version, text));
  }

  change(uri: string, version: number, changes: TextDocumentContentChangeEvent[]): void {
    const document = this.byPath.get(pathOf(uri) ?? "");
    if (document) TextDocument.update(document, changes, version);
  }

  close(uri: string): void {
    this.byPath.delete(pathOf(uri) ?? "");
  }

  get(path: string): TextDocument | undefined {
    return this.byPath.get(path);
  }

  entries(): Iterable<[string, TextDocument]> {
    return this.byPath.entries();
  }

  /** The editor's own spelling, if it has the file open. */
  uriOf(path: string): string {
    return this.byPath.get(path)?.uri ?? URI.file(path).toString();
  }
}

/** Converts between spans and the protocol's positions. It remembers texts, so it serves one request only. */
export class Positions {
  private readonly closed = new Map<string, TextDocument>();

  constructor(
    private readonly documents: Documents,
    private readonly textOf: (path: string) => string | undefined,
  ) {}

  offset(file: string, position: Position): number {
    const document = this.document(file);
    return Math.max(0, document.offsetAt(position) - bomLength(document));
  }

  position(file: string, offset: number): Position {
    const document = this.document(file);
    return document.positionAt(offset + bomLength(document));
  }

  range(file: string, { start, end }: Span): Range {
    return { start: this.position(file, start), end: this.position(file, end) };
  }

  location({ file, span }: Place): Location {
    return { uri: this.documents.uriOf(file), range: this.range(file, span) };
  }

  /** For a `WorkspaceEdit`. */
  changes(edits: ReadonlyMap<string, readonly Edit[]>): Record<string, TextEdit[]> {
    return Object.fromEntries(
      [...edits].map(([file, each]) => [
        this.documents.uriOf(file),
        each.map(({ span, text }) => ({ range: this.range(file, span), newText: text })),
      ]),
    );
  }

  private document(file: string): TextDocument {
    let document = this.documents.get(file) ?? this.closed.get(file);
    if (!document) this.closed.set(file, (document = TextDocument.create(file, "", 0, this.textOf(file) ?? "")));
    return document;
  }
}

/** Spans do not count a byte order mark, but an editor that sends one does. */
function bomLength(document: TextDocument): number {
  return document.getText().startsWith("\uFEFF") ? 1 : 0;
}
