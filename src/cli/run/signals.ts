import { spawn } from "node:child_process";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"] as const;

/**
 * Ctrl-C signals the whole process group, the program included, while `kill` signals this process alone.
 * Node does not say which happened, so an idle `cat` in the group bears witness: it dies only of the first.
 */
class Witness {
  private readonly cat = spawn("cat", { stdio: ["pipe", "ignore", "ignore"] });
  private readonly killed = new Promise<boolean>((resolve) => {
    this.cat.on("exit", (_status, signal) => resolve(signal !== null));
    // Windows has no `cat`, and its signals always come from the shared console.
    this.cat.on("error", () => resolve(process.platform === "win32"));
  });

  /** Lets it end, and says whether a signal ended it first. */
  dismiss(): Promise<boolean> {
    this.cat.stdin.destroy();
    return this.killed;
  }
}

/** Hands on each signal that the program did not get by itself, until the returned function is called. */
export function forwardSignals(send: (signal: NodeJS.Signals) => void): () => void {
  let witness = new Witness();
  const listener = (signal: NodeJS.Signals): void => {
    const asked = witness;
    witness = new Witness();
    void asked.dismiss().then((wholeGroup) => wholeGroup || send(signal));
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
    void witness.dismiss();
  };
}
