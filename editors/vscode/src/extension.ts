import { existsSync } from "node:fs";
import { join } from "node:path";
import { commands, window, workspace, type ExtensionContext } from "vscode";
import { LanguageClient, TransportKind, type ServerOptions } from "vscode-languageclient/node";

export async function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("Gloss", { log: true });
  let client: LanguageClient | undefined;

  const restart = async (): Promise<void> => {
    if (client?.isRunning()) await client.stop();
    client = new LanguageClient("gloss", "Gloss", serverOptions(), {
      documentSelector: documentSelector(),
      outputChannel,
    });
    await client.start().catch(() => {
      void window.showErrorMessage("Cannot start `gloss lsp`. Install Gloss, or set `gloss.executable` to its path.");
    });
  };

  context.subscriptions.push(
    outputChannel,
    commands.registerCommand("gloss.restart", restart),
    workspace.onDidGrantWorkspaceTrust(restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("gloss") && restart()),
    { dispose: () => client?.isRunning() && client.stop() },
  );
  await restart();
}

/** Ruby files are other extensions' business, except in a Gloss project. */
function documentSelector(): { scheme: string; language?: string; pattern?: string }[] {
  return [
    { scheme: "file", language: "gloss" },
    { scheme: "untitled", language: "gloss" },
    ...(findInWorkspace(".gloss.yml") ? [{ scheme: "file", pattern: "**/*.{rb,rbs}" }] : []),
  ];
}

function serverOptions(): ServerOptions {
  const args = ["lsp"];
  const configured = workspace.getConfiguration("gloss").get<string>("executable");
  if (configured) return { command: configured, args };
  const local = workspace.isTrusted ? findInWorkspace("node_modules/gloss-lang/bin/gloss") : undefined;
  if (local) return { module: local, args, transport: TransportKind.stdio };
  // On Windows npm installs a batch file, which only a shell can run.
  return { command: "gloss", args, options: { shell: process.platform === "win32" } };
}

function findInWorkspace(name: string): string | undefined {
  return workspace.workspaceFolders?.map(({ uri }) => join(uri.fsPath, name)).find((path) => existsSync(path));
}
