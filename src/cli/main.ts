import { CommanderError } from "commander";
import { EXIT_SUCCESS, EXIT_TROUBLE } from "./exit.js";
import { reportFailure } from "./fault.js";
import { createProgram } from "./program.js";
import { Terminal } from "./terminal.js";

const terminal = new Terminal(process.env);

function exit(status: number): never {
  terminal.clearProgress();
  // Waiting for the event loop would wait for WebAssembly's background compiler.
  process.exit(status);
}

function fail(error: unknown): never {
  if (error instanceof CommanderError) exit(error.exitCode === 0 ? EXIT_SUCCESS : EXIT_TROUBLE);
  reportFailure(terminal, error);
  exit(EXIT_TROUBLE);
}

process.on("uncaughtException", fail);
createProgram(terminal, exit).parseAsync().catch(fail);
