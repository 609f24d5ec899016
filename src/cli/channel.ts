import { fstatSync, writeSync } from "node:fs";
import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import { causeOf, isSystemError } from "../host/system-error.js";
import { UserError } from "../host/user-error.js";

const FULL_PIPE_WAIT_MS = 2;

/** Standard output or error. Writes block, so that nothing is lost when the process exits at once. */
export class Channel {
  /** Set only for a terminal: opening Node's stream costs start-up time, and makes a shared pipe non-blocking. */
  readonly terminal: NodeJS.WriteStream | undefined;
  readonly colors: Colors;
  private closed = false;

  constructor(
    private readonly descriptor: 1 | 2,
    env: NodeJS.ProcessEnv,
  ) {
    const stream = fstatSync(descriptor).isCharacterDevice()
      ? process[descriptor === 1 ? "stdout" : "stderr"]
      : undefined;
    this.terminal = stream?.isTTY && env.TERM !== "dumb" ? stream : undefined;
    const wanted = env.FORCE_COLOR ? !["0", "false"].includes(env.FORCE_COLOR) : this.terminal !== undefined;
    this.colors = picocolors.createColors(wanted && !env.NO_COLOR);
  }

  write(text: string | Uint8Array): void {
    if (this.terminal) {
      this.terminal.write(text);
      return;
    }
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length && !this.closed;) written += this.writeSome(bytes, written);
  }

  private writeSome(bytes: Buffer, from: number): number {
    try {
      return writeSync(this.descriptor, bytes, from);
    } catch (error) {
      const code = isSystemError(error) ? error.code : undefined;
      if (code === "EAGAIN") {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
        return 0;
      }
      this.closed = true;
      // A reader that has seen enough, such as `head`, is no failure; and nowhere is left to report one of stderr.
      if (code === "EPIPE" || code === "ECONNRESET" || this.descriptor === 2) return 0;
      throw new UserError(`cannot write to standard output: ${causeOf(error)}`);
    }
  }
}
