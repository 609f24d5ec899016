import { setImmediate as nextTurn } from "node:timers/promises";
import {
  CodeActionKind,
  createConnection,
  LSPErrorCodes,
  ResponseError,
  StreamMessageReader,
  TextDocumentSyncKind,
  type CancellationToken,
  type Connection,
  type InitializeParams,
  type InitializeResult,
  type Range,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageserver/node";
import { causeOf } from "../host/system-error.js";
import type { Span } from "../source/span.js";
import { DiagnosticPublisher } from "./diagnostics.js";
import { pathOf, Positions } from "./documents.js";
import { codeActions } from "./features/code-actions.js";
import { complete, describeCompletion } from "./features/completion.js";
import { hover } from "./features/hover.js";
import { inlayHints } from "./features/inlay-hints.js";
import { definition, references } from "./features/navigation.js";
import { prepareRename, rename } from "./features/rename.js";
import { signatureHelp } from "./features/signature-help.js";
import { documentSymbols, workspaceSymbols } from "./features/symbols.js";
import { PromptWriter } from "./prompt-writer.js";
import type { Request } from "./request.js";
import { Workspace } from "./workspace.js";

const CAPABILITIES: ServerCapabilities = {
  positionEncoding: "utf-16",
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  completionProvider: { triggerCharacters: [".", ":", "@"], resolveProvider: true },
  signatureHelpProvider: { triggerCharacters: ["(", ","] },
  definitionProvider: true,
  referencesProvider: true,
  renameProvider: { prepareProvider: true },
  documentSymbolProvider: true,
  workspaceSymbolProvider: true,
  inlayHintProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
};

/** Serves standard input and output until the editor ends the process. */
export function startServer(): void {
  const connection = createConnection(new StreamMessageReader(process.stdin), new PromptWriter(process.stdout));
  let isShutDown = false;
  connection.onShutdown(() => void (isShutDown = true));
  // An editor that crashes says no goodbye.
  process.stdin.on("close", () => process.exit(isShutDown ? 0 : 1));
  new Server(connection).listen();
}

class Server {
  private readonly workspace: Workspace;
  private readonly publisher: DiagnosticPublisher;
  private client: InitializeParams["capabilities"] = {};

  constructor(private readonly connection: Connection) {
    this.workspace = new Workspace({
      changed: (paths) => this.filesChanged(paths),
      failed: (error) => connection.console.warn(`Some changes on disk may be missed: ${causeOf(error)}`),
    });
    this.publisher = new DiagnosticPublisher(connection, this.workspace);
  }

  listen(): void {
    this.followChanges();
    this.answerRequests();
    this.connection.listen();
  }

  private followChanges(): void {
    const { connection, workspace } = this;
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }): InitializeResult => {
      this.client = capabilities;
      workspace.changeFolders(pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])), []);
      return { capabilities: CAPABILITIES, serverInfo: { name: "gloss" } };
    });
    connection.onInitialized(() => {
      this.changed();
      if (!this.client.workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        workspace.changeFolders(pathsOf(added), pathsOf(removed));
        this.changed();
      });
    });
    connection.onDidOpenTextDocument(({ textDocument: { uri, version, text } }) => {
      workspace.documents.open(uri, version, text);
      this.changed(pathOf(uri));
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      workspace.documents.change(uri, version, contentChanges);
      this.changed(pathOf(uri));
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      workspace.documents.close(uri);
      this.changed();
    });
    connection.onDidSaveTextDocument(({ textDocument }) => this.filesChanged(pathsOf([textDocument])));
    connection.onDidChangeWatchedFiles(({ changes }) => this.filesChanged(pathsOf(changes)));
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onHover((params, token) => this.atPosition(params, token, hover));
    connection.onDefinition((params, token) => this.atPosition(params, token, definition));
    connection.onCompletion((params, token) => this.atPosition(params, token, complete));
    connection.onCompletionResolve(async (item) => describeCompletion(item, await this.workspace.settle()));
    connection.onSignatureHelp((params, token) => this.atPosition(params, token, signatureHelp));
    connection.onReferences((params, token) =>
      this.atPosition(params, token, (request, at) => references(request, at, params.context.includeDeclaration)),
    );
    connection.onPrepareRename((params, token) => this.atPosition(params, token, prepareRename));
    connection.onRenameRequest((params, token) =>
      this.atPosition(params, token, (request, at) => rename(request, at, params.newName)),
    );
    connection.onDocumentSymbol((params, token) => this.inDocument(params, token, documentSymbols));
    connection.languages.inlayHint.on((params, token) => this.inRange(params, token, inlayHints));
    connection.onCodeAction((params, token) =>
      this.inRange(params, token, (request, span) => codeActions(request, span, params.context.only)),
    );
    connection.onWorkspaceSymbol(async ({ query }, token) => {
      const projects = await this.workspace.settle();
      throwIfCancelled(token);
      return workspaceSymbols(projects, this.workspace.documents, query);
    });
  }

  private filesChanged(paths: readonly string[]): void {
    for (const path of paths) this.workspace.fileChanged(path);
    this.changed();
  }

  private changed(editedPath?: string): void {
    this.workspace.revision++;
    this.publisher.refresh(editedPath);
  }

  private async inDocument<Answer>(
    { textDocument }: { textDocument: TextDocumentIdentifier },
    token: CancellationToken,
    answer: (request: Request) => Answer | Promise<Answer>,
  ): Promise<Answer | null> {
    const { workspace } = this;
    await workspace.settle();
    throwIfCancelled(token);
    const path = pathOf(textDocument.uri) ?? "";
    const served = workspace.projectOf(path);
    const text = served?.project.text(path);
    if (!served || text === undefined) return null;
    const { project } = served;
    const { revision } = workspace;
    const pause = async (): Promise<void> => {
      await nextTurn();
      throwIfCancelled(token);
      if (workspace.revision !== revision) throw new ResponseError(LSPErrorCodes.ContentModified, "A file has changed");
    };
    const positions = new Positions(workspace.documents, (file) => project.text(file));
    return answer({ served, project, path, text, positions, pause });
  }

  private atPosition<Answer>(
    params: TextDocumentPositionParams,
    token: CancellationToken,
    answer: (request: Request, offset: number) => Answer | Promise<Answer>,
  ): Promise<Answer | null> {
    return this.inDocument(params, token, (request) =>
      answer(request, request.positions.offset(request.path, params.position)),
    );
  }

  private inRange<Answer>(
    params: { textDocument: TextDocumentIdentifier; range: Range },
    token: CancellationToken,
    answer: (request: Request, span: Span) => Answer,
  ): Promise<Answer | null> {
    return this.inDocument(params, token, (request) => {
      const { positions, path } = request;
      const { start, end } = params.range;
      return answer(request, { start: positions.offset(path, start), end: positions.offset(path, end) });
    });
  }
}

function pathsOf(items: readonly { readonly uri: string }[]): string[] {
  return items.flatMap(({ uri }) => pathOf(uri) ?? []);
}

function throwIfCancelled(token: CancellationToken): void {
  if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, "Cancelled");
}
