import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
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
      middleware: {
        // Formatting runs the project's RuboCop, and with it the project's code.
        provideDocumentFormattingEdits: (document, options, token, next) =>
          workspace.isTrusted ? next(document, options, token) : [],
      },
    });
    await client.start().catch(() => {
      void window.showErrorMessage(
        bundledGloss()
          ? "Cannot start `bundle exec gloss lsp`. Run `bundle install`, or set `gloss.executable` to Gloss's path."
          : "Cannot start `gloss lsp`. Install Gloss, or set `gloss.executable` to its path.",
      );
    });
  };

  let locked = bundledGloss()?.version;
  const lockFiles = workspace.createFileSystemWatcher("**/{Gemfile.lock,gems.locked}");
  const followBundle = async (): Promise<void> => {
    const before = locked;
    locked = bundledGloss()?.version;
    if (locked !== before) await restart();
  };

  context.subscriptions.push(
    lockFiles,
    lockFiles.onDidCreate(followBundle),
    lockFiles.onDidChange(followBundle),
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
  // On Windows npm and RubyGems install batch files, which only a shell can run.
  const shell = process.platform === "win32";
  const bundle = bundledGloss();
  if (bundle) return { command: "bundle", args: ["exec", "gloss", ...args], options: { cwd: bundle.folder, shell } };
  const local = workspace.isTrusted ? findInWorkspace("node_modules/gloss-lang/bin/gloss") : undefined;
  if (local) return { module: local, args, transport: TransportKind.stdio };
  return { command: "gloss", args, options: { shell } };
}

/** Bundler runs the Gemfile, so only in a trusted workspace. */
function bundledGloss(): { folder: string; version: string } | undefined {
  if (!workspace.isTrusted) return undefined;
  for (const path of allInWorkspace("Gemfile.lock", "gems.locked")) {
    const version = /^ {4}gloss-lang \((.+)\)/m.exec(readFileSync(path, "utf8"))?.[1];
    if (version !== undefined) return { folder: dirname(path), version };
  }
  return undefined;
}

function allInWorkspace(...names: string[]): string[] {
  const folders = workspace.workspaceFolders ?? [];
  return folders.flatMap(({ uri }) => names.map((name) => join(uri.fsPath, name))).filter((path) => existsSync(path));
}

function findInWorkspace(name: string): string | undefined {
  return allInWorkspace(name)[0];
}
