import { ErrorCodes, Message, type MessageStrategy, type MessageWriter } from "vscode-languageserver/node";

type Phase = "starting" | "running" | "shutDown";

/** Lets through only the messages that LSP allows before `initialize` and after `shutdown`. */
export class Lifecycle implements MessageStrategy {
  phase: Phase = "starting";

  constructor(private readonly writer: MessageWriter) {}

  handleMessage(...[message, next]: Parameters<MessageStrategy["handleMessage"]>): void | Promise<void> {
    if (Message.isNotification(message) && this.phase !== "running" && message.method !== "exit") return;
    if (!Message.isRequest(message)) return next(message);
    const error = this.refusalOf(message.method);
    if (error) {
      const response = { jsonrpc: "2.0", id: message.id, error };
      return this.writer.write(response);
    }
    if (message.method === "initialize") this.phase = "running";
    if (message.method === "shutdown") this.phase = "shutDown";
    return next(message);
  }

  private refusalOf(method: string): { code: number; message: string } | undefined {
    if (this.phase === "shutDown") return { code: ErrorCodes.InvalidRequest, message: "The server has shut down" };
    if (this.phase === "starting" && method !== "initialize")
      return { code: ErrorCodes.ServerNotInitialized, message: "`initialize` must come first" };
    if (this.phase === "running" && method === "initialize")
      return { code: ErrorCodes.InvalidRequest, message: "`initialize` may be sent only once" };
    return undefined;
  }
}
