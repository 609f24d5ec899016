import { messageOf } from "../engine/inputs/file-system.js";
import { isSystemError } from "../host/system-error.js";
import { UserError } from "../host/user-error.js";
import type { Terminal } from "./terminal.js";

/** For whatever a command throws: the user's or the machine's trouble, or else a bug. */
export function reportFailure(terminal: Terminal, error: unknown): void {
  if (error instanceof UserError || isSystemError(error)) terminal.error(error.message);
  else reportFault(terminal, error);
}

export function reportFault(terminal: Terminal, error: unknown, file?: string): void {
  const where = file === undefined ? "" : ` on ${file}`;
  terminal.error(
    `Gloss failed${where}: ${messageOf(error)}\n` +
      "This is a bug in Gloss, not in your code. Please report it, with the output of this command under LOG_LEVEL=debug.",
  );
  if (error instanceof Error && error.stack) terminal.debug(error.stack);
}
