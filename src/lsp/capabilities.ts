import { CodeActionKind, type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver";
import { APPLY_EDIT_COMMAND, type Client } from "./client.js";

/** What the server offers. LSP allows some options only to an editor that has asked for them. */
export function capabilitiesFor(client: Client): ServerCapabilities {
  const codeActions: ServerCapabilities = client.takesCodeActionLiterals
    ? { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite] } }
    : { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_EDIT_COMMAND] } };
  return {
    positionEncoding: "utf-16",
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    hoverProvider: true,
    completionProvider: { triggerCharacters: [".", ":", "@"], resolveProvider: true },
    signatureHelpProvider: { triggerCharacters: ["(", ","] },
    definitionProvider: true,
    referencesProvider: true,
    renameProvider: client.capabilities.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    documentFormattingProvider: true,
    inlayHintProvider: true,
    ...codeActions,
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
}
