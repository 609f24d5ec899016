import { spawn } from "node:child_process";
import { once } from "node:events";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, type CancellationToken } from "vscode-languageserver/node";
import type { Diagnostic, Location, PublishDiagnosticsParams, Range, WorkspaceEdit } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { GLOSS } from "../support/gloss.js";
import { TempProject, type Files } from "../support/temp-project.js";

/** Marks the cursor in a text. */
export const CURSOR = "‸";

const MARKDOWN = ["markdown", "plaintext"];
const kinds = (count: number) => ({ valueSet: Array.from({ length: count }, (_, index) => index + 1) });

/** What a current editor declares. */
export const FULL_CAPABILITIES = {
  workspace: { workspaceFolders: true, symbol: { symbolKind: kinds(26) }, inlayHint: { refreshSupport: true } },
  textDocument: {
    hover: { contentFormat: MARKDOWN },
    completion: { completionItem: { documentationFormat: MARKDOWN }, completionItemKind: kinds(25) },
    signatureHelp: {
      signatureInformation: {
        documentationFormat: MARKDOWN,
        parameterInformation: { labelOffsetSupport: true },
        activeParameterSupport: true,
      },
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: kinds(26) },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ["quickfix", "refactor"] } } },
    rename: { prepareSupport: true },
    publishDiagnostics: { relatedInformation: true, tagSupport: kinds(2) },
  },
};

/** Plays the editor's part against the real `gloss lsp`. */
export class Editor {
  readonly disk: TempProject;
  readonly messages: string[] = [];
  readonly appliedEdits: WorkspaceEdit[] = [];
  hintRefreshes = 0;
  stdout = "";
  private readonly child;
  private readonly connection;
  private readonly buffers = new Map<string, TextDocument>();
  private readonly published = new Map<string, PublishDiagnosticsParams>();
  private version = 0;

  constructor(files: Files, env: NodeJS.ProcessEnv = {}) {
    this.disk = new TempProject(files);
    this.child = spawn(process.execPath, [GLOSS, "lsp", "--stdio"], { env: { ...process.env, ...env } });
    this.child.stdout.on("data", (data) => (this.stdout += data));
    this.child.stderr.on("data", (data) => this.messages.push(String(data)));
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
      this.published.set(this.name(params.uri), params);
    });
    this.connection.onNotification("window/showMessage", ({ message }) => void this.messages.push(message));
    this.connection.onRequest("client/registerCapability", () => null);
    this.connection.onRequest("workspace/inlayHint/refresh", () => void this.hintRefreshes++);
    this.connection.onRequest("workspace/applyEdit", ({ edit }) => ({ applied: this.appliedEdits.push(edit) > 0 }));
    this.connection.listen();
  }

  static async start(files: Files, env: NodeJS.ProcessEnv = {}, folders = ["."]) {
    const editor = new Editor(files, env);
    await editor.initialize(FULL_CAPABILITIES, folders);
    return editor;
  }

  /** Gives the server's capabilities. */
  async initialize(capabilities: object, folders = ["."]) {
    const workspaceFolders = this.folders(folders);
    const result = await this.send("initialize", { processId: null, workspaceFolders, capabilities });
    await this.connection.sendNotification("initialized", {});
    return result.capabilities;
  }

  /** Gives the exit status. */
  async stop() {
    await this.send("shutdown");
    return this.exit();
  }

  async exit() {
    const closed = once(this.child, "close");
    await this.connection.sendNotification("exit");
    const [status] = await closed;
    this.connection.dispose();
    this.disk.remove();
    return status;
  }

  uri(name: string) {
    return name.startsWith("untitled:") ? name : pathToFileURL(this.disk.path(name)).href;
  }

  name(uri: string) {
    return uri.startsWith("file:") ? relative(this.disk.root, fileURLToPath(uri)) : uri;
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  send(method: string, ...params: [object?, CancellationToken?]): Promise<any> {
    return this.connection.sendRequest(method, ...params);
  }

  /** Opens or replaces a buffer, and gives the parameters of a request at its cursor. */
  type(name: string, marked: string) {
    const [uri, text, version] = [this.uri(name), marked.replace(CURSOR, ""), ++this.version];
    const [method, params] = this.buffers.has(name)
      ? ["didChange", { textDocument: { uri, version }, contentChanges: [{ text }] }]
      : ["didOpen", { textDocument: { uri, version, languageId: "gloss", text } }];
    void this.connection.sendNotification(`textDocument/${method}`, params);
    const buffer = TextDocument.create(uri, "gloss", version, text);
    this.buffers.set(name, buffer);
    return { textDocument: { uri }, position: buffer.positionAt(marked.indexOf(CURSOR)) };
  }

  /** Sends only the change, as editors do while one types. */
  replace(name: string, old: string, text: string) {
    const buffer = this.buffers.get(name)!;
    const start = buffer.getText().indexOf(old);
    const contentChanges = [
      { range: { start: buffer.positionAt(start), end: buffer.positionAt(start + old.length) }, text },
    ];
    const textDocument = { uri: buffer.uri, version: ++this.version };
    TextDocument.update(buffer, contentChanges, textDocument.version);
    void this.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges });
  }

  changeFolders(added: string[], removed: string[]) {
    const event = { added: this.folders(added), removed: this.folders(removed) };
    void this.connection.sendNotification("workspace/didChangeWorkspaceFolders", { event });
  }

  private folders(names: string[]) {
    return names.map((name) => ({ name, uri: this.uri(name) }));
  }

  close(name: string) {
    this.buffers.delete(name);
    void this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri(name) } });
  }

  ask(method: string, marked: string, extra: object = {}, name = "src/main.gl") {
    return this.send(`textDocument/${method}`, { ...this.type(name, marked), ...extra });
  }

  /** Nothing while those of an open buffer are out of date. */
  diagnostics(name: string): Diagnostic[] | undefined {
    const { version, diagnostics = [] } = this.published.get(name) ?? {};
    return this.buffers.has(name) && version !== this.buffers.get(name)?.version ? undefined : diagnostics;
  }

  /** Everything on show, as "file:line code". */
  verdicts() {
    return [...new Set([...this.published.keys(), ...this.buffers.keys()])].sort().flatMap((name) => {
      const lines = this.diagnostics(name)?.map(({ range, code }) => `${name}:${range.start.line + 1} ${code}`);
      return lines ?? `${name} is pending`;
    });
  }

  document(name: string) {
    return this.buffers.get(name) ?? TextDocument.create(name, "", 0, this.disk.read(name));
  }

  textAt(range: Range, name = "src/main.gl") {
    return this.document(name).getText(range);
  }

  /** As "file:line text". */
  places(locations: Location[]) {
    return locations.map(({ uri, range }) => {
      return `${this.name(uri)}:${range.start.line + 1} ${this.textAt(range, this.name(uri))}`;
    });
  }

  /** The texts that an edit would leave, by name. */
  applied({ changes = {} }: WorkspaceEdit) {
    const entries = Object.entries(changes).map(([uri, edits]) => {
      return [this.name(uri), TextDocument.applyEdits(this.document(this.name(uri)), edits)];
    });
    return Object.fromEntries(entries);
  }
}
