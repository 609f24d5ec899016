import { setImmediate as nextTurn } from "node:timers/promises";
import {
  createConnection,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
  StreamMessageReader,
  type CancellationToken,
  type Connection,
  type InitializeResult,
  type Range,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
  WorkspaceEdit,
} from "vscode-languageserver/node";
import { causeOf } from "../host/system-error.js";
import type { Span } from "../source/span.js";
import { capabilitiesFor } from "./capabilities.js";
import { APPLY_EDIT_COMMAND, Client } from "./client.js";
import { DiagnosticPublisher } from "./diagnostics.js";
import { pathOf, Positions } from "./documents.js";
import { codeActions } from "./features/code-actions.js";
import { complete, describeCompletion } from "./features/completion.js";
import { formatDocument } from "./features/formatting.js";
import { hover } from "./features/hover.js";
import { inlayHints } from "./features/inlay-hints.js";
import { definition, references } from "./features/navigation.js";
import { prepareRename, rename } from "./features/rename.js";
import { signatureHelp } from "./features/signature-help.js";
import { documentSymbols, workspaceSymbols } from "./features/symbols.js";
import { Lifecycle } from "./lifecycle.js";
import { PromptWriter } from "./prompt-writer.js";
import { optimiseLater } from "../host/v8-flags.js";
import type { Request } from "./request.js";
import { OpenProjects } from "./open-projects.js";

/** Serves standard input and output until the editor ends the process. */
export function startServer(): void {
  const writer = new PromptWriter(process.stdout);
  const lifecycle = new Lifecycle(writer);
  const connection = createConnection(new StreamMessageReader(process.stdin), writer, { messageStrategy: lifecycle });
  // An editor that crashes sends no `exit` notification.
  process.stdin.on("close", () => process.exit(lifecycle.phase === "shutDown" ? 0 : 1));
  optimiseLater();
  new Server(connection).listen();
}

class Server {
  private readonly openProjects: OpenProjects;
  private readonly publisher: DiagnosticPublisher;
  private client = new Client({});

  constructor(private readonly connection: Connection) {
    this.openProjects = new OpenProjects({
      changed: (paths) => this.filesChanged(paths),
      failed: (error) => connection.console.warn(`Some changes on disk may be missed: ${causeOf(error)}`),
    });
    this.publisher = new DiagnosticPublisher(connection, this.openProjects, () => this.client);
  }

  listen(): void {
    this.followChanges();
    this.answerRequests();
    this.connection.listen();
  }

  private followChanges(): void {
    const { connection, openProjects } = this;
    connection.onInitialize(({ capabilities, workspaceFolders, rootUri }): InitializeResult => {
      this.client = new Client(capabilities);
      openProjects.changeFolders(pathsOf(workspaceFolders ?? (rootUri ? [{ uri: rootUri }] : [])), []);
      return { capabilities: capabilitiesFor(this.client), serverInfo: { name: "gloss" } };
    });
    connection.onInitialized(() => {
      this.changed();
      if (!this.client.capabilities.workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        openProjects.changeFolders(pathsOf(added), pathsOf(removed));
        this.changed();
      });
    });
    connection.onShutdown(async () => {
      this.publisher.stop();
      for (const { project } of await openProjects.settle()) project.saveCache();
    });
    connection.onDidOpenTextDocument(({ textDocument: { uri, version, text } }) => {
      openProjects.documents.open(uri, version, text);
      this.changed(pathOf(uri));
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      openProjects.documents.change(uri, version, contentChanges);
      this.changed(pathOf(uri));
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
      openProjects.documents.close(uri);
      this.changed();
    });
    connection.onDidSaveTextDocument(({ textDocument }) => this.filesChanged(pathsOf([textDocument])));
    connection.onDidChangeWatchedFiles(({ changes }) => this.filesChanged(pathsOf(changes)));
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onHover((params, token) =>
      this.atPosition(params, token, (request, at) => hover(request, at, this.client.hoverFormat)),
    );
    connection.onDefinition((params, token) => this.atPosition(params, token, definition));
    connection.onCompletion((params, token) =>
      this.atPosition(params, token, (request, at) => {
        const list = complete(request, at);
        return { ...list, items: list.items.map((item) => this.client.completionItem(item)) };
      }),
    );
    connection.onCompletionResolve(async (item) =>
      this.client.completionItem(describeCompletion(item, await this.openProjects.settle())),
    );
    connection.onSignatureHelp((params, token) =>
      this.atPosition(params, token, (request, at) => {
        const help = signatureHelp(request, at);
        return help && this.client.signatureHelp(help);
      }),
    );
    connection.onReferences((params, token) =>
      this.atPosition(params, token, (request, at) => references(request, at, params.context.includeDeclaration)),
    );
    connection.onPrepareRename((params, token) => this.atPosition(params, token, prepareRename));
    connection.onRenameRequest((params, token) =>
      this.atPosition(params, token, (request, at) => rename(request, at, params.newName)),
    );
    connection.onDocumentSymbol((params, token) =>
      this.inDocument(params, token, (request) =>
        this.client.documentSymbols(params.textDocument.uri, documentSymbols(request)),
      ),
    );
    connection.onDocumentFormatting((params, token) => this.inDocument(params, token, formatDocument));
    connection.languages.inlayHint.on((params, token) => this.inRange(params, token, inlayHints));
    connection.onCodeAction((params, token) =>
      this.inRange(params, token, (request, span) =>
        this.client.codeActions(codeActions(request, span, params.context.only)),
      ),
    );
    connection.onExecuteCommand(async ({ command, arguments: args }) => {
      const edit: unknown = args?.[0];
      if (command !== APPLY_EDIT_COMMAND || !WorkspaceEdit.is(edit))
        throw new ResponseError(ErrorCodes.InvalidParams, `The only command is ${APPLY_EDIT_COMMAND}, with an edit`);
      await connection.workspace.applyEdit(edit);
    });
    connection.onWorkspaceSymbol(async ({ query }, token) => {
      const projects = await this.openProjects.settle();
      throwIfCancelled(token);
      return workspaceSymbols(projects, this.openProjects.documents, query).map((each) =>
        this.client.workspaceSymbol(each),
      );
    });
  }

  private filesChanged(paths: readonly string[]): void {
    for (const path of paths) this.openProjects.fileChanged(path);
    this.changed();
  }

  private changed(editedPath?: string): void {
    this.openProjects.revision++;
    this.publisher.refresh(editedPath);
  }

  private async inDocument<Result>(
    { textDocument }: { textDocument: TextDocumentIdentifier },
    token: CancellationToken,
    answer: (request: Request) => Result | Promise<Result>,
  ): Promise<Result | null> {
    const { openProjects } = this;
    await openProjects.settle();
    throwIfCancelled(token);
    const path = pathOf(textDocument.uri) ?? "";
    const served = openProjects.projectOf(path);
    const text = served?.project.text(path);
    if (!served || text === undefined) return null;
    const { project } = served;
    const { revision } = openProjects;
    const pause = async (): Promise<void> => {
      await nextTurn();
      throwIfCancelled(token);
      if (openProjects.revision !== revision)
        throw new ResponseError(LSPErrorCodes.ContentModified, "A file has changed");
    };
    const positions = new Positions(openProjects.documents, (file) => project.text(file));
    return answer({ served, project, path, text, positions, pause });
  }

  private atPosition<Result>(
    params: TextDocumentPositionParams,
    token: CancellationToken,
    answer: (request: Request, offset: number) => Result | Promise<Result>,
  ): Promise<Result | null> {
    return this.inDocument(params, token, (request) =>
      answer(request, request.positions.offset(request.path, params.position)),
    );
  }

  private inRange<Result>(
    params: { textDocument: TextDocumentIdentifier; range: Range },
    token: CancellationToken,
    answer: (request: Request, span: Span) => Result,
  ): Promise<Result | null> {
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
